import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { ConfigResolver } from "../config/resolver.js";
import { UserError } from "../files/user-error.js";
import type { LintContext } from "../linter/context.js";
import { DIALECTS } from "../linter/file-kind.js";
import { lintBytes, lintFile } from "../linter/lint-file.js";
import { Projects } from "../linter/projects.js";
import type { Report } from "../linter/report.js";
import { commandsAt, traced } from "../linter/trace.js";
import { traceAsJson, traceAsMargin, traceAsPaths } from "../report/trace.js";
import { choice } from "./arguments.js";
import { readOptions } from "./options.js";
import { EXIT } from "./lint-command.js";
import { readStdin } from "./stdin.js";
import { counted, STDOUT, tell, terminalOf, wantsColor, write } from "./terminal.js";

const OPTIONS = ["format", "shell", "config", "stdin-filename", "color", "no-color"];
const FORMATS = ["text", "pretty", "json"];

interface Target {
  name: string;
  line?: number;
  column?: number;
}

/** `exitlint trace FILE[:LINE[:COLUMN]]`. A lost status is an answer here, and no reason to fail. */
export async function traceCommand(args: string[], cwd: string): Promise<number> {
  const { values, positionals } = readOptions(args, cwd);
  const foreign = Object.keys(values).find((option) => !OPTIONS.includes(option));
  if (foreign) throw new UserError(`trace takes no --${foreign}`);
  const stdinName = values["stdin-filename"];
  const operand = positionals[0] ?? (stdinName && "-");
  if (!operand || positionals.length > 1) throw new UserError("trace takes one file, as FILE or FILE:LINE");
  const isJson = choice("format", values.format, FORMATS) === "json";
  const target = targetOf(operand);
  const fromStdin = target.name === "-";
  if (stdinName && !fromStdin) throw new UserError("standard input cannot be combined with a path");
  const name = fromStdin ? (stdinName ?? "<stdin>") : target.name;
  const file = path.resolve(cwd, name);

  const shell = choice("shell", values.shell, DIALECTS);
  const config = new ConfigResolver({ cwd, config: values.config, shell, baseline: false }).forFile(file);
  const context = { cwd, config: { ...config, ignored: false }, assumeShell: true, projects: new Projects() };
  const { report, lines, commands } = await traced(context, (tracing) => lint(file, fromStdin, tracing));
  if (report.failure) throw new UserError(`${name}: ${report.failure.replace(/^not checked/, "not traced")}`);
  const errors = report.result.messages.filter(({ fatal }) => fatal);
  if (!lines && errors.length + report.skipped.length === 0) throw new UserError(`${name}: it holds no shell`);
  const { line, column } = target;
  if (lines && line !== undefined && (line < 1 || lines.startOf(line) >= lines.text.length))
    throw new UserError(`${name} has no line ${line}: it has ${counted(lines.lineAt(lines.text.length - 1), "line")}`);

  const chosen = line === undefined ? commands : commandsAt(commands, line, column);
  const color = !values["no-color"] && (values.color ?? wantsColor(STDOUT));
  const view = { cwd, color, columns: terminalOf(STDOUT)?.columns || undefined };
  const draw = line === undefined ? traceAsMargin : traceAsPaths;
  if (isJson) write(STDOUT, traceAsJson({ commands: chosen }));
  else if (lines) write(STDOUT, draw({ path: file, lines, commands: chosen }, view));

  if (line !== undefined && chosen.length === 0) tell(`${operand}: no command that runs and can fail stands here`);
  for (const gap of report.skipped) tell(`${name}:${gap.line}: not traced: ${gap.reason}`);
  if (report.partlyCheckedFrom) tell(`${name}:${report.partlyCheckedFrom}: the zsh syntax here is not traced`);
  for (const error of errors) tell(`${name}:${error.line}:${error.column}: ${error.message}`);
  return errors.length > 0 ? EXIT.findings : EXIT.clean;
}

/** A file's name may itself end in a colon and digits. */
function targetOf(operand: string): Target {
  const [, name, line, column] = (!existsSync(operand) && /^(.+?):(\d+)(?::(\d+))?$/s.exec(operand)) || [];
  if (name === undefined) return { name: operand };
  return { name, line: Number(line), column: column === undefined ? undefined : Number(column) };
}

async function lint(file: string, fromStdin: boolean, context: LintContext): Promise<Report> {
  if (fromStdin) {
    const bytes = await readStdin();
    return lintBytes({ bytes, size: bytes.length }, file, context);
  }
  if (existsSync(file) && statSync(file).isDirectory()) throw new UserError("trace takes one file, not a folder");
  return lintFile(file, context);
}
