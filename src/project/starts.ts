import { readFlags } from "../flow/option-words.js";
import { append } from "../flow/script-index.js";
import { OPTION_NAMES } from "../flow/settings.js";
import type { Caller, ShellSetup, Start, Starter } from "../flow/setup.js";
import { readShebang } from "../syntax/dialect.js";
import type { Dialect, Script } from "../syntax/tree.js";
import { type Approach, CallerSearch } from "./callers.js";
import type { PieceReader, ShellPiece } from "./files.js";
import { habitsOf } from "./mentions.js";
import type { Project } from "./project.js";

/** How many files may stand between a program and the library that it ends up sourcing. */
const MAX_BETWEEN = 4;
const MAX_PROGRAMS_FOR_A_LIBRARY = 3;

const ALSO_RUNS_ALONE = /BASH_SOURCE.*\$\{?0\b|\$\{?0\b.*BASH_SOURCE|\(return 0? ?2>/;
const TEST_FILE = /(^|[/_.-])(tests?|spec|bats)([/_.-]|$)/;

export interface Starts {
  /** Empty where the project adds nothing to what the file says of itself. */
  starts: Start[];
  consulted: ReadonlySet<string>;
}

interface Sourcing {
  caller: Caller;
  /** The command that sources the file itself. */
  approach: Approach;
}

function isPlainShell(dialect: Dialect): boolean {
  return dialect === "sh" || dialect === "dash" || dialect === "ash";
}

function shebangOptions({ script, setup }: ShellPiece): ShellSetup["options"] {
  return readFlags(readShebang(script.text)?.args ?? [], setup.dialect).changes;
}

function keyOf(dialect: Dialect, options: ShellSetup["options"]): string {
  return [dialect, ...OPTION_NAMES.map((name) => options[name] ?? "off")].join(" ");
}

/** Finds the ways in which one file is started. */
class StartFinder {
  readonly search: CallerSearch;

  constructor(
    private readonly project: Project,
    private readonly file: string,
    private readonly read: PieceReader,
    /** The user has said which shell it is. */
    private readonly keepsDialect: boolean,
  ) {
    this.search = new CallerSearch(project, project.scopeFor(file), read);
  }

  async startsOf(piece: ShellPiece): Promise<Start[]> {
    const { file, search, project } = this;
    const { script, setup } = piece;
    const hasShebang = setup.kind === "program";
    const approaches = (await search.approachesTo(file, script)).filter(({ link }) => !link.isVague || !hasShebang);
    const sourcings = await this.sourcingsOf(script, approaches, [file]);
    const isRunPlainly = approaches.some(({ link }) => link.how === "executes" && !link.shell);
    const ownKey = keyOf(setup.dialect, shebangOptions(piece));
    const differs =
      sourcings.length > 0 || [...this.executions(piece, approaches).keys()].some((key) => key !== ownKey);
    const executed = this.executions(
      piece,
      differs && !isRunPlainly ? [...approaches, ...(await search.plainRunOf(file))] : approaches,
    );

    // Tests source a program to get at its functions.
    const isTest = (path: string): boolean => TEST_FILE.test(project.nameFor(path));
    const isOnlyTested = !isTest(file) && sourcings.every(({ approach }) => isTest(approach.link.path));
    if (
      hasShebang &&
      sourcings.length > 0 &&
      executed.size === 0 &&
      (isOnlyTested || ALSO_RUNS_ALONE.test(script.text))
    ) {
      executed.set(ownKey, setup);
    }
    const own = executed.get(ownKey);
    const setups = new Set([...(own ? [own] : []), ...executed.values()]);
    return [...[...setups].map((each) => ({ setup: each })), ...this.grouped(piece, sourcings)];
  }

  private starterOf({ link, feeder }: Approach): Starter {
    const { path, place, how } = link;
    return {
      path,
      name: this.project.nameFor(path),
      place,
      how,
      statusMatters: link.statusMatters && (feeder?.statusMatters ?? true),
    };
  }

  /** One setup for each shell and set of options with which the file is executed. */
  private executions(piece: ShellPiece, approaches: readonly Approach[]): Map<string, ShellSetup> {
    const setups = new Map<string, ShellSetup>();
    for (const approach of approaches.filter(({ link }) => link.how === "executes")) {
      const setup = this.executedBy(piece, approach);
      const key = keyOf(setup.dialect, approach.link.shell ? setup.options : shebangOptions(piece));
      const earlier = setups.get(key)?.startedBy;
      if (!earlier || (!earlier.statusMatters && setup.startedBy?.statusMatters)) setups.set(key, setup);
    }
    return setups;
  }

  private executedBy(piece: ShellPiece, approach: Approach): ShellSetup {
    const { setup, script } = piece;
    const { shell, path } = approach.link;
    const startedBy = this.starterOf(approach);
    if (!shell) return { ...setup, kind: "program", startedBy };

    const isSameShell = shell.dialect === setup.dialect || (isPlainShell(shell.dialect) && isPlainShell(setup.dialect));
    const dialect = isSameShell || this.keepsDialect ? setup.dialect : shell.dialect;
    const shebang = readShebang(script.text);
    const own = shebangOptions(piece);
    const isInherited = this.project.texts.at(path)?.text.includes("SHELLOPTS");
    const options = { ...(isInherited && ({ errexit: "unknown", pipefail: "unknown" } as const)), ...shell.changes };
    const drops = OPTION_NAMES.some((name) => own[name] === "on" && options[name] !== "on");
    const flags = shell.changes.errexit === "on" ? " -e" : "";
    const ignored = drops
      ? `'s \`${shebang?.args.join(" ")}\``
      : shebang && dialect !== setup.dialect
        ? `'s \`${shebang.interpreter}\``
        : "";
    const reason = `${startedBy.name} starts it with \`${shell.name}${flags}\`${ignored && `, which ignores the shebang${ignored}`}`;
    const changesAnything = keyOf(dialect, options) !== keyOf(setup.dialect, own);
    return {
      ...setup,
      kind: "program",
      dialect,
      options,
      optionsReason: changesAnything ? reason : undefined,
      shellIsUncertain: shebang && dialect !== setup.dialect,
      startedBy: { ...startedBy, dropsShebangOptions: drops },
    };
  }

  /** The programs that source a file, through the links among these. `below` holds the file and those that it leads to. */
  private async sourcingsOf(script: Script, approaches: readonly Approach[], below: string[]): Promise<Sourcing[]> {
    const sourcings: Sourcing[] = [];
    const pieces = new Map<string, Approach[]>();
    for (const approach of approaches) {
      const { how, path, piece } = approach.link;
      if (how === "sources" && !below.includes(path)) append(pieces, `${piece} ${path}`, approach);
    }
    for (const group of pieces.values()) {
      const [approach] = group as [Approach];
      const { path } = approach.link;
      const piece = (await this.read(path))[approach.link.piece];
      if (!piece) continue;
      const steps = group.map(({ link }) => ({ path, start: link.start, loads: script }));
      for (const { route, ...caller } of await this.programsAround(piece, path, below)) {
        sourcings.push({ caller: { ...caller, route: [...route, ...steps] }, approach });
      }
    }
    // A library that nobody is seen to source knows no more about the options than this one does.
    const known = sourcings.filter(({ caller }) => caller.setup.kind !== "library");
    return known.length > 0 ? known : sourcings;
  }

  /** The piece itself as it is started, or the programs that source it. */
  private async programsAround(piece: ShellPiece, path: string, below: string[]): Promise<Caller[]> {
    const { script, setup } = piece;
    const text = this.project.texts.at(path);
    const onlyDefines =
      script.body.at(-1)?.type === "FunctionDefinition" && setup.kind === "program" && setup.dialect !== "bats";
    const alone: Caller = { script, setup: onlyDefines ? { ...setup, kind: "library" } : setup, route: [] };
    const isSettled =
      setup.kind === "program" &&
      !onlyDefines &&
      text &&
      habitsOf(text).includes("errexit") &&
      !shebangOptions(piece).errexit;
    if (isSettled || setup.kind.endsWith("task") || setup.dialect === "bats" || below.length > MAX_BETWEEN)
      return [alone];

    const approaches = (await this.search.approachesTo(path)).filter(
      ({ link }) => !link.isVague || setup.kind === "library",
    );
    const sourcings = await this.sourcingsOf(script, approaches, [...below, path]);
    const executed = [...this.executions(piece, approaches).values()].map((each) => ({
      script,
      setup: each,
      route: [],
    }));
    const callers = [...sourcings.map(({ caller }) => caller), ...executed];
    return callers.length > 0 ? callers.slice(0, MAX_PROGRAMS_FOR_A_LIBRARY) : [alone];
  }

  /** Callers that seem to set the same options share one analysis. */
  private grouped({ script, setup }: ShellPiece, sourcings: readonly Sourcing[]): Start[] {
    const groups = new Map<string, Sourcing[]>();
    for (const sourcing of sourcings) {
      const { script: program, setup: its } = sourcing.caller;
      const text = its.kind.endsWith("task") ? undefined : this.project.texts.at(program.path ?? "");
      const habits = text ? habitsOf(text) : program.text.match(/\bset -.*/g)?.join();
      append(groups, `${keyOf(its.dialect, its.options)} ${its.kind} ${habits}`, sourcing);
    }
    const dialectOf = ({ caller }: Sourcing): Dialect =>
      this.keepsDialect ? setup.dialect : caller.setup.dialect === "bats" ? "bash" : caller.setup.dialect;
    const dialects = new Set([...sourcings.map(dialectOf), ...(readShebang(script.text) ? [setup.dialect] : [])]);
    return [...groups.values()].map((group) => {
      const [first] = group as [Sourcing];
      const startedBy = this.starterOf(first.approach);
      const program = this.project.nameFor(first.caller.script.path ?? "");
      const reason =
        program === startedBy.name
          ? `${program} sources this file`
          : `${program} sources this file through ${startedBy.name}`;
      const dialect = dialectOf(first);
      return {
        setup: {
          ...setup,
          kind: "library",
          dialect,
          optionsReason: reason,
          // A repair for bash could break the file for a caller in a lesser shell.
          shellIsUncertain: dialects.size > 1 && !isPlainShell(dialect),
          startedBy,
        },
        callers: group.map(({ caller }) =>
          this.keepsDialect ? { ...caller, setup: { ...caller.setup, dialect } } : caller,
        ),
      };
    });
  }
}

/** The distinct ways in which the project runs a script. */
export async function startsOf(
  piece: ShellPiece,
  file: string,
  project: Project,
  { read, keepsDialect }: { read: PieceReader; keepsDialect: boolean },
): Promise<Starts> {
  const finder = new StartFinder(project, project.tree.canonical(file) ?? file, read, keepsDialect);
  return {
    starts: piece.setup.dialect === "bats" ? [] : await finder.startsOf(piece),
    consulted: finder.search.consulted,
  };
}
