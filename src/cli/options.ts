import { statSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { nearestName } from "../config/spelling.js";
import { UserError } from "../files/user-error.js";

const OPTIONS = {
  format: { type: "string", short: "f" },
  "output-file": { type: "string", multiple: true },
  statistics: { type: "boolean" },
  verbose: { type: "boolean" },
  fix: { type: "boolean" },
  unsafe: { type: "boolean" },
  diff: { type: "boolean" },
  shell: { type: "string", short: "s" },
  preset: { type: "string" },
  rule: { type: "string", multiple: true },
  only: { type: "string", multiple: true },
  exclude: { type: "string", multiple: true },
  config: { type: "string", short: "c" },
  since: { type: "string" },
  staged: { type: "boolean" },
  baseline: { type: "string" },
  "no-baseline": { type: "boolean" },
  "write-baseline": { type: "string" },
  "prune-baseline": { type: "string" },
  "fail-on": { type: "string" },
  "ignore-unknown": { type: "boolean" },
  jobs: { type: "string", short: "j" },
  "stdin-filename": { type: "string" },
  color: { type: "boolean" },
  "no-color": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export type OptionName = keyof typeof OPTIONS;
export type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];

/** Whether the next word is the file of an option that can do without one. Its value is otherwise "". */
const TAKES_AS_FILE: Partial<Record<string, (word: string, cwd: string) => boolean>> = {
  "--write-baseline": (word, cwd) => !statSync(path.resolve(cwd, word), { throwIfNoEntry: false })?.isDirectory(),
  "--prune-baseline": (word) => word.endsWith(".json") && path.basename(word) !== "package.json",
};

/** Lenient at first, since Node's own messages run to several lines and give no hint. */
export function readOptions(typed: string[], cwd: string): { values: Values; positionals: string[] } {
  const end = typed.includes("--") ? typed.indexOf("--") : typed.length;
  const args = typed.map((word, at) => {
    const takesAsFile = at < end && word.startsWith("--") ? TAKES_AS_FILE[word] : undefined;
    const next = typed[at + 1] ?? "-";
    return takesAsFile && (next.startsWith("-") || !takesAsFile(next, cwd)) ? `${word}=` : word;
  });
  const { values, positionals, tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue, index } = token;
    if (!Object.hasOwn(OPTIONS, name)) throw new UserError(unknownOption(args[index]!.split("=")[0]!));
    if (OPTIONS[name as OptionName].type === "boolean") {
      if (value !== undefined) throw new UserError(`${rawName} takes no value`);
    } else if (args[index] === typed[index] && (!value || (!inlineValue && value.startsWith("--")))) {
      throw new UserError(`${rawName} needs a value`);
    }
  }
  return { values: values as Values, positionals };
}

function unknownOption(typed: string): string {
  const nearest = nearestName(typed.replace(/^-+/, ""), Object.keys(OPTIONS));
  const hint = nearest === undefined ? "--help lists the options" : `the nearest is --${nearest}`;
  return `unknown option ${typed}; ${hint} (a path with a leading dash goes after --)`;
}
