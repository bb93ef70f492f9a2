import type { Report } from "../../linter/report.js";
import { resultOf } from "../../linter/summarize.js";
import type { Target } from "../targets.js";
import type { Side } from "./side.js";

/** With more dependents than this, searching the whole project once costs less than linting them twice. */
const WORTH_SCREENING = 100;

function outlineOf({ result }: Report): string {
  return JSON.stringify(
    result.messages.map(({ ruleId, line, column, confidence, reasons }) => [
      [ruleId, line, column, confidence],
      reasons?.map(({ signal }) => signal),
    ]),
  );
}

/**
 * A library may have thousands of callers, and a change reaches it only through those that it affects. So it is first
 * linted with just these, at every confidence. Gives a clean report for each in which that shows no difference.
 */
export async function screen(
  dependents: readonly Target[],
  affected: ReadonlySet<string>,
  sides: { before: Side; after: Side },
): Promise<Map<string, Report>> {
  const cleared = new Map<string, Report>();
  if (dependents.length === 0 || dependents.length > WORTH_SCREENING) return cleared;
  const [before, after] = [sides.before.narrowedTo(affected), sides.after.narrowedTo(affected)];
  for (const { path, named } of dependents) {
    const now = await after.lint(path, named);
    if (!now || now.failure) continue;
    const earlier = now.result.messages.length === 0 ? now : await before.lint(path, named);
    if (earlier && outlineOf(earlier) === outlineOf(now)) cleared.set(path, { ...now, result: resultOf(path, [], "") });
  }
  return cleared;
}
