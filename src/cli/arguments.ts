import { parseArgs } from "node:util";
import { PRESETS, RULE_SETTINGS, type RuleSetting } from "../config/config.js";
import { ruleIds } from "../config/known-rules.js";
import type { ResolverOptions } from "../config/resolver.js";
import { nearestName, unknownName } from "../config/spelling.js";
import { UserError } from "../files/user-error.js";
import { DIALECTS } from "../linter/file-kind.js";
import type { Repairing } from "../linter/lint-file.js";
import { type Format, FORMATS } from "../report/index.js";

const OPTIONS = {
  format: { type: "string", short: "f" },
  fix: { type: "boolean" },
  unsafe: { type: "boolean" },
  diff: { type: "boolean" },
  shell: { type: "string", short: "s" },
  preset: { type: "string" },
  rule: { type: "string", multiple: true },
  config: { type: "string", short: "c" },
  baseline: { type: "string" },
  "no-baseline": { type: "boolean" },
  "write-baseline": { type: "string" },
  "fail-on": { type: "string" },
  "ignore-unknown": { type: "boolean" },
  jobs: { type: "string", short: "j" },
  "stdin-filename": { type: "string" },
  color: { type: "boolean" },
  "no-color": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type OptionName = keyof typeof OPTIONS;
type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];

const CONFLICTS: [OptionName, OptionName][] = [
  ["diff", "format"],
  ["baseline", "no-baseline"],
  ["write-baseline", "baseline"],
  ["write-baseline", "fix"],
  ["write-baseline", "diff"],
  ["write-baseline", "stdin-filename"],
];

export interface LintArguments {
  paths: string[];
  /** Set when the text comes from standard input. */
  stdinName: string | undefined;
  format: Format;
  repairing: Repairing | undefined;
  settings: ResolverOptions;
  writeBaseline: string | undefined;
  failOn: "error" | "warning";
  ignoreUnknown: boolean;
  jobs: number | undefined;
  color: boolean | undefined;
}

/** Throws a `UserError` for bad usage. */
export function parseArguments(args: string[], cwd: string): LintArguments | "help" | "version" {
  const { values, positionals } = readOptions(args);
  if (values.help) return "help";
  if (values.version) return "version";
  const stdinName = values["stdin-filename"] ?? (positionals.includes("-") ? "<stdin>" : undefined);
  checkCombination(values, positionals, stdinName);
  const into = values.diff ? "patch" : stdinName === undefined ? "file" : "output";
  const withoutBaseline = values["no-baseline"] ?? values["write-baseline"];
  return {
    paths: positionals.length > 0 ? positionals : ["."],
    stdinName,
    format: choice("format", values.format, FORMATS) ?? "pretty",
    repairing: values.fix || values.diff ? { into, unsafe: values.unsafe ?? false } : undefined,
    settings: {
      cwd,
      config: values.config,
      baseline: withoutBaseline ? false : values.baseline,
      preset: choice("preset", values.preset, PRESETS),
      rules: Object.fromEntries((values.rule ?? []).flatMap((list) => list.split(",")).map(ruleSetting)),
      shell: choice("shell", values.shell, DIALECTS),
    },
    writeBaseline: values["write-baseline"],
    failOn: choice("--fail-on level", values["fail-on"], ["error", "warning"] as const) ?? "warning",
    ignoreUnknown: values["ignore-unknown"] ?? false,
    jobs: jobCount(values.jobs),
    color: values["no-color"] ? false : values.color,
  };
}

/** Lenient at first, since Node's own messages run to several lines and give no hint. */
export function readOptions(args: string[]): { values: Values; positionals: string[] } {
  const { values, positionals, tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue, index } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      const typed = args[index]!.split("=")[0]!;
      const nearest = nearestName(typed.replace(/^-+/, ""), Object.keys(OPTIONS));
      throw new UserError(
        `unknown option ${typed}; the nearest is --${nearest} (a path with a leading dash goes after --)`,
      );
    }
    if (OPTIONS[name as OptionName].type === "boolean") {
      if (value !== undefined) throw new UserError(`${rawName} takes no value`);
    } else if (!value || (!inlineValue && value.startsWith("--"))) {
      throw new UserError(`${rawName} needs a value`);
    }
  }
  return { values: values as Values, positionals };
}

function checkCombination(values: Values, paths: string[], stdinName: string | undefined): void {
  const conflict = CONFLICTS.find((pair) => pair.every((name) => values[name] !== undefined));
  if (conflict) throw new UserError(`--${conflict[0]} cannot be combined with --${conflict[1]}`);
  if (values.unsafe && !values.fix && !values.diff) throw new UserError("--unsafe needs --fix or --diff");
  if (stdinName === undefined) return;
  if (paths.some((name) => name !== "-")) throw new UserError("standard input cannot be combined with paths");
  if (values["write-baseline"]) throw new UserError("--write-baseline cannot be combined with standard input");
}

export function choice<Name extends string>(
  what: string,
  value: string | undefined,
  valid: readonly Name[],
): Name | undefined {
  if (value === undefined || valid.includes(value as Name)) return value as Name | undefined;
  throw new UserError(unknownName(what, value, valid));
}

function ruleSetting(text: string): [string, RuleSetting] {
  const [id = "", level] = text.split(/[=:](.*)/s).map((part) => part.trim());
  choice("rule", id, ruleIds);
  if (!level) throw new UserError(`--rule needs a level, as in --rule ${id}=off (valid: ${RULE_SETTINGS.join(", ")})`);
  return [id, choice("level", level, RULE_SETTINGS)!];
}

function jobCount(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^0*[1-9]\d*$/.test(text)) throw new UserError(`--jobs needs a whole number above 0, not "${text}"`);
  return Number(text);
}
