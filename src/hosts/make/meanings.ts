import type { HoleMeaning } from "../holes.js";
import type { Reference } from "./references.js";

// `$(SED)` is sed, wherever it was found.
const UTILITIES = new Set(
  `awk basename cat cd chmod cp cut date diff dirname echo egrep expr false fgrep find grep gzip head ls mkdir mv printf
   pwd rm rmdir sed sort tail tar tee test touch tr true uniq wc which xargs`.split(/\s+/),
);
const USUAL_VALUES = new Map([
  ["RM", "rm -f"],
  ["MKDIR_P", "mkdir -p"],
  ["LN_S", "ln -s"],
]);
const QUIET_NAME = /^(Q|V|AT|HIDE|NOECHO)$|_V_|quiet|silent|verbose/i;
const MESSAGE_NAME = /(^|_)(ECHO|PRINT|MSG|LOG|INFO|WARN|SAY)(_|$)/i;
const ONLY_PREFIX = /^[-+@\s]*$|(;|&&)\s*$/;
const PRINTS = /^(echo|printf|true|:|#)$/;

/** The command that a variable of unknown value stands for by convention. */
export function conventionalCommand({ kind, name }: Reference): string | undefined {
  if (kind === "function" || name !== name.toUpperCase()) return undefined;
  return USUAL_VALUES.get(name) ?? (UTILITIES.has(name.toLowerCase()) ? name.toLowerCase() : undefined);
}

/** Whether a reference in front of a command only hides or announces it: `$(Q)cc`, `$(AM_V_GEN) sed`. */
export function isQuietPrefix({ kind, name }: Reference, values: string[], following: string): boolean {
  if (kind === "function" || !/^(\s|\\\n)*[^\s;&|)\\]/.test(following)) return false;
  const glued = /^[\w$({[!]/.test(following);
  if (values.length === 0) return QUIET_NAME.test(name) || (name.length > 1 && /^[a-z]/.test(following));
  if (values.every((value) => ONLY_PREFIX.test(value)))
    return glued || QUIET_NAME.test(name) || values.join("").trim() !== "";
  return glued && QUIET_NAME.test(name);
}

/** What a reference that stays unexpanded is to the analysis. `values` are those that it may have. */
export function holeFor(reference: Reference, values: string[]): HoleMeaning {
  const { kind, name, written: display } = reference;
  if (display === "$?" || display === "${?}") {
    const reason = "make replaces `$?` with the list of prerequisites that are newer than the target";
    return { display, role: "opaque", shadows: { shellText: display, reason } };
  }
  if (/^\$\{PIPESTATUS(\[[^\]]*\])?\}$/.test(display)) {
    const reason = `make takes \`${display}\` for a variable of its own, and replaces it with nothing`;
    return { display, role: "opaque", shadows: { shellText: display, reason } };
  }
  return { display, role: kind === "variable" && !/^\d+$/.test(name) ? roleOf(name, values) : "opaque" };
}

function roleOf(name: string, values: string[]): HoleMeaning["role"] {
  const commands = values.map((value) => /^[-+@\s]*\\?(\S*)/.exec(value)![1]!);
  if (commands.length === 0) return MESSAGE_NAME.test(name) || name.includes("$") ? "opaque" : "work";
  if (commands.every((command) => PRINTS.test(command))) return "message";
  const mayBeHarmless = (command: string): boolean =>
    PRINTS.test(command) ||
    UTILITIES.has(command.slice(command.lastIndexOf("/") + 1)) ||
    /^\$.(call|if|foreach)$/.test(command);
  return commands.some(mayBeHarmless) ? "opaque" : "work";
}
