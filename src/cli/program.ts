import { statSync } from "node:fs";
import { causeOf, errorCode, UserError } from "../files/user-error.js";
import { version } from "../linter/catalog.js";
import { parseArguments } from "./arguments.js";
import { HELP } from "./help.js";
import { EXIT, lintCommand } from "./lint-command.js";
import { STDOUT, tell, terminalOf, write } from "./terminal.js";

export { warmUp } from "./warm-up.js";

export async function serveAsWorker(): Promise<void> {
  await (await import("./threads.js")).serve();
}

/** Runs the command line and sets the exit status. */
export async function main(args: string[]): Promise<void> {
  try {
    const command = commandOf(args);
    if (command === "lsp") return await startLanguageServer(args.slice(1));
    process.on("uncaughtException", (error) => process.exit(complain(error)));
    process.exitCode = await run(command, args);
  } catch (error) {
    process.exitCode = complain(error);
  }
}

/** A hook passes file names, and a file may be called `rules`. */
function commandOf(args: readonly string[]): string | undefined {
  const [first = ""] = args;
  if (!["explain", "trace", "rules", "lsp"].includes(first) || args.includes("--help") || args.includes("-h"))
    return undefined;
  const existing = statSync(first, { throwIfNoEntry: false });
  const morePaths = first !== "explain" && first !== "trace" && args.slice(1).some((arg) => !arg.startsWith("-"));
  return existing && (existing.isFile() || morePaths) && !args.includes("--stdio") ? undefined : first;
}

async function run(command: string | undefined, args: string[]): Promise<number> {
  if (command === "explain") return show(await (await import("./rule-commands.js")).explain(args.slice(1)));
  if (command === "trace") return (await import("./trace-command.js")).traceCommand(args.slice(1), workingDirectory());
  if (command === "rules") {
    if (args.length > 1) throw new UserError("rules takes no arguments");
    return show(await (await import("./rule-commands.js")).listRules(terminalOf(STDOUT)?.columns));
  }
  const parsed = parseArguments(args, workingDirectory());
  if (parsed === "help") return show(HELP);
  return parsed === "version" ? show(`${version}\n`) : lintCommand(parsed);
}

async function startLanguageServer(args: readonly string[]): Promise<void> {
  // Some editors add their own process id, so that the server can stop when they do.
  const unknown = args.find((arg) => !/^(--stdio|--clientProcessId(=\d+)?|\d+)$/.test(arg));
  if (unknown !== undefined) throw new UserError(`lsp takes only --stdio, not ${unknown}`);
  (await import("../lsp/server.js")).startServer();
}

function workingDirectory(): string {
  try {
    return process.cwd();
  } catch (error) {
    throw errorCode(error) === "ENOENT" ? new UserError("the working directory no longer exists") : error;
  }
}

function show(text: string): number {
  write(STDOUT, text);
  return EXIT.clean;
}

function complain(error: unknown): number {
  tell(error instanceof UserError ? error.message : `internal error: ${causeOf(error)}`);
  return EXIT.trouble;
}
