import { closest } from "fastest-levenshtein";

const LONGEST_QUOTED_NAME = 80;
const LONGEST_LISTED_CHOICE = 9;

export function nearestName(name: string, valid: readonly string[]): string {
  const typed = name.slice(0, LONGEST_QUOTED_NAME).toLowerCase();
  const completions = typed.length > 2 ? valid.filter((candidate) => candidate.startsWith(typed)) : [];
  return closest(typed, completions.length > 0 ? completions : valid);
}

/** `unknown rule "stale-stats"; the nearest is "stale-status"` */
export function unknownName(what: string, name: string, valid: readonly string[]): string {
  const choices = valid.length <= LONGEST_LISTED_CHOICE ? ` (valid: ${valid.join(", ")})` : "";
  const quoted = JSON.stringify(name.slice(0, LONGEST_QUOTED_NAME));
  return `unknown ${what} ${quoted}; the nearest is "${nearestName(name, valid)}"${choices}`;
}
