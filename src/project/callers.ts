import { indexScript } from "../flow/script-index.js";
import type { Script } from "../syntax/tree.js";
import { isHostName, type PieceReader } from "./files.js";
import type { Link } from "./links.js";
import { habitsOf, type Mention, shellOf, type Verb, verbOf } from "./mentions.js";
import { nameOf, nearestFirst } from "./paths.js";
import { plainStep } from "./plain-steps.js";
import type { FolderMention, Project } from "./project.js";

// A library may have thousands of callers. They are told apart by their text, and only a few of each sort are parsed.

const TRIES_FOR_A_SORT = 3;
const MAX_PARSED = 24;
/** So many of the nearest callers are searched for calls that the others do not make. */
const MAX_COMPARED = 64;
const CHARACTERS_FOR_MORE_CALLS = 24_000;

/** A link, and the one that hands the file to it if it belongs to a runner. */
export interface Approach {
  link: Link;
  feeder?: Link;
}

/** The calls that a text seems to make of these functions, each with a mark for how its status is taken. */
function callsMatcher(script: Script): ((text: string) => string[]) | undefined {
  const names = indexScript(script).functions.map(({ name }) => name.replace(/[^\w]/g, "\\$&"));
  if (names.length === 0) return undefined;
  const call = new RegExp(`(?<![\\w$.-])(?:${names.join("|")})(?![\\w.=-])`, "g");
  return (text) =>
    [...text.matchAll(call)].map(({ 0: name, index }) => {
      const before = text.slice(Math.max(0, index - 8), index);
      const isTested = /(if|while|until|!) $/.test(before) || /^[^\n]*(\|\||&&)/.test(text.slice(index, index + 120));
      return `${name} ${/(\$\(|`)\s*$/.test(before) ? "captured" : isTested ? "tested" : "plain"}`;
    });
}

/** One search for who runs a file, and who runs those. */
export class CallerSearch {
  private parsed = 0;
  /** The files whose text decided anything. */
  readonly consulted = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly scope: string,
    private readonly read: PieceReader,
  ) {}

  /** All but the scripts that simply run the file by its path. `script` is given for the file being checked. */
  async approachesTo(file: string, script?: Script): Promise<Approach[]> {
    const { project } = this;
    // For a file on the way up, any one caller will do.
    const scope = script ? this.scope : project.scopeFor(file, 1, this.scope);
    const approaches: Approach[] = [];
    const tries = new Map<string, number>();
    const done = new Set<string>();
    const seenCalls = new Set<string>();
    const mentions = [...nearestFirst(project.mentionsOf(file, scope), project.root, file)];
    const callsIn = script && mentions.length > 1 ? callsMatcher(script) : undefined;
    let compared = 0;
    let spent = 0;

    const take = async ({ path }: FolderMention): Promise<Approach[]> => {
      done.add(path);
      const found = await this.approachesFrom(path, file);
      approaches.push(...found);
      return found;
    };
    for (const mention of mentions) {
      const { caller } = mention;
      const verb = verbOf(mention);
      const sort = done.has(mention.path) ? undefined : this.sortOf(mention, verb);
      if (sort === undefined) continue;
      const plain = sort.startsWith("host") && verb !== "sources" ? this.plainStepAt(mention, file) : undefined;
      if (plain) {
        approaches.push({ link: plain });
        tries.set(sort, TRIES_FOR_A_SORT);
      }
      if (plain !== undefined) continue;
      const made = verb === "sources" && compared++ < MAX_COMPARED ? (callsIn?.(caller.text) ?? []) : [];
      const calls = made.map((call) => `${sort} ${call}`);
      const tried = tries.get(sort) ?? 0;
      if (tried >= TRIES_FOR_A_SORT) {
        const isAffordable = spent + caller.text.length <= CHARACTERS_FOR_MORE_CALLS;
        if (!isAffordable || calls.every((call) => seenCalls.has(call))) continue;
        spent += caller.text.length;
      }
      if (verb === "other" && !project.mayRunWhatItNames(mention)) continue;
      const found = await take(mention);
      // One step whose failure is ignored does not speak for the other steps, nor one library for the others.
      const settles =
        !sort.includes("library") && found.some(({ link }) => link.statusMatters || !sort.startsWith("host"));
      // A file that does not parse says little about the others of its sort.
      const isBlank = (await this.linksOf(mention.path)).length === 0;
      tries.set(sort, settles ? TRIES_FOR_A_SORT : tried + (isBlank ? 1 / 4 : 1));
      if (found.length > 0) for (const call of calls) seenCalls.add(call);
    }
    if (!script && approaches.length > 0) return approaches;
    for (const picker of project.pickersOf(file, scope))
      if (picker.path !== file && !done.has(picker.path)) await take(picker);
    return approaches;
  }

  /** The first script that turns out to run the file by its path. */
  async plainRunOf(file: string): Promise<Approach[]> {
    const mentions = [...nearestFirst(this.project.mentionsOf(file, this.scope), this.project.root, file)];
    for (const { path } of mentions.filter((mention) => verbOf(mention) === "runs").slice(0, TRIES_FOR_A_SORT)) {
      const found = (await this.approachesFrom(path, file)).filter(({ link }) => link.how === "executes");
      if (found.length > 0) return found;
    }
    return [];
  }

  private plainStepAt(mention: Mention, file: string): Link | null | undefined {
    const link = plainStep(mention, file);
    if (link && this.project.tree.resolve(mention.request)[0] !== file) return undefined;
    if (link) this.consulted.add(link.path);
    return link;
  }

  private sortOf(mention: FolderMention, verb: Verb): string | undefined {
    if (isHostName(nameOf(mention.path))) return `host ${verb} ${shellOf(mention)}`;
    if (verb === "runs") return undefined;
    return verb === "shell" ? shellOf(mention) : `${verb} ${habitsOf(mention.caller)}`;
  }

  private async linksOf(path: string): Promise<readonly Link[]> {
    if (!this.consulted.has(path) && ++this.parsed > MAX_PARSED) return [];
    this.consulted.add(path);
    return this.project.linksOf(path, this.read);
  }

  private async approachesFrom(path: string, file: string): Promise<Approach[]> {
    const approaches: Approach[] = [];
    for (const link of await this.linksOf(path)) {
      if (link.targets.has(file)) approaches.push({ link });
      const [runner] = link.targets;
      if (runner === undefined || runner === file || !link.operands.has(file)) continue;
      for (const inner of await this.linksOf(runner))
        if (inner.takesArgument) approaches.push({ link: inner, feeder: link });
    }
    return approaches;
  }
}
