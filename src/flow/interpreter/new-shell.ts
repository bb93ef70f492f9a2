import { dialectOfProgram } from "../../syntax/dialect.js";
import type { Dialect, Word } from "../../syntax/tree.js";
import type { Context } from "./context.js";
import { embeddedScript } from "./embedded.js";
import { Cause, type Visit } from "../facts.js";
import { summarise } from "./frames.js";
import type { Invocation } from "../../commands/invocation.js";
import { NONE } from "../lists.js";
import { readFlags } from "../option-words.js";
import { createOutcome, type Ending } from "./outcomes.js";
import { DEFAULT_SETTINGS, type OptionChanges, withOffAsUnknown, withOptions } from "../settings.js";
import { recordNewShell } from "./subshells.js";

interface ShellString {
  /** The shell's name. */
  program: Word;
  code: Word;
  dialect: Dialect;
  changes: OptionChanges;
}

/** How far after the name of a shell its code is looked for. */
const MAX_SHELL_ARGUMENTS = 16;
const COMMAND_FLAG = /^-[a-z]*c[a-z]*$/;

/** Finds `sh -c CODE` or `su -c CODE`, also among the arguments of a program such as `docker run`. */
function findShellString(invocation: Invocation): ShellString | undefined {
  if (!invocation.args.some(({ literal }) => literal?.[0] === "-" && COMMAND_FLAG.test(literal))) return undefined;
  const words = [invocation.word, ...invocation.args];
  for (const [at, program] of words.entries()) {
    const name = program.literal?.replace(/.*\//, "") ?? "";
    const dialect = dialectOfProgram(name);
    if (!dialect && name !== "su" && name !== "runuser") continue;
    const rest = words.slice(at + 1, at + 1 + MAX_SHELL_ARGUMENTS);
    const literals = rest.map(({ literal }) => literal);
    const flagAt = literals.findIndex((literal) => COMMAND_FLAG.test(literal ?? ""));
    const flags = dialect ? readFlags(literals, dialect) : { changes: {}, operandsAt: flagAt + 1 };
    const code = rest[flags.operandsAt];
    if (code && flagAt >= 0 && flagAt < flags.operandsAt) {
      return { program, code, dialect: dialect ?? "sh", changes: flags.changes };
    }
  }
  return undefined;
}

/** Analyses the code that a command hands to a new shell. Undefined when there is none that can be read. */
export function runShellString(invocation: Invocation, visit: Visit, context: Context): Ending | undefined {
  const found = invocation.role === "message" ? undefined : findShellString(invocation);
  const script = found && embeddedScript(found.code, found.dialect, context);
  if (!found || !script) return undefined;
  const inherits = context.analysis.flow.index.assignments.has("SHELLOPTS");
  const settings = withOptions(
    inherits ? withOffAsUnknown(DEFAULT_SETTINGS) : DEFAULT_SETTINGS,
    found.changes,
    found.program,
  );
  const inner: Context = { ...context, dialect: found.dialect, ignoring: "off", trapped: undefined };
  const frame = summarise("shell", script, settings, inner)?.frame;
  if (!frame) return undefined;
  frame.callers.push(visit);
  const { success, failure } = recordNewShell(found.code, visit, context, [...frame.returns, ...frame.exits]);
  const isDirect = found.program === invocation.word;
  // Behind another program, that program can fail as well, or succeed in spite of the shell.
  if (isDirect && invocation.wrappers.length === 0) return { success, failure };
  return {
    success: createOutcome(visit, 0, success ? [success] : NONE),
    failure: createOutcome(
      visit,
      (failure?.cause ?? 0) | (isDirect ? Cause.chore : Cause.work),
      failure ? [failure] : NONE,
    ),
  };
}
