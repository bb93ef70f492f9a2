import type { Command } from "../syntax/tree.js";
import { type Invocation, sketch, sketchAll } from "./invocation.js";

const ERROR_WORDS =
  /\b(error|fatal|fail(ed|ure|s)?|cannot|can't|can not|could ?n[o']t|unable to|invalid|aborting|not found|missing|does ?n[o']t exist|must be|is required|unsupported|unknown (option|command|argument))\b|❌|✗/i;
const TOLERANT_WORDS =
  /\b(warn(ing)?|note|notice|info|skip\w*|ignor\w+|continu\w+|retry\w*|trying|fall(ing)? ?back|instead|already|nothing to|optional|no[nt][- ]?fatal|no \w+ failed|expected|ok(ay)?|no (errors?|failures?)|without errors?|passed|clean|failed \w+s:|checking|0 \w* ?fail\w*|usage|assum\w+|will|should|if|may|might)\b|⚠/i;
const ERROR_PRINTER = /(^|[_:.-])e?(err|error|fail|failure)([_:.-]|$)/i;
const MILD_PRINTER = /warn|debug|verbose|notice|skip/i;
const LOGGER = /log|echo|print|msg|message|say|info|debug|warn|err|notice|trace|verbose|success/i;

/** The message with colour codes and escapes taken out, so that word boundaries hold. */
export function messageText(invocation: Invocation): string {
  return sketchAll(invocation.args).replace(/\\(e|033|x1b)\[[\d;]*m|\\[nt]/gi, " ");
}

/** Whether the words say that the failure is being put up with. */
export function soundsTolerant(invocation: Invocation): boolean {
  return TOLERANT_WORDS.test(messageText(invocation)) || MILD_PRINTER.test(invocation.name ?? "");
}

/** Whether a printing command tells the user that something went wrong. */
export function soundsLikeError(invocation: Invocation): boolean {
  const erroneous = ERROR_WORDS.test(messageText(invocation)) || ERROR_PRINTER.test(invocation.name ?? "");
  return erroneous && !soundsTolerant(invocation);
}

/** An error message that leaves no doubt: "failed", as opposed to "not found". */
export function soundsGrave(invocation: Invocation): boolean {
  return /\b(error|fatal|fail(ed|ure)?|aborting)\b|❌/i.test(messageText(invocation));
}

/** A message that opens with the bad news, as in "Error: ...". */
export function opensWithError(invocation: Invocation): boolean {
  return /^(-[en]+ )?([^a-z]|%s)*((error|fatal)\b(?! (log|file))|failed( to\b|\W*$|[:!]))/i.test(
    messageText(invocation),
  );
}

export function isFatalName(name: string): boolean {
  return /(^|[_:.-])(die|fatal|abort|bail|panic|fail|error_?exit|exit_?error)$/i.test(name);
}

export function isLoggerName(name: string): boolean {
  return LOGGER.test(name.replace(/log(in|out|rotate)/gi, ""));
}

export function isPredicateName(name: string): boolean {
  return /(^|[_:.-])(is|has|have|can|should|needs?|contains|exists?|supports?|matches|was|are|use)([_:.-]|[A-Z]|$)|_(p|enabled|installed|available|running|ready|supported|present)$/.test(
    name,
  );
}

/** Whether a redirection opens a file, which may fail. */
export function opensFile(command: Command): boolean {
  return command.redirects.some(
    ({ operator, target }) =>
      !/^<<|&$/.test(operator) &&
      !sketch(target).startsWith("/dev/") &&
      target.parts[0]?.type !== "ProcessSubstitution",
  );
}

/** Where standard output goes by the command's own redirections. */
export function outputOf(command: Command): "inherited" | "stderr" | "discarded" | "elsewhere" {
  const redirect = command.redirects.findLast(
    ({ operator, descriptor }) => operator.includes(">") && (descriptor === undefined || descriptor === "1"),
  );
  if (!redirect) return "inherited";
  const target = sketch(redirect.target);
  if (target === "/dev/null") return "discarded";
  return target === "/dev/stderr" || (redirect.operator === ">&" && target === "2") ? "stderr" : "elsewhere";
}

/** Whether the command's errors are thrown away, which says that its failure is expected. */
export function silencesErrors(command: Command): boolean {
  return command.redirects.some(({ operator, descriptor, target }) => {
    if (target.literal === "/dev/null") return descriptor === "2" || operator.startsWith("&") || operator === ">&";
    return descriptor === "2" && (target.literal === "-" || outputOf(command) === "discarded");
  });
}
