// Draws from distinct findings, which are rows with `repo`, `path`, `line` and `rule`.
import { createHash } from "node:crypto";
import { groupBy } from "./groups.js";

const MOST_PER_REPOSITORY = 4;

/** Ordering by a hash keeps a finding's rank when others come or go. */
function shuffled(findings, seed) {
  const rank = ({ repo, path, line, rule }) =>
    createHash("sha256").update([seed, repo, path, line, rule].join("\t")).digest().readUIntBE(0, 6);
  return findings
    .map((finding) => [rank(finding), finding])
    .sort(([a], [b]) => a - b)
    .map(([, finding]) => finding);
}

const byRepository = (findings, seed) => [...groupBy(shuffled(findings, seed), ({ repo }) => repo).values()];

export function draw(findings, seed, count) {
  const eligible = byRepository(findings, seed).flatMap((found) => found.slice(0, MOST_PER_REPOSITORY));
  // The first order would favour noisy repositories, whose best four rank high.
  return shuffled(eligible, `${seed} again`).slice(0, count);
}

/** What must join `sample` for each rule to have `least` findings, or all that it has. Repositories take turns. */
export function topUp(findings, sample, seed, least) {
  return [...groupBy(findings, ({ rule }) => rule).values()].flatMap((ofRule) => {
    const others = ofRule.filter((finding) => !sample.includes(finding));
    const lacking = Math.max(0, least - (ofRule.length - others.length));
    return byRepository(others, seed)
      .flatMap((found) => found.map((finding, turn) => ({ finding, turn })))
      .sort((a, b) => a.turn - b.turn)
      .slice(0, lacking)
      .map(({ finding }) => finding);
  });
}

export const inReadingOrder = (rows) =>
  rows.toSorted((a, b) => a.repo.localeCompare(b.repo) || a.path.localeCompare(b.path) || a.line - b.line);
