import path from "node:path";
import type { Snapshot } from "../snapshot.js";
import { UserError } from "../user-error.js";
import { type Entry, GitSnapshot } from "./git-snapshot.js";
import { fieldsOf, git, type GitAnswer, outputOf } from "./run.js";

/** The files before and after a change. */
export interface Change {
  root: string;
  /** Absolute paths that were added, edited or removed. */
  paths: string[];
  /** One for each parent: a merge has two. */
  before: Snapshot[];
  /** Undefined for the working tree. */
  after: Snapshot | undefined;
}

/** A path at which HEAD, the index and the working tree do not all agree. */
interface Status {
  file: string;
  head: Entry;
  index: Entry;
  isStaged: boolean;
  isConflicted: boolean;
}

const STATUS = ["status", "--porcelain=v2", "-z", "--untracked-files=all", "--no-renames", "--ignore-submodules=all"];
const DEEPEN = "run `git fetch --unshallow`, or clone with `fetch-depth: 0` on GitHub or `GIT_DEPTH: 0` on GitLab";

/** From the merge base of `revision` and HEAD to the working tree. */
export async function changeSince(revision: string, cwd: string): Promise<Change> {
  const status = git(cwd, STATUS);
  const mergeBase = git(cwd, ["merge-base", "--end-of-options", revision, "HEAD"]);
  const root = await rootOf(cwd, "--since");
  if (!(await mergeBase).ok) throw new UserError(`--since: ${await whyNoMergeBase(revision, cwd)}`);
  const committed = await entriesBehindHead(lineOf(await mergeBase), cwd, root);
  const entries = new Map([...headEntries(readStatus(await status, root)), ...committed]);
  return { root, paths: [...entries.keys()], before: [new GitSnapshot(root, entries)], after: undefined };
}

/** From HEAD to the index. */
export async function stagedChange(cwd: string): Promise<Change> {
  const status = git(cwd, STATUS);
  const merging = git(cwd, ["rev-parse", "--quiet", "--verify", "MERGE_HEAD"]);
  const root = await rootOf(cwd, "--staged");
  const statuses = readStatus(await status, root);
  const conflicted = statuses.find(({ isConflicted }) => isConflicted);
  if (conflicted) {
    const name = path.relative(cwd, conflicted.file);
    throw new UserError(`--staged: ${name} has a merge conflict; resolve it and \`git add\` the file`);
  }
  const parents = [headEntries(statuses)];
  if ((await merging).ok) {
    parents.push(new Map([...parents[0]!, ...(await entriesBehindHead(lineOf(await merging), cwd, root))]));
  }
  const index = new Map(statuses.map(({ file, index }) => [file, index]));
  return {
    root,
    paths: statuses.filter(({ isStaged }) => isStaged).map(({ file }) => file),
    before: parents.map((entries) => new GitSnapshot(root, entries)),
    after: new GitSnapshot(root, index),
  };
}

function lineOf(answer: GitAnswer): string {
  return String(outputOf(answer)).replace(/\n$/, "");
}

async function rootOf(cwd: string, option: string): Promise<string> {
  const answer = await git(cwd, ["rev-parse", "--show-toplevel"]);
  if (answer.ok) return path.resolve(lineOf(answer));
  const outside = /not a git repository|must be run in a work tree/.test(answer.complaint);
  const advice = `this is not a git repository; run it inside one, or leave ${option} out to check every file`;
  throw new UserError(`${option}: ${outside ? advice : answer.complaint}`);
}

async function whyNoMergeBase(revision: string, cwd: string): Promise<string> {
  const exists = async (name: string): Promise<boolean> =>
    (await git(cwd, ["rev-parse", "--quiet", "--verify", "--end-of-options", `${name}^{commit}`])).ok;
  if (!(await exists("HEAD"))) return "this branch has no commit yet; use --staged, or check every file";
  const isShallow = lineOf(await git(cwd, ["rev-parse", "--is-shallow-repository"])) === "true";
  if (await exists(revision)) {
    return isShallow
      ? `this shallow clone does not reach the merge base with "${revision}"; ${DEEPEN}`
      : `"${revision}" shares no history with HEAD; name the branch that this one started from`;
  }
  if (revision.includes("..")) return `"${revision}" is a range; name only the branch that this one started from`;
  const unknown = `unknown revision "${revision}"`;
  if (await exists(`origin/${revision}`)) return `${unknown}; use "origin/${revision}"`;
  return isShallow
    ? `${unknown} in this shallow clone; fetch that branch and ${DEEPEN}`
    : `${unknown}; name a branch, tag or commit, and \`git fetch\` it if it is remote`;
}

function entryOf(mode: string | undefined, id = ""): Entry {
  // A file that was added with --intent-to-add has no content yet.
  return /^1[02]0/.test(mode ?? "") && /[^0]/.test(id) ? { id, isLink: mode === "120000" } : undefined;
}

function readStatus(answer: GitAnswer, root: string): Status[] {
  const statuses = new Map<string, Status>();
  for (const line of fieldsOf(outputOf(answer))) {
    const words = line.split(" ");
    const [kind, state = ".?"] = words[0] === "?" ? ["?"] : words;
    const nameAt = { "?": 1, "1": 8, u: 10 }[kind ?? ""];
    // An untracked folder is listed only when it is a repository of its own.
    if (nameAt === undefined || line.endsWith("/") || (kind !== "?" && words[2] !== "N...")) continue;
    const file = path.resolve(root, words.slice(nameAt).join(" "));
    // After `git rm --cached`, a file is listed a second time, as untracked.
    if (statuses.has(file)) continue;
    statuses.set(file, {
      file,
      head: kind === "u" ? entryOf(words[4], words[8]) : kind === "1" ? entryOf(words[3], words[6]) : undefined,
      index: kind === "1" ? entryOf(words[4], words[7]) : undefined,
      isStaged: state[0] !== ".",
      isConflicted: kind === "u",
    });
  }
  return [...statuses.values()];
}

function headEntries(statuses: readonly Status[]): Map<string, Entry> {
  return new Map(statuses.map(({ file, head }) => [file, head]));
}

/** What a commit holds wherever HEAD holds something else. */
async function entriesBehindHead(commit: string, cwd: string, root: string): Promise<Map<string, Entry>> {
  const args = ["diff-tree", "-r", "-z", "--no-renames", "--ignore-submodules=all", commit, "HEAD", "--"];
  const fields = fieldsOf(outputOf(await git(cwd, args)));
  const entries = new Map<string, Entry>();
  for (let at = 0; at < fields.length; at += 2) {
    const [mode, , id] = fields[at]!.slice(1).split(" ");
    entries.set(path.resolve(root, fields[at + 1]!), entryOf(mode, id));
  }
  return entries;
}
