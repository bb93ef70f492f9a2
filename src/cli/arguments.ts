import path from "node:path";
import { LEVEL_NAMES, type LevelName, PRESETS, RULE_SETTINGS } from "../config/config.js";
import { ruleIds } from "../config/known-rules.js";
import type { ResolverOptions } from "../config/resolver.js";
import { unknownName } from "../config/spelling.js";
import { UserError } from "../files/user-error.js";
import { DIALECTS } from "../linter/file-kind.js";
import type { Repairing } from "../linter/lint-file.js";
import { type Format, FORMATS } from "../report/index.js";
import { type OptionName, readOptions, type Values } from "./options.js";

/** Each option, and those that it cannot be combined with. */
const CONFLICTS: [OptionName, ...OptionName[]][] = [
  ["diff", "format"],
  ["baseline", "no-baseline"],
  ["write-baseline", "baseline", "prune-baseline", "fix", "diff", "stdin-filename", "since", "staged"],
  ["prune-baseline", "no-baseline", "diff", "stdin-filename", "since", "staged"],
  ["since", "staged", "stdin-filename"],
  ["staged", "stdin-filename"],
];

const FORMAT_BY_EXTENSION: Partial<Record<string, Format>> = { ".sarif": "sarif", ".json": "json", ".xml": "junit" };

export interface LintArguments {
  paths: string[];
  /** Set when the text comes from standard input. */
  stdinName: string | undefined;
  /** That of the report on standard output. */
  format: Format;
  outputFiles: { name: string; format: Format }[];
  repairing: Repairing | undefined;
  settings: ResolverOptions;
  /** Whether only a change's findings count: since that revision, or else those that are staged. */
  comparing: boolean;
  since: string | undefined;
  /** True for the baseline that the config names. */
  writeBaseline: string | boolean;
  pruneBaseline: boolean;
  verbose: boolean;
  statistics: boolean;
  ignoreUnknown: boolean;
  jobs: number | undefined;
  color: boolean | undefined;
}

/** Throws a `UserError` for bad usage. */
export function parseArguments(args: string[], cwd: string): LintArguments | "help" | "version" {
  const { values, positionals } = readOptions(args, cwd);
  if (values.help) return "help";
  if (values.version) return "version";
  const stdinName = values["stdin-filename"] ?? (positionals.includes("-") ? "<stdin>" : undefined);
  checkCombination(values, positionals, stdinName);
  const into = values.diff ? "patch" : stdinName === undefined ? "file" : "output";
  const writeBaseline = values["write-baseline"] === "" || (values["write-baseline"] ?? false);
  return {
    paths: positionals.length > 0 ? positionals : ["."],
    stdinName,
    ...destinationsOf(values),
    repairing: values.fix || values.diff ? { into, unsafe: values.unsafe ?? false } : undefined,
    settings: {
      cwd,
      config: values.config,
      baseline: values["no-baseline"] || writeBaseline ? false : values["prune-baseline"] || values.baseline,
      preset: choice("preset", values.preset, PRESETS),
      rules: Object.fromEntries(itemsOf(values.rule ?? []).map(ruleSetting)),
      only: values.only && itemsOf(values.only).map((id) => choice("rule", id.trim(), ruleIds)!),
      exclude: values.exclude,
      failOn: choice("--fail-on level", values["fail-on"], LEVEL_NAMES),
      shell: choice("shell", values.shell, DIALECTS),
    },
    comparing: values.since !== undefined || values.staged === true,
    since: values.since,
    writeBaseline,
    pruneBaseline: values["prune-baseline"] !== undefined,
    verbose: values.verbose ?? false,
    statistics: values.statistics ?? false,
    ignoreUnknown: values["ignore-unknown"] ?? false,
    jobs: jobCount(values.jobs),
    color: values["no-color"] ? false : values.color,
  };
}

function itemsOf(lists: readonly string[]): string[] {
  return lists.flatMap((list) => list.split(","));
}

/** A file that names no format of its own takes that of --format, and standard output is then for people. */
function destinationsOf(values: Values): Pick<LintArguments, "format" | "outputFiles"> {
  const given = choice("format", values.format, FORMATS);
  const files = (values["output-file"] ?? []).map((text) => {
    const [, own, name = text] = /^([a-z]+)=(.+)$/s.exec(text) ?? [];
    return { name, own: choice("format", own, FORMATS) };
  });
  return {
    format: files.every(({ own }) => own) ? (given ?? "pretty") : "pretty",
    outputFiles: files.map(({ name, own }) => ({
      name,
      format: own ?? given ?? FORMAT_BY_EXTENSION[path.extname(name)] ?? "pretty",
    })),
  };
}

function checkCombination(values: Values, paths: string[], stdinName: string | undefined): void {
  const isGiven = (name: OptionName): boolean => values[name] !== undefined;
  for (const [name, ...others] of CONFLICTS) {
    const other = isGiven(name) && others.find(isGiven);
    if (other) throw new UserError(`--${name} cannot be combined with --${other}`);
  }
  if (values.staged && (values.fix || values.diff)) {
    throw new UserError("--staged reads the index, which is never changed; use --since HEAD --fix on the working tree");
  }
  if (values.unsafe && !values.fix && !values.diff) throw new UserError("--unsafe needs --fix or --diff");
  if (stdinName === undefined) return;
  if (paths.some((name) => name !== "-")) throw new UserError("standard input cannot be combined with paths");
  const forFiles = (["write-baseline", "prune-baseline", "since", "staged"] as const).find(isGiven);
  if (forFiles) throw new UserError(`--${forFiles} cannot be combined with standard input`);
}

export function choice<Name extends string>(
  what: string,
  value: string | undefined,
  valid: readonly Name[],
): Name | undefined {
  if (value === undefined || valid.includes(value as Name)) return value as Name | undefined;
  throw new UserError(unknownName(what, value, valid));
}

function ruleSetting(text: string): [string, LevelName | "off"] {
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
