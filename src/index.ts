import path from "node:path";
import { discover } from "./cli/discovery.js";
import { runInTurn } from "./cli/job.js";
import type { Config } from "./config/config.js";
import { ConfigResolver, type ResolverOptions } from "./config/resolver.js";
import { unknownName } from "./config/spelling.js";
import { displayPath } from "./files/paths.js";
import { UserError } from "./files/user-error.js";
import { rules as catalog } from "./linter/catalog.js";
import type { LintContext } from "./linter/context.js";
import { DIALECTS, whyNotShell } from "./linter/file-kind.js";
import { fixText as fix } from "./linter/fix-text.js";
import { lintText as lint } from "./linter/lint-text.js";
import { Projects } from "./linter/projects.js";
import { refused, type Report } from "./linter/report.js";
import type { LintResult } from "./linter/result.js";
import type { RuleInfo } from "./rules/finding.js";
import type { Dialect } from "./syntax/tree.js";

export type { Config } from "./config/config.js";
export type { Fix, LintMessage, LintResult, Reason, RelatedLocation, Suggestion } from "./linter/result.js";
export type { RuleInfo };

export interface Options {
  /** What relative paths hang from. The default is the working directory. */
  cwd?: string;
  /** A config, or the path of one, in place of the nearest config file. */
  config?: Config | string;
  /** The dialect of scripts, whatever their shebang says. */
  shell?: Dialect;
}

export interface TextOptions extends Options {
  /** Decides the kind of file, its config, and where sourced files are looked for. It need not exist. */
  filePath?: string;
}

export interface FixOptions {
  /** Apply suggestions too. */
  unsafe?: boolean;
}

export const rules: readonly RuleInfo[] = catalog;

export async function lintText(text: string, options: TextOptions = {}): Promise<LintResult> {
  warnOfUnknown(options, "lintText", ["filePath"]);
  const { filePath, context } = prepare(text, options);
  return resultFor(await lint(text, filePath, context), text, context);
}

/** Writes nothing. `result` holds what is left in `output`. */
export async function fixText(
  text: string,
  options: TextOptions & FixOptions = {},
): Promise<{ output: string; result: LintResult }> {
  warnOfUnknown(options, "fixText", ["filePath", "unsafe"]);
  const { filePath, context } = prepare(text, options);
  const { output, report } = await fix(text, filePath, context, options);
  return { output, result: resultFor(report, text, context) };
}

/** Checks files, folders and globs as the command line does. With `fix`, it rewrites the files. */
export async function lintFiles(
  paths: string | readonly string[],
  options: Options & FixOptions & { fix?: boolean } = {},
): Promise<LintResult[]> {
  warnOfUnknown(options, "lintFiles", ["fix", "unsafe"]);
  const settings = settingsOf(options);
  const configs = new ConfigResolver(settings);
  const { targets, problems } = await discover([paths].flat(), settings.cwd, configs);
  configs.warnings.forEach(warn);
  if (problems[0]) throw new UserError(`${displayPath(settings.cwd, problems[0].path)}: ${problems[0].cause}`);
  const repairing = options.fix ? ({ into: "file", unsafe: options.unsafe ?? false } as const) : undefined;
  const reports = await runInTurn({ targets, settings, repairing }, configs);
  return reports.filter(({ checked }) => checked).map(({ result }) => result);
}

const warned = new Set<string>();

/** Once each, since a caller may lint thousands of texts alike. */
function warn(message: string): void {
  if (!warned.has(message)) process.emitWarning(message, "ExitlintWarning");
  warned.add(message);
}

function warnOfUnknown(options: object, caller: string, own: string[]): void {
  const valid = ["cwd", "config", "shell", ...own];
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !valid.includes(name)) warn(`${caller}: ${unknownName("option", name, valid)}`);
  }
}

function settingsOf({ cwd = ".", config, shell }: Options): ResolverOptions {
  if (shell !== undefined && !DIALECTS.includes(shell))
    throw new UserError(unknownName("shell", String(shell), DIALECTS));
  return { cwd: path.resolve(cwd), config, shell };
}

function prepare(text: string, options: TextOptions): { filePath: string; context: LintContext } {
  if (typeof text !== "string") throw new TypeError("The text must be a string.");
  const { filePath = "<text>" } = options;
  const settings = settingsOf(options);
  // Nothing can call a text that has no name.
  const projects = options.filePath === undefined ? undefined : new Projects();
  const configs = new ConfigResolver(settings);
  const context = { cwd: settings.cwd, config: configs.forFile(filePath), assumeShell: true, projects };
  configs.warnings.forEach(warn);
  return { filePath, context };
}

function resultFor({ checked, result }: Report, text: string, { config }: LintContext): LintResult {
  const reason = !checked && !config.ignored && whyNotShell(result.filePath, text);
  return reason ? refused(result.filePath, reason).result : result;
}
