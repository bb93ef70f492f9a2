import { existsSync, mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { type BaselineEntries, formatBaseline, readBaseline } from "../config/baseline.js";
import { causeOf, UserError } from "../files/user-error.js";
import { writeAtomically } from "../files/write.js";
import { baselineEntriesOf } from "../linter/known-findings.js";
import type { Report } from "../linter/report.js";

/** Files that this run did not check keep their entries, as long as they exist. Returns the number of findings. */
export function writeBaseline(name: string, cwd: string, reports: readonly Report[]): number {
  const file = path.resolve(cwd, name);
  const entries: BaselineEntries = new Map([...oldEntries(file, name)].filter(([listed]) => existsSync(listed)));
  for (const { result, failure } of reports) {
    if (failure === undefined) entries.set(result.filePath, baselineEntriesOf(result));
  }
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeAtomically(file, Buffer.from(formatBaseline(file, entries)));
  } catch (error) {
    throw new UserError(`${name}: cannot be written: ${causeOf(error)}`);
  }
  return [...entries.values()].flat().reduce((sum, { count }) => sum + count, 0);
}

/** `--write-baseline deploy.sh` is an easy slip, and must not cost the script. */
function oldEntries(file: string, name: string): BaselineEntries {
  if (!existsSync(file) || statSync(file).size === 0) return new Map();
  try {
    return readBaseline(file, name);
  } catch (error) {
    throw new UserError(`${causeOf(error)}; only a baseline is overwritten, so delete the file or name another`);
  }
}
