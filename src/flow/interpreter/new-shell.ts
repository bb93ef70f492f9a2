import { factsOf, type Invocation, mayStartShell } from "../../commands/index.js";
import type { Dialect, Script, Simple, Word } from "../../syntax/tree.js";
import { Cause, type Visit } from "../facts.js";
import { NONE } from "../lists.js";
import { scriptOf } from "../script-index.js";
import { DEFAULT_SETTINGS, type OptionChanges, withOffAsUnknown, withOptions } from "../settings.js";
import { type ShellCommand, shellCommandAt, shellStartedBy } from "../shell-command.js";
import { codeIn, inputOf } from "./code-words.js";
import { type Context, noteNotFollowed } from "./context.js";
import { embeddedScript } from "./embedded.js";
import { summarise } from "./frames.js";
import { createOutcome, type Ending } from "./outcomes.js";
import { recordNewShell } from "./subshells.js";

interface NewShell {
  /** The name of the shell, or of the program that starts someone's login shell. */
  program: Word;
  code: readonly Word[];
  /** Undefined for a login shell. */
  dialect: Dialect | undefined;
  changes: OptionChanges;
}

const COMMAND_FLAG = /^-[a-z]*c[a-z]*$/;
const NEEDS_BASH = /\[\[|\bpipefail\b|PIPESTATUS|<<<|<\(|\w=\(|\(\(|\b(shopt|source|function|declare|ERR)\b|&>/;

function withCode(shell: ShellCommand | undefined, input: Word | undefined): NewShell | undefined {
  const code = shell?.runs === "string" ? shell.operands[0] : shell?.runs === "input" ? input : undefined;
  return shell && code && { program: shell.program, dialect: shell.dialect, changes: shell.changes, code: [code] };
}

/** Finds `sh <<EOF` or `sh -c CODE`, the latter among the arguments of any program. */
function namedShell(invocation: Invocation, input: Word | undefined): NewShell | undefined {
  const { word, args } = invocation;
  if (args.some(({ literal }) => literal?.[0] === "-" && COMMAND_FLAG.test(literal))) {
    const words = [word, ...args];
    for (const at of words.keys()) {
      const found = withCode(shellCommandAt(words, at), undefined);
      if (found) return found;
    }
  }
  return input && withCode(shellStartedBy(invocation), input);
}

function loginShell(invocation: Invocation, input: Word | undefined): NewShell | undefined {
  if (!mayStartShell(invocation)) return undefined;
  const { runsText, runsInputAsShell } = factsOf(invocation);
  const code = runsText ?? (runsInputAsShell && input ? [input] : undefined);
  // A lone program, as in `ssh host make`, is one that the catalogue looks through.
  const isPlain =
    runsText && invocation.inner && runsText.every(({ literal }) => /^[\w./:=@,+-]+$/.test(literal ?? ""));
  return code && !isPlain ? { program: invocation.word, code, dialect: undefined, changes: {} } : undefined;
}

/** The shell that a text such as `cd /srv && bash -s` ends by starting, which gets the input that is left. */
function lastShellIn({ body }: Script, input: Word | undefined): NewShell | undefined {
  const statement = body.at(-1);
  const last = statement?.type === "AndOr" ? statement.operands.at(-1) : statement;
  if (!input || last?.type !== "Simple" || inputOf(last)) return undefined;
  const shell = last.words.map((_, at) => shellCommandAt(last.words, at)).find(Boolean);
  return shell?.runs === "input" ? withCode(shell, input) : undefined;
}

function runCode(shell: NewShell, input: Word | undefined, visit: Visit, context: Context): Ending | undefined {
  const word = codeIn(shell.code, context);
  if (!word) return undefined;
  // Nobody knows a login shell, but its code shows when the author counts on bash.
  const dialect = shell.dialect ?? (NEEDS_BASH.test(scriptOf(word).text.slice(word.start, word.end)) ? "bash" : "sh");
  const script = embeddedScript(word, dialect, context);
  if (!script) {
    noteNotFollowed(visit, "the text that it hands to a shell is put together at run time, or does not parse", context);
    return undefined;
  }
  const reader = shell.code[0] === input ? undefined : lastShellIn(script, input);
  if (reader) return runCode(reader, input, visit, context);

  const inherits = context.analysis.flow.index.assignments.has("SHELLOPTS");
  const base = inherits ? withOffAsUnknown(DEFAULT_SETTINGS) : DEFAULT_SETTINGS;
  const inner: Context = { ...context, dialect, ignoring: "off", trapped: undefined };
  const frame = summarise("shell", script, withOptions(base, shell.changes, shell.program), inner)?.frame;
  if (!frame) return undefined;
  frame.callers.push(visit);
  return recordNewShell(shell.code[0] as Word, visit, context, [...frame.returns, ...frame.exits]);
}

/** Analyses the code that a command hands to a new shell. Undefined when there is none that can be read. */
export function runShellString(invocation: Invocation, visit: Visit, context: Context): Ending | undefined {
  if (invocation.role === "message") return undefined;
  const input = inputOf(visit.node as Simple);
  const shell = namedShell(invocation, input) ?? loginShell(invocation, input);
  const ending = shell && runCode(shell, input, visit, context);
  if (!ending) return undefined;
  const { success, failure } = ending;
  const isDirect = shell.dialect !== undefined && shell.program === invocation.word;
  // Behind another program, that program can fail as well, or succeed in spite of the shell.
  if (isDirect && invocation.wrappers.length === 0) return { success, failure };
  const passedOn = factsOf(invocation).hides?.kind === "inner-command" ? undefined : failure;
  return {
    success: createOutcome(visit, 0, success ? [success] : NONE),
    failure: createOutcome(
      visit,
      (failure?.cause ?? 0) | (isDirect ? Cause.chore : Cause.work),
      passedOn ? [passedOn] : NONE,
    ),
  };
}
