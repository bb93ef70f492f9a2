import { closest, distance } from "fastest-levenshtein";

const LONGEST_QUOTED_NAME = 80;
const LONGEST_LISTED_CHOICE = 9;

const lettersOf = (name: string): string => [...name].sort().join("");

/** Undefined when no name is near enough to have been meant. */
export function nearestName(name: string, valid: readonly string[]): string | undefined {
  const typed = name.slice(0, LONGEST_QUOTED_NAME).toLowerCase();
  const completions = typed.length > 2 ? valid.filter((candidate) => candidate.toLowerCase().startsWith(typed)) : [];
  if (completions.length > 0) return closest(typed, completions);
  const near = valid.filter((candidate) => {
    const lower = candidate.toLowerCase();
    return distance(typed, lower) <= Math.round(typed.length / 3) || lettersOf(typed) === lettersOf(lower);
  });
  return near.length > 0 ? closest(typed, near) : undefined;
}

/** `unknown rule "stale-stats"; the nearest is "stale-status"` */
export function unknownName(what: string, name: string, valid: readonly string[]): string {
  const nearest = nearestName(name, valid);
  const hint = nearest === undefined ? "" : `; the nearest is "${nearest}"`;
  const otherwise = nearest === undefined && what === "rule" ? " (`exitlint rules` lists them)" : "";
  const choices = valid.length <= LONGEST_LISTED_CHOICE ? ` (valid: ${valid.join(", ")})` : otherwise;
  return `unknown ${what} ${JSON.stringify(name.slice(0, LONGEST_QUOTED_NAME))}${hint}${choices}`;
}
