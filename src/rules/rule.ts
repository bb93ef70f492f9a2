import type { Flow } from "../flow/facts.js";
import type { Node, Span } from "../syntax/tree.js";
import type { Level, RelatedPlace, Repair, RuleInfo } from "./finding.js";

export interface Wording {
  /** `{{name}}` is filled from the report's data; `{{unit}}` is "script", "step" and so on. */
  message: string;
  advice: string;
  /** Where this kind of finding is more or less certain than the rule's others. */
  level?: Level;
}

export interface Report<MessageId extends string> {
  /** Decides where the finding is shown, and in which quoting its repairs must be valid. */
  node: Node;
  /** Narrows the place to a part of the node. */
  span?: Span;
  messageId: MessageId;
  data?: Record<string, string>;
  related?: (RelatedPlace | undefined)[];
  repairs?: (Repair | undefined)[];
  /** The commands whose status is at stake. A later rule does not report them again. */
  about?: Node[];
}

export interface RuleContext<MessageId extends string = string> {
  flow: Flow;
  /** Whether to report without evidence that the author cares. */
  strict: boolean;
  report: (report: Report<MessageId>) => void;
}

export interface Rule<MessageId extends string = string> extends RuleInfo {
  messages: Record<MessageId, Wording>;
  check(context: RuleContext<MessageId>): void;
}

export function createRule<MessageId extends string>(rule: Rule<MessageId>): Rule {
  return rule;
}
