import type { LintMessage } from "../../src/linter/result.js";
import type { Preset } from "../../src/rules/finding.js";
import type { TracedCommand } from "../../src/trace/trace.js";

/** All that the user chooses, and all that a link carries. */
export interface Input {
  /** The file's name decides its kind, as on the command line. */
  name: string;
  preset: Preset;
  text: string;
}

export interface Analysis {
  messages: LintMessage[];
  commands: TracedCommand[];
  /** What was not checked, and why. */
  notes: string[];
}
