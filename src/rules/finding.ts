import type { Visit } from "../flow/facts.js";
import type { FilePlace } from "../flow/setup.js";
import type { Script, Span } from "../syntax/tree.js";

export type Preset = "recommended" | "strict";
export type Level = "warn" | "error";

/** Shell text in place of a span. Lines end in `\n`; the linter adapts that to the file. */
export interface Edit extends Span {
  text: string;
}

export interface Repair {
  /** An imperative without a full stop: "Save the status before `echo`". */
  description: string;
  /** True for a fix, which `--fix` applies; false for a suggestion. */
  safe: boolean;
  edits: Edit[];
  /** The shell cannot turn pipefail on by itself: `edits` is empty, and the host is asked. */
  needsHostPipefail?: boolean;
}

export interface RelatedPlace extends Span {
  message: string;
  /** Set when the place is in a sourced file. */
  script?: Script;
  /** In place of the span, for a file that is not at hand. */
  elsewhere?: FilePlace & { filePath: string };
}

export type Confidence = "certain" | "likely" | "possible";

/** One thing that speaks for or against a finding. */
export interface Reason {
  signal: string;
  /** One sentence. */
  message: string;
  /** Below 0 it speaks against. */
  weight: number;
}

export interface Finding extends Span {
  ruleId: string;
  confidence: Confidence;
  /** What the confidence comes from: where its kind starts, plus the weights of the reasons. */
  score: number;
  /** The rule's id and the message's, as in `pipe-masks-status/masked`. */
  kind: string;
  /** Those for it, the strongest first, and then those against it. */
  reasons: Reason[];
  message: string;
  /** One sentence on what to do. */
  advice: string;
  related: RelatedPlace[];
  /** The run of a command that shows it, where the rule names one. */
  witness?: Visit;
  /** Best first. The first safe one that the host can express is the fix. */
  repairs: Repair[];
}

export interface RuleInfo {
  id: string;
  /** One sentence. */
  summary: string;
  /** The first preset that turns the rule on. */
  preset: Preset;
  /** The level of its typical finding. That of each finding follows its confidence. */
  level: Level;
  /** ShellCheck codes whose `disable=` also silences this rule. */
  shellcheck: readonly number[];
}
