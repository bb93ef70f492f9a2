import type { Word } from "../syntax/tree.js";
import type { Purpose } from "./facts.js";
import type { Role } from "./roles.js";
import { sketch } from "./words.js";

// What names suggest, for the commands and targets that the catalogue cannot know.

/** The first match wins. */
const ROLES_BY_NAME: readonly [RegExp, Role][] = [
  [/(^|[_:.-])(die|fatal|abort|bail|panic)$/i, "fatal"],
  [/(^|[_:.-])e?(err|error|fail|failure|failed|exit|usage|skip|end)([_:.-]|$)/i, "opaque"],
  [/(^|[_:.-])(is|has|have|can|should|contains|exists|startswith|endswith|assert|refute)([_:.-]|$)/i, "question"],
  [/^_*(get|fetch|load|read|parse|collect|check|update|find|upload|download)_/i, "work"],
  [/^[a-z]?log[idwe]$/, "message"],
  [/(^|[_:.-])e?(log|info|debug|warn|warning|notice|msg|say|echo|print|verbose)\d?$/i, "message"],
  [
    /(^|[_:.-])(log|msg|echo|print)_(info|debug|warn|notice|msg|message|success|verbose|status|step|header|ok)\w*$/i,
    "message",
  ],
  [/(^|[_:.-])(log|debug|msg|message|echo|print)([_:.-]|$)/i, "opaque"],
];

function splitCamelCase(name: string): string {
  return name.replace(/([a-z])([A-Z])/g, "$1_$2");
}

export function roleSuggestedBy(name: string): Role {
  if (/[/.]/.test(name)) return "work";
  const words = splitCamelCase(name);
  return ROLES_BY_NAME.find(([pattern]) => pattern.test(words))?.[1] ?? "work";
}

/** `tmux has-session`. */
export function asksByName(args: readonly Word[]): boolean {
  const first = args[0]?.literal;
  return first !== undefined && /^((has|is)-\w+|exists)$/.test(first);
}

const PURPOSES_BY_WORD: readonly [RegExp, Purpose][] = [
  [/^(clean|cleanup|distclean|teardown|destroy|down|stop|prune|purge|remove|delete|uninstall|undeploy)$/, "cleanup"],
  [/^(deploy|upload|publish|push|release|apply|restore|migrate|promote|submit)$/, "publish"],
  [/^(download|fetch|pull|clone|backup|dump)$/, "fetch"],
  [/^(install|setup|bootstrap|provision|prepare|deps)$/, "install"],
  [/^(build|rebuild|compile|assemble|bundle|package|generate|gen|configure|autogen|dist)$/, "build"],
  [/^(get|list|ls|show|print|describe|find)$/, "lookup"],
  [/^(logs|usage|help|diagnose|diagnostics)$/, "diagnostic"],
];
const VERDICT_WORD =
  /^((run|unit|py|self|smoke|doc)?tests?|\w*lint(er)?|(type|spell|dist)?checks?|verify|validate|vet|audit|scan|style|e2e|specs?)$/;

/** The first word that says something wins (`build-tests`), but `test-clean` and `test_setup` are no tests. */
function readPurpose(name: string): Purpose | undefined {
  const words = splitCamelCase(name.slice(name.lastIndexOf("/") + 1))
    .toLowerCase()
    .split(/[^a-z\d]+/);
  const purposes = words.flatMap((word) =>
    VERDICT_WORD.test(word) ? "verdict" : (PURPOSES_BY_WORD.find(([pattern]) => pattern.test(word))?.[1] ?? []),
  );
  const [first, second] = purposes;
  // `apply_map` applies something to its input; only a plain `apply` delivers.
  if (first === "publish" && words.includes("apply") && words.indexOf("apply") < words.length - 1) return undefined;
  return first === "verdict" && (second === "cleanup" || second === "install") ? second : first;
}

const MAX_REMEMBERED = 2000;
const purposesOfNames = new Map<string, Purpose | undefined>();

function purposeOfName(name: string): Purpose | undefined {
  if (purposesOfNames.size >= MAX_REMEMBERED) purposesOfNames.clear();
  if (!purposesOfNames.has(name)) purposesOfNames.set(name, readPurpose(name));
  return purposesOfNames.get(name);
}

function nameIn(word: Word): string {
  if (word.literal !== undefined) return word.literal;
  const names = word.parts.map((part) =>
    part.type === "Text"
      ? part.value
      : part.type === "Parameter"
        ? `_${part.name}_`
        : part.type === "Hole"
          ? part.hole.display
          : "_",
  );
  return names.join("");
}

/** What a program or script is for, going by its name and then by its first operands. */
export function purposeSuggestedBy(program: Word | undefined, operands: readonly Word[]): Purpose | undefined {
  const name = program ? nameIn(program) : "";
  // A file that is handed to a program says little about it.
  const verbs = operands.slice(0, 2).filter((word) => /^[\w:-]+$/.test(sketch(word)));
  for (const each of [name, ...verbs.map(sketch)]) {
    const purpose = purposeOfName(each);
    if (purpose) return purpose;
  }
  return /(^|\/)(tests?|specs?|e2e)\/[^/]+$/.test(name) ? "verdict" : undefined;
}

/** Whether a program's name or its first operand says that it runs until it is killed. */
export function namesServer(words: readonly Word[]): boolean {
  return words.slice(0, 2).some((word) => {
    const name = splitCamelCase(nameIn(word).replace(/^.*\//, ""));
    const serves =
      /(^|[^a-z])((run|web|http)?server?|daemon|proxy|tunnel|watch(er)?|listen(er)?|agent|monitor|worker|loop|up$|dev$)([^a-z]|$)/i.test(
        name,
      );
    return serves && purposeOfName(name) === undefined;
  });
}
