import type { Span } from "../../syntax/tree.js";
import type { Collector, HostRepair } from "../collector.js";
import type { MappedText } from "../mapped-text.js";
import { type Interpreter, interpreterOf } from "../shell.js";
import type { Quoting } from "../strings/quoting.js";
import { showsCode, StringReader } from "../strings/reader.js";
import { addScript, shellOfArguments } from "../strings/scripts.js";
import { type Code, descendants, scopeOf } from "./code.js";
import { Names } from "./names.js";
import { type Delivery, fateOf } from "./status.js";
import { Texts } from "./texts.js";

const FALSE = /^(false|False|None|nil|null|undefined|0)$/;
const MAX_WRAPPER_DEPTH = 3;

/** A call, as a language's table of functions sees it. */
export class Call {
  /** The callee behind imports and aliases. */
  readonly name: string;
  readonly args: Code[];
  private readonly options: Code[];

  constructor(
    readonly code: Code,
    readonly names: Names,
    readonly texts: Texts,
  ) {
    const [callee, ...all] = code.children as [Code, ...Code[]];
    this.name = names.qualify(callee);
    const objects = all.map((each) => names.resolve(each));
    this.args = all.filter((_, at) => objects[at]!.kind !== "object");
    this.options = objects.flatMap(({ kind, children }) => (kind === "object" ? children : []));
  }

  option(name: string): Code | undefined {
    return this.options.findLast((entry) => entry.kind === "entry" && entry.name === name)?.children[0];
  }

  /** Whether an option is given, and is not plainly false. */
  mayHave(name: string): boolean {
    const value = this.option(name);
    return value !== undefined && !FALSE.test(this.names.textOf(this.names.resolve(value)));
  }

  /** `sh -c`, unless the option names another shell. */
  shellFrom(option?: string): Interpreter {
    const value = option && this.mayHave(option) ? this.names.resolve(this.option(option)!) : undefined;
    const written = value && this.names.textOf(value);
    const reason = (program: string): string =>
      `\`${this.name.replace(/^.*\./, "")}\` runs this with \`${program} -c\``;
    if (!value || written === "true") return interpreterOf("sh", reason("sh"));
    if (value.kind === "string" && value.children.length === 0) {
      const { text } = this.texts.of(value);
      return interpreterOf(text, reason(text));
    }
    if (/bash/i.test(written!)) return interpreterOf("bash", reason("bash"));
    return { dialect: "sh", options: {}, reason: reason("sh"), atLeast: true };
  }
}

/** What a call starts: a command in a shell, or a program with its arguments, which may turn out to be a shell. */
export type Launch = {
  status: Delivery;
  /** The host's own templates, which it fills in when it gets the string. */
  templates?: Quoting;
  noun?: string;
  job?: string;
  enablePipefail?: () => HostRepair | undefined;
} & (
  | { command: Code | undefined; more?: Code[]; shell: Interpreter | ((script: MappedText) => Interpreter) }
  | { argv: Code[] }
);

export type Launches = (call: Call) => Launch | undefined;

type ShellLaunch = Extract<Launch, { shell: unknown }>;

/** A function of the program that hands one of its parameters to a shell. */
interface Wrapper {
  launch: ShellLaunch;
  parameter: Code;
}

function inShell(launch: Launch | undefined, texts: Texts): ShellLaunch | undefined {
  if (!launch || !("argv" in launch)) return launch;
  const found = shellOfArguments(launch.argv.map((word) => texts.of(word).text));
  return found && { status: launch.status, command: launch.argv[found.script], shell: found.shell };
}

function throughWrapper(call: Call, wrappers: Map<string, Wrapper>): ShellLaunch | undefined {
  const wrapper = wrappers.get(call.name.replace(/^(self|this|cls)\./, ""));
  if (!wrapper || scopeOf(call.code) === wrapper.parameter.parent) return undefined;
  const { launch, parameter } = wrapper;
  const command = call.option(parameter.name) ?? call.args[parameter.parent!.children.indexOf(parameter)];
  const isWaived = (call.option("check") && !call.mayHave("check")) || call.mayHave("ignore_errors");
  return { ...launch, command, status: isWaived && launch.status === "checked" ? "ignored" : launch.status };
}

/** Adds the shell that a program's calls start. `guess` is asked about the calls that nothing else explains. */
export function readCalls(out: Collector, root: Code, launches: Launches, guess?: Launches): void {
  const names = new Names(root, out.source.text);
  const texts = new Texts(out.source, names, new StringReader());
  const calls = names.calls.map((code) => new Call(code, names, texts));
  const found = new Map<Call, ShellLaunch>();
  const wrappers = new Map<string, Wrapper>();

  const note = (call: Call, launch: ShellLaunch | undefined): void => {
    if (!launch?.command) return;
    found.set(call, launch);
    const parameter = names.resolve(launch.command);
    if (parameter.kind !== "parameter" || !parameter.parent?.name || launch.more?.length) return;
    const fate = fateOf(call.code, launch.status, names);
    const status = fate === "returned" ? launch.status : fate;
    wrappers.set(parameter.parent.name, { launch: { ...launch, status, enablePipefail: undefined }, parameter });
  };
  for (const call of calls) note(call, inShell(launches(call), texts));
  for (let depth = 0; depth < MAX_WRAPPER_DEPTH && wrappers.size > 0; depth++) {
    for (const call of calls) if (!found.has(call)) note(call, throughWrapper(call, wrappers));
  }
  for (const call of calls) if (guess && !found.has(call)) note(call, inShell(guess(call), texts));

  // A string that several calls run is checked once, for the first of them that looks at its status.
  const byString = new Map<Code, { call: Call; launch: ShellLaunch; isChecked: boolean; isShared: boolean }>();
  for (const call of calls) {
    const launch = found.get(call);
    if (!launch) continue;
    const fate = fateOf(call.code, launch.status, names);
    const isChecked = fate === "checked" || (fate === "returned" && launch.status === "value");
    const string = names.resolve(launch.command!);
    const earlier = byString.get(string);
    if (earlier && (earlier.isChecked || !isChecked)) earlier.isShared = true;
    else byString.set(string, { call, launch, isChecked, isShared: earlier !== undefined });
  }

  const taken = new Set<number>();
  for (const [string, { call, launch, isChecked, isShared }] of byString) {
    const whole = launch.more?.length ? texts.joined([string, ...launch.more], " ") : texts.of(string);
    const script = launch.templates ? texts.strings.decode(whole, launch.templates) : whole;
    const { start } = script.toFileSpan({ start: 0, end: 1 });
    // One format may be filled in for several calls.
    if (!showsCode(script) || taken.has(start)) continue;
    taken.add(start);
    if (descendants(string).some(({ kind }) => kind === "broken")) {
      out.skip(string, "the code around it does not parse");
      continue;
    }
    addScript(out, texts.strings, script, {
      shell: typeof launch.shell === "function" ? launch.shell(script) : launch.shell,
      noun: launch.noun ?? "command",
      job: launch.job ?? `function at ${scopeOf(call.code).start}`,
      tolerated: !isChecked,
      readOnly: isShared,
      enablePipefail: isShared ? undefined : launch.enablePipefail,
    });
  }
}

/** A program is listed among the checked files only if it has shell in it. */
export function foundShell({ extraction: { snippets, skipped } }: Collector): boolean {
  return snippets.length + skipped.length > 0;
}

/** Adds comments of both the `//` and the block form. */
export function addSlashComments(out: Collector, comments: readonly Span[]): void {
  for (const { start, end } of comments) {
    const marker = out.source.text.slice(start, start + 2);
    out.comment({ start, end: marker === "/*" ? Math.max(start + 2, end - 2) : end }, marker);
  }
}
