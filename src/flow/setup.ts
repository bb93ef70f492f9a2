import type { Commands } from "../commands/roles.js";
import type { Dialect, Script } from "../syntax/tree.js";

export type OptionName = "errexit" | "pipefail" | "errtrace" | "inheritErrexit" | "lastpipe";
export type Setting = "on" | "off" | "unknown";

/** How a piece of shell is started, and who looks at its result. */
export interface ShellSetup {
  dialect: Dialect;
  /** Options that are not listed start off. The analysis reads the flags of a shebang itself. */
  options: Partial<Record<OptionName, Setting>>;
  /** Why those options hold, as a clause: "GitHub runs this step with `bash -e`". */
  optionsReason?: string;
  /**
   * - `program`: a file with a shebang, which is probably executed.
   * - `library`: a file without one, which is probably sourced.
   * - `task`: a step, recipe line or `RUN` whose status decides a build.
   * - `tolerated-task`: the same, but the host ignores its failure.
   */
  kind: "program" | "library" | "task" | "tolerated-task";
  /** What messages call the whole: "script", "step", "recipe line". */
  noun: string;
  /** Another program, such as PowerShell, may get this text, or the shell may get more than it. No repair is a fix. */
  shellIsUncertain?: boolean;
  /** The host has a setting that adds pipefail to just this text and changes nothing else, and users prefer it. */
  hostAddsPipefail?: boolean;
  /** Whether a repair may add lines. */
  multiline: boolean;
  /** The file of the project that runs this one so. It stands for all that do it alike. */
  startedBy?: Starter;
}

/** Counted from 1, as in a report. */
export interface FilePlace {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Starter {
  /** Absolute. */
  path: string;
  /** What messages call it: its path within the project. */
  name: string;
  /** The command that sources or executes the file. */
  place: FilePlace;
  how: "sources" | "executes";
  /** A step, a recipe or a check in the script fails when this file does. */
  statusMatters: boolean;
  /** It names the shell itself, as in `bash x.sh`, so the options of the shebang do not hold. */
  dropsShebangOptions?: boolean;
}

/** A program that sources the file being checked, itself or through other files. */
export interface Caller {
  script: Script;
  setup: ShellSetup;
  /** The `source` commands on the way, each by its file and offset, and what it loads. */
  route: readonly { path: string; start: number; loads: Script }[];
}

/** One way in which a file is run. With callers, it is analysed as part of each of them. */
export interface Start {
  setup: ShellSetup;
  callers?: readonly Caller[];
}

export interface SourceRequest {
  /** The literal part of the path. */
  path: string;
  /** What `path` hangs from: the sourcing file's folder, nothing, or a variable of unknown value. */
  anchor: "script" | "none" | "unknown";
  /** The path of the sourcing file. */
  from: string | undefined;
  /** Set when `path` holds `*`: a glob names all that it matches, a guess some of them (`lib/$name.sh`). */
  pattern?: "glob" | "guess";
}

/** Finds and parses a sourced file. The same file must give the same object within one analysis. */
export type SourceReader = (request: SourceRequest) => Script | undefined;

/** The roles that a config may give to commands of its own. */
export interface Surroundings {
  readSource: SourceReader;
  /** The files that a glob matches, in the shell's order. */
  expandGlob?: (request: SourceRequest) => SourceRequest[];
  commands: Commands;
}
