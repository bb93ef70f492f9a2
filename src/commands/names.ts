import type { Word } from "../syntax/tree.js";
import { namesIn } from "./arguments.js";
import type { Entry } from "./entry.js";
import { FILTER, HARMLESS, MESSAGE, question, WRAPPER } from "./kinds.js";
import { roleDependsOnArguments } from "./match.js";
import { entryNamed, isSystemTool } from "./programs/index.js";
import type { Commands, ConfigurableRole, Role } from "./roles.js";
import { placeholderOf } from "./words.js";

/** What the config and the catalogue say about one name of a command. */
export interface Program {
  /** One string for all commands of the name, which is quicker to compare and to look up. */
  name: string;
  entry: Entry | undefined;
  /** Undefined when it depends on the arguments, or there is no entry. */
  role: Role | undefined;
  /** What the name suggests. Undefined until it is first needed. */
  guessed: Role | undefined;
}

const ENTRY_OF_ROLE: Readonly<Record<ConfigurableRole, Entry>> = {
  work: { purposeFrom: "name" },
  harmless: HARMLESS,
  message: MESSAGE,
  question: question('the answer is "no"'),
  filter: { ...FILTER, sure: false, stdin: true, reads: undefined },
  "early-reader": {
    ...FILTER,
    role: "early-reader",
    sure: false,
    stdin: true,
    reads: undefined,
    stopsEarly: true,
    output: "bounded",
  },
  destructive: { purpose: "cleanup", role: "destructive", destroys: ["all"] },
  wrapper: { ...WRAPPER, role: "wrapper" },
  fatal: { role: "fatal" },
};

/** `python3.12`, `gcc-13`, `x86_64-linux-gnu-gcc`, `git.exe`. */
function entryOfVariant(name: string): Entry | undefined {
  const plain = name
    .replace(/\.(exe|bat|cmd|phar)$/, "")
    .replace(/(?<=[a-z+]{2})-?\d+(\.\d+)*$/, "")
    .replace(/^(\w+-){2,4}(?=(gcc|g\+\+|cc|clang|ld|ar|strip|objcopy|objdump|nm)$)/, "");
  return plain === name || (isSystemTool(plain) && !name.endsWith(".exe")) ? undefined : entryNamed(plain);
}

function listedEntry(name: string): Entry | undefined {
  if (name.startsWith("/etc/init.d/")) return entryNamed("service");
  const base = name.slice(name.lastIndexOf("/") + 1);
  // `./gradlew` and `venv/bin/pytest` are what they say, but `./test` and `bin/install` are the project's own.
  if (base !== name && (isSystemTool(base) || namesIn(COMMON_NOUNS).has(base))) return undefined;
  return entryNamed(base) ?? entryOfVariant(base);
}

const MAX_REMEMBERED = 2000;

// A few hundred names make up most commands, and a run mostly has one config.
const remembered = new Map<string, Program>();
let rememberedFor: Commands | undefined;

export function programNamed(name: string, commands: Commands): Program {
  if (commands !== rememberedFor || remembered.size >= MAX_REMEMBERED) remembered.clear();
  rememberedFor = commands;
  let program = remembered.get(name);
  if (!program) {
    const configured = Object.hasOwn(commands, name) ? commands[name] : undefined;
    // A role that the config's type does not list still counts as a role.
    const entry = configured ? (ENTRY_OF_ROLE[configured] ?? { role: configured }) : listedEntry(name);
    const role = entry && !roleDependsOnArguments(entry) ? (entry.role ?? "work") : undefined;
    remembered.set(name, (program = { name, entry, role, guessed: undefined }));
  }
  return program;
}

/** Names of programs that are more likely to mean something else, as the name of a variable or of a file. */
const COMMON_NOUNS = `test file type read set id script service host task exit return break continue source eval wait
  next bundle watch snap port as at just op repo pkg w last tap top size sum open dot coverage command batch module`;

/** Variables that name one of several programs which are used alike. */
const STAND_INS: readonly [RegExp, string][] = [
  [/^(container|oci|docker)_?(runtime|engine|tool|cli|manager|mgr)$|^container$|^oci$/, "docker"],
  [/^(kube|k8s)_?(client|cli)$/, "kubectl"],
];

/** `$GREP`, `$(RM)`, `$DOCKER_BIN`. */
function conventionalName(word: Word): string | undefined {
  const written = placeholderOf(word)
    ?.toLowerCase()
    .replace(/^[\W_]*(as_)?|(_?cmd(line)?|_(bin|binary|exe|executable|command|path|prog|p))?\W*$/g, "");
  const name = STAND_INS.find(([pattern]) => pattern.test(written ?? ""))?.[1] ?? written;
  return name && entryNamed(name) && !namesIn(COMMON_NOUNS).has(name) ? name : undefined;
}

/** The name of the program that a word runs, without the system's folders. */
export function nameOf(word: Word): string | undefined {
  if (word.literal?.includes("/") === false) return word.literal;
  const last = word.parts[word.parts.length - 1];
  const text = word.literal ?? (last?.type === "Text" && last.value.includes("/") ? last.value : undefined);
  if (text === undefined) return conventionalName(word);
  return /^\/(usr\/)?(local\/)?s?bin\//.test(text) ? text.slice(text.lastIndexOf("/") + 1) : text;
}
