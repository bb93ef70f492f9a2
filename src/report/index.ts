import type { LintResult } from "../linter/result.js";
import type { Formatter, ReportContext } from "./formatter.js";

export type { ReportContext };

const LOADERS = {
  pretty: () => import("./pretty.js"),
  unix: () => import("./unix.js"),
  json: () => import("./json.js"),
  sarif: () => import("./sarif.js"),
  github: () => import("./github.js"),
  gitlab: () => import("./gitlab.js"),
  checkstyle: () => import("./checkstyle.js"),
  junit: () => import("./junit.js"),
} satisfies Record<string, () => Promise<{ format: Formatter }>>;

export type Format = keyof typeof LOADERS;

export const FORMATS = Object.keys(LOADERS) as readonly Format[];

/** The whole report, ending in a newline unless it is empty. */
export async function formatResults(format: Format, results: LintResult[], context: ReportContext): Promise<string> {
  // The terminal libraries are slow to load, and a clean run has nothing to show.
  if (format === "pretty" && results.every((result) => result.messages.length === 0)) return "";
  return (await LOADERS[format]()).format(results, context);
}
