import { isTask, programOf, visitNear } from "../../flow/queries/behaviour.js";
import { PREPARES } from "../../commands/command-table.js";
import { Cause, type Flow, type Outcome, type Visit } from "../../flow/facts.js";
import { culpritOf, failureOf, fatalAt, findUse, hasCause } from "../../flow/queries/fate.js";
import { commandLine, type Invocation, sketch } from "../../commands/invocation.js";
import type { Command, Node } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { findNode, statementOf, statementsAfter } from "./tree.js";

const MAX_STATEMENTS = 8;

/** Commands that put a file or a program in place. */
const SUPPLIES =
  /^(curl|wget|tar|unzip|cp|make|npm pack)\b|^(apk|apt|apt-get|yum|dnf|zypper|brew|pip3?|npm|gem|go|cargo)( -\S+)* (add|install)\b/;
/** Commands whose arguments do not name the files that they leave. */
const MAKES_FILES = /^(tar|unzip|npm pack)\b/;
/** Commands that fail when the file that they are given is missing. */
const NEEDS_FILE = /^(cp|mv|install|chmod|tar|unzip|cd|dpkg|rpm|sha\d+sum|md5sum)$/;
/** Commands that also fail when it holds something else than expected. */
const READS_FILE = /^(tar|unzip|dpkg|rpm|sha\d+sum|jq|(ba)?sh|source|\.|python3?|go|kubectl)$/;
const COMMON_WORDS =
  /^(https?|com|org|www|github|githubusercontent|raw|get|main|master|scripts?|setup|releases|download|latest|usr|local|bin|tmp|opt|etc|lib|share|add|install|tar|tgz|zip|sh|make|test)$/;

/** The programs that run in a stretch of text, outside substitutions and function bodies. */
function visitsIn(nodes: readonly Node[], near: Visit, flow: Flow): Visit[] {
  const visits: Visit[] = [];
  for (const root of nodes) {
    walk(root, (node) => {
      const visit = node.type === "Simple" ? visitNear(near, node, flow) : undefined;
      if (visit && programOf(visit)) visits.push(visit);
      return node.type !== "FunctionDefinition" && node.type !== "Word";
    });
  }
  return visits;
}

/** The programs that run soon after a command, also past the end of the `if` or group around it. */
export function programsAfter(visit: Visit, flow: Flow): Visit[] {
  const later: Command[] = [];
  let node: Node | undefined = visit.node;
  for (; node && node.type !== "FunctionDefinition" && later.length < MAX_STATEMENTS; node = node.parent) {
    const { parent, end } = node;
    if (parent?.type === "AndOr")
      later.push(...parent.operands.filter(({ start }) => start >= end).slice(0, MAX_STATEMENTS));
    else later.push(...statementsAfter(node, MAX_STATEMENTS));
  }
  return visitsIn(later, visit, flow);
}

/** Diagnostics before an `exit 1`: whatever becomes of their failure, the run ends badly. */
export function failsAnyway(visit: Visit, flow: Flow): boolean {
  for (let node: Node | undefined = visit.node; node && node.type !== "FunctionDefinition"; node = node.parent) {
    if (/^(For|While|Subshell|Word)$/.test(node.type) || node.parent?.type === "AndOr") return false;
    for (const later of statementsAfter(node, MAX_STATEMENTS)) {
      const departure = visitNear(visit, later, flow)?.departure;
      if (departure) return departure.keyword === "exit" && Boolean(departure.code);
      if (findNode(later, mayLeave)) return false;
    }
  }
  return false;
}

function mayLeave(node: Node): boolean {
  return node.type === "Simple" && /^(exit|return|exec)$/.test(node.words[0]?.literal ?? "");
}

/** Whether one of the next steps or recipe lines runs, unpacks or compiles a file of that name. */
export function isUsedInSequel(name: string, { setup }: Flow): boolean {
  return (setup.sequel ?? "").split(/[\n;&|]/).some((command) => {
    const [program = "", ...args] = command
      .replace(/^[\s\\]*(sudo )?/, "")
      .replace(/["']/g, "")
      .split(/\s+/);
    const isIt = (word: string): boolean => word.split("/").at(-1) === name;
    return isIt(program) || (READS_FILE.test(program) && args.some(isIt));
  });
}

function namesIn(text: string): string[] {
  const fileNames = text.split(" ").map((word) => (word.startsWith("-") ? "" : word.slice(word.lastIndexOf("/") + 1)));
  return fileNames.flatMap((name) => name.match(/^[a-z][a-z\d]+/i) ?? []).filter((name) => !COMMON_WORDS.test(name));
}

function failsTheRun(visit: Visit): boolean {
  const failure = failureOf(visit);
  return failure !== undefined && (fatalAt(failure) !== undefined || findUse([failure], "result", "or") !== undefined);
}

/** `export V=$(curl ...); wget "$url/$V"`: the very next program chokes on an empty value, and its failure counts. */
export function isFedToWork(name: string, visit: Visit, flow: Flow): boolean {
  const next = programsAfter(visit, flow).find(({ invocation }) => invocation?.role !== "message");
  const uses = (node: Node): boolean => node.type === "Parameter" && node.name === name;
  const isInArgument = next?.invocation?.known === true && next.invocation.args.some((word) => findNode(word, uses));
  return isInArgument && hasCause(failureOf(next), Cause.work | Cause.preparation) && failsTheRun(next);
}

/** `apk add git; git config ...`: a command soon after needs what this one supplies, and its failure counts. */
export function isNeededLater(visit: Visit, flow: Flow): boolean {
  const { node } = visit;
  const lines = visitsIn([node], visit, flow).map(({ invocation }) => commandLine(invocation as Invocation));
  const supplies = lines.filter((line) => SUPPLIES.test(line));
  if (supplies.length === 0 && node.type !== "AndOr") return false;
  const runsInstaller = node.type === "Pipeline" && /^((ba)?sh|python3?)\b/.test(lines.at(-1) ?? "");
  const operands = supplies.map((line) => line.replace(/^\S+/, "")).join("");
  const names = new Set(namesIn(runsInstaller ? operands.replace(/[/._-]/g, " ") : operands));
  const files = operands.split(" ").flatMap((word) => /[\w-]+\.\w+$/.exec(word) ?? []);
  if (/^(curl|wget) /.test(lines[0] ?? "") && files.some((file) => isUsedInSequel(file, flow))) return true;
  if (runsInstaller && namesIn((flow.setup.sequel ?? "").replace(/[\s/._$-]/g, " ")).some((name) => names.has(name)))
    return true;
  const makesFiles = runsInstaller || supplies.some((line) => MAKES_FILES.test(line));
  const builds = node.type === "AndOr" && supplies.some((line) => line.startsWith("make"));
  // `./configure && make; make check`
  const tool = node.type === "AndOr" ? /^(make|ninja|docker)\b/.exec(lines.at(-1) ?? "")?.[0] : undefined;
  return programsAfter(visit, flow).some((later) => {
    const { word, name, args } = later.invocation as Invocation;
    const used = [word, ...(NEEDS_FILE.test(name ?? "") ? args : [])].map(sketch).join(" ");
    const usesProduct = (makesFiles || builds) && (sketch(word).includes("/") || name === (builds ? "cp" : "cd"));
    const usesSameTool =
      tool !== undefined &&
      name === tool &&
      /^(\S*configure|autoreconf|\S*(boot|bootstrap|autogen)\.sh|cmake|meson|docker (pull|build))\b/.test(
        lines[0] ?? "",
      );
    return (usesProduct || usesSameTool || namesIn(used).some((each) => names.has(each))) && failsTheRun(later);
  });
}

/** `apt-get install libx-dev; pecl install x`: in a build step, what is prepared serves the work that comes next. */
export function preparesLaterWork(failure: Outcome, flow: Flow): boolean {
  const { invocation } = culpritOf(failure);
  if (!isTask(flow) || !invocation || !PREPARES.test(commandLine(invocation))) return false;
  const statement = visitNear(failure.visit, statementOf(failure.visit.node), flow) ?? failure.visit;
  return programsAfter(statement, flow).some(
    (later) =>
      later.invocation?.name !== invocation.name &&
      hasCause(failureOf(later), Cause.work | Cause.answer) &&
      failsTheRun(later),
  );
}
