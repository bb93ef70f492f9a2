import type { Outcome, StatusRead, Subshell, Trap, Visit } from "../flow/facts.js";
import type { Staleness } from "../flow/queries/staleness.js";
import type { Shebang } from "../syntax/dialect.js";
import type { AndOr, Assignment, Background, Not, Parameter, Pipeline, Redirect, Span, Word } from "../syntax/tree.js";

/** What would mend a mistake. src/repairs writes the edits, and decides whether they are safe. */
export type Remedy =
  // Let a failure stop the run.
  | { kind: "stop-at"; failures: Outcome[] }
  | { kind: "stop-at-cd"; cd: Visit }
  | { kind: "split-list"; list: Visit }
  | { kind: "fail-negation"; negation: Visit; inner: Outcome }
  | { kind: "fail-handler"; last: Visit }
  | { kind: "fail-test"; test: Visit }
  | { kind: "inherit-errexit"; dropped: Outcome; substitution: Visit }
  | { kind: "wait-for-each"; wait: Visit }
  | { kind: "run-in-foreground"; job: Background }
  | { kind: "fail-after-tries"; loop: Visit; leave: Visit; attempt: Outcome }
  | { kind: "exit-anyway"; handler: Visit; exit: Visit }
  /** Another operand for an `exit` or `return`. With `isSure`, it is a fix where only a real failure leads there. */
  | { kind: "give-status"; visit: Visit; status: string; description: string; isSure: boolean }
  | { kind: "check-saved"; assignment: Assignment }
  | { kind: "combine-statuses"; list: Visit }
  // Let a harmless status pass.
  | { kind: "waive"; visit: Visit; failure: Outcome }
  | { kind: "assign-arithmetic"; visit: Visit }
  | { kind: "read-everything"; reader: Visit; producer: Visit }
  // Keep a status.
  | { kind: "save-earlier"; stale: Staleness; read: StatusRead }
  | { kind: "capture"; command: Visit; read: StatusRead }
  | { kind: "report-first"; command: Visit; report: Visit }
  | { kind: "drop-negation"; not: Not; read: StatusRead }
  | { kind: "copy-pipestatus"; pipeline: Visit; read: StatusRead }
  | { kind: "save-in-trap"; exit: Visit; trap: Trap }
  | { kind: "split-declaration"; substitution: Subshell; failure: Outcome }
  | { kind: "assign-first"; substitution: Subshell }
  | { kind: "pass-on"; subshell: Subshell; leaving: Outcome; keyword: string }
  // Options.
  | { kind: "pipefail"; pipeline: Visit }
  | { kind: "set-option"; visit: Visit; span: Span; text: string; options: string }
  | { kind: "add-before"; visit: Visit; command: string; description: string }
  | { kind: "add-after"; visit: Visit; command: string; description: string }
  | { kind: "move-flags"; shebang: Shebang }
  | { kind: "use-bash"; shebang: Shebang }
  // Regroup.
  | { kind: "as-if"; list: Visit; tests: number; hasElse: boolean }
  | { kind: "braces"; list: AndOr; span: Span; isSure: boolean }
  | { kind: "double-bar"; pipeline: Pipeline }
  | { kind: "test-directly"; read: StatusRead }
  // Respell.
  | {
      kind: "compare-with-zero";
      test: Visit;
      word: Word;
      isNegated: boolean;
      isCommand: boolean;
      outcomes: readonly Outcome[];
    }
  | { kind: "test-for-failure"; test: Visit; outcomes: readonly Outcome[] }
  | { kind: "run-directly"; test: Visit; command: Span }
  | { kind: "compare-numbers"; word: Word; redirect: Redirect }
  | { kind: "default-to-zero"; parameter: Parameter }
  | { kind: "reveal-failure"; visit: Visit }
  /** `isSure` says that the new text can only be what the author meant, and makes no status count. */
  | { kind: "respell"; span: Span; text: string; description: string; isSure: boolean };

export type RemedyOf<Kind extends Remedy["kind"]> = Extract<Remedy, { kind: Kind }>;

export function respell({ start, end }: Span, text: string, description: string, isSure = false): Remedy {
  return { kind: "respell", span: { start, end }, text, description, isSure };
}

export function giveStatus(visit: Visit, status: string, description: string, isSure = false): Remedy {
  return { kind: "give-status", visit, status, description, isSure };
}
