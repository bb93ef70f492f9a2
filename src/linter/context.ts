import type { ResolvedConfig } from "../config/resolver.js";
import type { Flow } from "../flow/facts.js";
import type { Piece, ShellDocument } from "./document.js";
import type { LineIndex } from "../files/lines.js";
import type { Projects } from "./projects.js";
import type { LintMessage } from "./result.js";
import type { Snapshot } from "../files/snapshot.js";

export type Phase = "extract" | "parse" | "flow" | "rules";

export interface LintContext {
  cwd: string;
  config: ResolvedConfig;
  /** The user or the editor says that this is shell, so it needs no shebang and no shell extension. */
  assumeShell?: boolean;
  /** The editor's language id, as VS Code spells it. It decides the kind of a file whose name says nothing. */
  language?: string;
  /** The unsaved text of another file, by absolute path, in place of what is on disk. */
  readUnsaved?: (path: string) => string | undefined;
  /** Where every file is read, when that is not the disk. */
  snapshot?: Snapshot;
  /** Knows who calls a file. Without it, a file is judged by itself and what it sources. */
  projects?: Projects;
  /** Under `strict`, also reports the findings that the evidence refutes. */
  withRefuted?: boolean;
  /** Picks the messages to report and to repair. */
  select?: (messages: LintMessage[], lines: LineIndex) => LintMessage[];
  /** Told of each finding that no comment suppresses, also of those that are not reported. */
  onFinding?: (ruleId: string, start: number) => void;
  /** Told how long each phase took, for the benchmark. */
  onPhase?: (phase: Phase, milliseconds: number) => void;
  /** Told of each analysis that the file is judged by, so that a trace rests on the same facts as the findings. */
  onFlow?: (flow: Flow, piece: Piece, document: ShellDocument) => void;
}

export function timed<Result>({ onPhase }: LintContext, phase: Phase, work: () => Result): Result {
  if (!onPhase) return work();
  const start = performance.now();
  const result = work();
  onPhase(phase, performance.now() - start);
  return result;
}
