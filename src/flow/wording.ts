import type { Command, Redirect } from "../syntax/tree.js";
import { type Invocation, sketch, sketchAll } from "../commands/index.js";

const ERROR_WORDS =
  /\b(error(?! (log|file|rate)s?\b)|fatal|fail(ed|ure|s)?|cannot|can't|can not|could ?n[o']t|unable to|invalid|aborting|not found|missing|does ?n[o']t (exist|support)|must (be|have|run|specify|provide|set)|is required|unsupported|not (supported|installed|allowed|an? (valid|directory|file))|no such|permission denied|timed out|mismatch|please (install|specify|provide|pass|run (this \w+ |it )?(as|with|from|in))|needs? to (specify|provide|supply|pass|be (run|root))|no \w+( \w+)? (supplied|specified|given|provided)(?=\W*$)|not (set|defined|present)(?=\W*$)|does ?n[o']t match|went wrong|timeout(?= (waiting|reached|exceeded))|unknown (option|command|argument))\b|\[ ?err ?\]|❌|✗/i;
const TOLERANT_WORDS =
  /\b(warn(ing)?|skip\w*|ignor\w+|(?<!(not|n't|unable to) )continu\w+|retry\w*|fall(ing)? ?back|proceed(ing)? anyway|nothing to|optional|no[nt][- ]?fatal|(not|don't|won't) fail|no \w+ failed|does not \w+ error|as expected|no (errors?|failures?)|without errors?|failed \w+s:|pass(ed)?:|0 \w* ?fail\w*|assum\w+|will)\b|⚠/i;
/** Words that take the sting out of a message, unless it opens with the bad news. */
const MILD_WORDS =
  /\b(note|notice|info|trying|instead|already|expected|ok(ay)?|passed|clean|checking|usage|should|if|may|might)\b/i;
const ERROR_PRINTER = /(^|[_:.-])e?(err|error|fail|failure)([_:.-]|$)/i;
const MILD_PRINTER = /warn|debug|verbose|notice|skip/i;
const LOGGER = /log|echo|print|msg|message|say|info|debug|warn|err|notice|trace|verbose|success/i;

/** The message with colour codes and escapes taken out, so that word boundaries hold. */
export function messageText(invocation: Invocation): string {
  return sketchAll(invocation.args).replace(/\\(e|033|x1b)\[[\d;]*m|\\[nt]/gi, " ");
}

/** Whether the words say that the failure is being put up with. */
export function soundsTolerant(invocation: Invocation): boolean {
  const text = messageText(invocation);
  const isMild = MILD_WORDS.test(text) && !opensWithError(invocation) && !ERROR_PRINTER.test(invocation.name ?? "");
  return isMild || TOLERANT_WORDS.test(text) || MILD_PRINTER.test(invocation.name ?? "");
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
  return /^(-[en]+ )?([^a-z]|%s)*((err|error|fatal)\b(?! (log|file|rate)s?\b)|failed( to\b|\W*$|[:!]))/i.test(
    messageText(invocation),
  );
}

/** Plain words that end in a full stop, or open with a capital. `docker build .` is neither. */
function isSentence(text: string): boolean {
  const isClosed = /[\w§][.!:]{1,3}$/.test(text);
  return isClosed ? /\b[A-Za-z]{2,20} [a-z']{2,20}\b/.test(text) : /^[A-Z][a-z]+ [a-z]+ [a-z]/.test(text);
}

/** A sentence, and at most a level such as `NOTICE`: all that a helper can do with these is to pass them on. */
export function isGivenOnlyProse({ args }: Invocation): boolean {
  const [text, ...others] = args.map(sketch).filter((word) => !/^[A-Z]+$/.test(word));
  return text !== undefined && others.length === 0 && isSentence(text);
}

export function isFatalName(name: string): boolean {
  return /(^|[_:.-])(die|fatal|abort|bail|panic|fail|error_?exit|exit_?error)$/i.test(name);
}

export function isUsageName(name: string): boolean {
  return /^_*((show|print|display)[_-]?)?(usage|help)$/i.test(name);
}

export function isLoggerName(name: string): boolean {
  // `get_remote_info` and `check_logs` do something else with what they name.
  const actsOnIt =
    /^_*(get|fetch|load|read|parse|populate|collect|check|update|find|upload|download|create|set_?up)(?![a-z])/.test(
      name,
    );
  return !actsOnIt && !name.includes("/") && LOGGER.test(name.replace(/log(in|out|rotate)/gi, ""));
}

export function isPredicateName(name: string): boolean {
  return /(^|[_:.-])(is|has|have|can|should|needs?|contains|exists?|supports?|matches|was|are|use)([_:.-]|[A-Z]|$)|_(p|enabled|installed|available|running|ready|supported|present)$/.test(
    name,
  );
}

/** A function that is there to fail when something does not hold. */
export function isDemandName(name: string): boolean {
  return /(^|_)(require|assert|check|ensure|verify|validate|test)/i.test(name);
}

/** Whether a redirection opens a file, which may fail. */
export function opensFile(command: Command): boolean {
  if (command.redirects.length === 0) return false;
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

/** `2>&1` */
export function joinsErrors({ descriptor, target }: Redirect): boolean {
  return descriptor === "2" && target.literal === "1";
}

/** Whether the command's errors are thrown away, which says that its failure is expected. */
export function silencesErrors(command: Command): boolean {
  return command.redirects.some(({ operator, descriptor, target }) => {
    if (target.literal === "/dev/null") return descriptor === "2" || operator.startsWith("&") || operator === ">&";
    return descriptor === "2" && (target.literal === "-" || outputOf(command) === "discarded");
  });
}

const GOOD_NEWS =
  /\b(success(ful(ly)?)?|succeeded|passed|is (now )?(ready|complete|installed)|complete[d]?|finished|done|installed|upgraded|uploaded|deployed|published|all good)\b|✅|✓|✔/i;
const RESERVATION =
  /\b(not|no|un\w+|already|if|when|once|until|after|before|be|checking|wait\w*|but|however)\b|n't|\?/i;

/** Whether a message says that all went well. */
export function soundsLikeSuccess(invocation: Invocation): boolean {
  const text = messageText(invocation);
  return GOOD_NEWS.test(text) && !RESERVATION.test(text) && !ERROR_WORDS.test(text);
}

/** "The check succeeded", as opposed to "done", which may also close a failed run. */
export function soundsTriumphant(invocation: Invocation): boolean {
  return (
    soundsLikeSuccess(invocation) &&
    /\b(success|successful(ly)?|succeeded|(tests?|checks?) passed|all good)\W*$|^\W*success\W*[:!]|^\W*successfully \w+ed\b/i.test(
      messageText(invocation),
    )
  );
}

/** "The database is up", after a wait. */
export function soundsReady(invocation: Invocation): boolean {
  const text = messageText(invocation);
  const isUp = /\b(is|are) (now )?(up|ready|running|available|healthy)\b/i.test(text) && !RESERVATION.test(text);
  return isUp || soundsTriumphant(invocation);
}

/** Whether a message says that there is simply nothing to do. */
export function soundsIdle(invocation: Invocation): boolean {
  const text = messageText(invocation).replace(/existing/i, "");
  const isObstacle = /exists?|running|in use|taken|already have|too many/i.test(text);
  return /\b(already|nothing to|no changes?|up.to.date|skipping|not needed)\b/i.test(text) && !isObstacle;
}

/** Whether a message says that something is not there or is passed over, and not that it has failed. */
export function soundsAbsent(invocation: Invocation): boolean {
  const isAbsent = /\b(skip\w*|not (found|installed|available|present|set|needed|enabled)|missing|disabled|no \w+)\b/i;
  return isAbsent.test(messageText(invocation)) && !soundsGrave(invocation);
}

/** A variable whose name says that it holds a result or counts failures. */
export function isResultName(name: string): boolean {
  return /fail|err|status|^(\w+_)?(rc|ret|rv|res|result|retval|retcode|exit_?code|bad|ok|success|passed)$/i.test(name);
}

/** A helper that may start by reading `$?`, by its name. */
export function isCheckerName(name: string): boolean {
  return /check|assert|result|^ok$|report|status|eend|log_end/i.test(name);
}

/** A message that says that nothing was found, or that all is well. */
export function soundsLikeAllClear(invocation: Invocation): boolean {
  return soundsLikeSuccess(invocation) || /\b(no|nothing|up.to.date|clean)\b/i.test(messageText(invocation));
}

/** A file that is written for people to read. */
export function isLogName(name: string): boolean {
  return /log|summary|debug|\.out$/i.test(name);
}

/** A path within a project that says "test". */
export function isTestPath(path: string): boolean {
  return /(^|[/_.-])(tests?|specs?|e2e)([/_.-]|$)|\.(t|bats)$|^t\//i.test(path) && !path.startsWith(".");
}
