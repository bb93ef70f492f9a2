import type { Command, Dialect, FunctionDefinition, Node, Parameter, Script, Word } from "../syntax/tree.js";
import type { Invocation } from "../commands/invocation.js";
import type { Settings } from "./settings.js";
import type { Setting, ShellSetup } from "./setup.js";
import type { ScriptIndex } from "./script-index.js";
import type { Value } from "./values.js";
import type { VisitIndex } from "./visit-index.js";

/** Why a command may fail, as bits: one failure can have several causes. */
export const Cause = {
  /** A program that does something for the user. */
  work: 1,
  /** A small file operation that seldom fails, such as `mkdir`. */
  preparation: 2,
  /** The answer "no". */
  answer: 4,
  /** A filter, a cleanup or a write. */
  chore: 8,
  /** `false`, `exit 1`, `return 2`. */
  deliberate: 16,
  /** Something that the analysis cannot see into. */
  opaque: 32,
} as const;

/** One command in one calling context. */
export interface Visit {
  node: Command | Script;
  scope: Scope;
  settings: Settings;
  /** Stands for the status that a function, loop or trap handler starts with. */
  isEntry: boolean;
  /** What `$?` may be before the command. */
  previous: readonly Outcome[];
  /** What `$?` may be after it, also where errexit then stops the shell. */
  results: readonly Outcome[];
  /** Whether errexit stops the shell when this command's own status is a failure. */
  stops: Setting;
  invocation: Invocation | undefined;
  /** Where `"$@"` runs the invocation: the call that holds its words, such as `retry curl ...`. */
  writtenAt: Command | undefined;
  /** The function bodies or the sourced file that it runs. */
  callees: readonly Frame[];
  /** Its pipeline stages, substitutions or parentheses, in order. */
  subshells: readonly Subshell[];
  /** The failure that every path to here has seen. */
  handling: Handling | undefined;
  /** The error message printed just before, with no branch in between. */
  announced: Visit | undefined;
  /** Whether it prints an error message itself. */
  announces: boolean;
  departure: Departure | undefined;
}

/** The success or the failure of a visit. */
export interface Outcome {
  visit: Visit;
  failed: boolean;
  cause: number;
  /** Set when it ends a function or a shell instead of going on to the next command. */
  leaves: "exit" | "return" | "errexit" | undefined;
  /** The inner outcomes that it passes on, and the outer ones that pass it on. */
  sources: readonly Outcome[];
  targets: readonly Outcome[];
  uses: readonly Use[];
  /** The first command that overwrites this failure. */
  replacedBy: Visit | undefined;
  /** The loop whose next iteration overwrites it. */
  repeatedBy: Visit | undefined;
}

export type UseKind =
  | "errexit"
  | "maybe-errexit"
  | "err-trap"
  /** The condition of an `if` or a loop. */
  | "condition"
  | "and"
  | "or"
  /** `|| true`. */
  | "waived"
  | "read"
  | "printed"
  /** The status of the script, step or test. */
  | "result"
  /** A caller that the analysis cannot see. */
  | "unknown";

export interface Use {
  kind: UseKind;
  node: Node;
}

/** An `exit` or `return`, and where its code comes from. */
export interface Departure {
  keyword: "exit" | "return";
  /** `kept` is a bare `exit` in an EXIT trap, which repeats the status from before the trap. */
  form: "bare" | "kept" | "status" | "constant" | "variable" | "other";
  code: number | undefined;
  /** The form and the code come from this call's arguments, as for `exit "${1:-0}"`. */
  fromArguments?: true;
}

export interface Handling {
  failures: readonly Outcome[];
  cause: number;
  /** The test of `$?` or of a saved status that showed the failure. */
  test: Visit | undefined;
  outer: Handling | undefined;
  depth: number;
}

export interface Scope {
  dialect: Dialect;
  frame: Frame;
  /** The innermost subshell within the frame. */
  subshell: Subshell | undefined;
  /** The innermost construct within the frame that makes the shell ignore errexit. */
  guard: Guard | undefined;
  /** Whether errexit is ignored, here or by a caller. */
  ignoring: Setting;
  /** Which kind of trap handler is running. */
  trapped: "exit" | "other" | undefined;
}

export interface Guard {
  kind: "condition" | "&&" | "||" | "!";
  /** The command whose status is being tested. */
  operand: Command;
}

/** One run of a body: a function in one context, a sourced file, a handler, a test, or the script. */
export interface Frame {
  kind: "main" | "function" | "source" | "trap" | "test" | "shell";
  node: Command | Script;
  /** Whether its text is in the file being checked. */
  local: boolean;
  /** No call was seen, so its context is a guess. */
  assumed: boolean;
  callers: Visit[];
  visits: Visit[];
  /** The statuses with which it comes back to its caller. */
  returns: readonly Outcome[];
  /** The statuses with which it ends the shell. */
  exits: readonly Outcome[];
  locals: Set<string>;
  doesWork: boolean;
  prints: boolean;
  /** Whether it, or anything that it calls, runs a command under errexit or an ERR trap. */
  arms: boolean;
}

export interface Subshell {
  kind: "parentheses" | "stage" | "substitution" | "process" | "background" | "shell";
  node: Node;
  owner: Visit;
  outer: Subshell | undefined;
  /** The last stage of a pipeline, where it may or does run in the current shell. */
  shared: Setting;
  success: Outcome | undefined;
  failure: Outcome | undefined;
}

export type Purpose = "tested" | "saved" | "returned" | "printed" | "passed";

/** A `$?` or `PIPESTATUS` expansion. */
export interface StatusRead {
  node: Parameter;
  reader: Visit;
  purpose: Purpose;
  outcomes: readonly Outcome[];
  /** The commands that `PIPESTATUS` describes here. */
  pipelines: readonly Visit[];
}

export interface VariableRead {
  node: Parameter | Word;
  name: string;
  reader: Visit;
  purpose: Purpose;
  value: Value;
}

export interface Trap {
  visit: Visit;
  /** Upper case, without `SIG`; `0` is `EXIT`. */
  signals: string[];
  handler: Frame | undefined;
}

export interface Wait {
  visit: Visit;
  jobs: readonly Subshell[];
}

export interface NotFollowed {
  node: Node;
  /** As a clause: "the file that it sources was not found". */
  reason: string;
}

/** All that the analysis knows. The lists hold only what happens in the file being checked. */
export interface Flow {
  script: Script;
  index: ScriptIndex;
  setup: ShellSetup;
  main: Frame;
  /** The file only defines things, or has no shebang: another script decides how it runs. */
  isLibrary: boolean;
  /** A sourced file was not found, or `eval` runs text: variables may be used out of sight. */
  hasHiddenCode: boolean;
  /** The first `source` whose file was not found, and which is assumed to leave the options alone. Never of a settings file. */
  unresolvedSource: Visit | undefined;
  /** The commands of this file behind which the analysis could not see. */
  notFollowed: NotFollowed[];
  visits: Visit[];
  visitsOf: VisitIndex;
  frames: Map<FunctionDefinition, Frame[]>;
  subshells: Subshell[];
  statusReads: StatusRead[];
  pipeStatusReads: StatusRead[];
  variableReads: VariableRead[];
  definitions: Value[];
  /** The variables that a subshell sets for itself alone. */
  strandedNames: Set<string>;
  traps: Trap[];
  waits: Wait[];
  /** The word that holds each script given to `trap` or `sh -c`. */
  embedded: Map<Script, Word>;
}
