import type { Flow, Outcome, Visit } from "../flow/facts.js";
import type { Evidence } from "../flow/queries/fate.js";
import type { Node, Span } from "../syntax/tree.js";
import type { RelatedPlace } from "./finding.js";
import type { Remedy } from "./remedy.js";

export type Harm =
  /** A failure is lost. */
  | "lost"
  /** A good run dies, or dies before it can explain itself. */
  | "dies"
  /** A check or an option cannot do what it says. */
  | "broken"
  /** A habit that invites mistakes. It is shown whenever its rule is on. */
  | "style";

export interface Wording {
  /** True of the shell wherever it is reported. `{{name}}` is filled from the data; `{{unit}}` is "script" or "step". */
  message: string;
  advice: string;
  harm: Harm;
}

/** A place where a rule's mechanism holds. Whether it matters is for the judge. */
export interface Candidate<MessageId extends string = string> {
  /** Decides where the finding is shown, and in which quoting its repairs must be valid. */
  node: Node;
  /** Narrows the place to a part of the node. */
  span?: Span;
  messageId: MessageId;
  data?: Record<string, string>;
  related?: (RelatedPlace | undefined)[];
  /** The status at stake. */
  failure?: Outcome;
  /** The command to judge by, where that is not the culprit of the failure. */
  subject?: Visit;
  /** Who takes the status that stands in for it. */
  reliance?: Evidence;
  /** The check that the author wrote for this very event, and that cannot see it. */
  check?: Visit;
  /** Of the candidates with the same key, only one is reported. */
  group?: object;
  /** The commands whose status is at stake. Another rule does not report them again. */
  about?: Node[];
  remedy?: Remedy;
}

export interface RuleContext<MessageId extends string = string> {
  flow: Flow;
  report: (candidate: Candidate<MessageId> | undefined) => void;
}

export interface Rule<MessageId extends string = string> {
  id: string;
  /** One sentence. */
  summary: string;
  /** ShellCheck codes whose `disable=` also silences this rule. */
  shellcheck: readonly number[];
  messages: Record<MessageId, Wording>;
  check(context: RuleContext<MessageId>): void;
}

export function createRule<MessageId extends string>(rule: Rule<MessageId>): Rule {
  return rule;
}
