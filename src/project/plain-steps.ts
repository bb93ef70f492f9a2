import { dialectOfProgram } from "../syntax/dialect.js";
import { isMakefile } from "./files.js";
import type { Link } from "./links.js";
import type { Mention } from "./mentions.js";
import { nameOf } from "./paths.js";

// Loading the YAML parser and reading a workflow costs more than checking a script. Most steps that run one are so plain
// that their line says it all, and most other mentions plainly stand in no step.

const MAY_TOLERATE = /continue-on-error|\bshell:|set \+\w*e|^\.(IGNORE|ONESHELL)\b|\bSHELL(OPTS)?\b/m;
const COMMAND = /^(?:(?:(?:\/usr)?\/bin\/)?((?:ba)?sh) +)?$/;
const ARGUMENTS = /^( [^\n|;&\\`<]*)?$/;

function isWorkflow(path: string): boolean {
  return /[/\\]\.github[/\\]workflows[/\\][^/\\]+$/.test(path);
}

/** The key of the nearest line above that is indented less. */
function keyAbove(text: string, lineStart: number, indent: number): string | undefined {
  const lines = text.slice(Math.max(0, lineStart - 2000), lineStart).split("\n");
  return lines.findLast((line) => /\S/.test(line) && line.search(/\S/) < indent)?.trim();
}

/** What stands between the start of the shell text and the path. Null where the line holds no shell; undefined in doubt. */
function commandBefore({ path, caller: { text }, before, lineStart }: Mention): string | null | undefined {
  if (text[lineStart - 1] !== "\n" || text[lineStart - 2] === "\\") return undefined;
  if (isMakefile(nameOf(path))) {
    if (before.startsWith("\t")) return before.replace(/^\t@?/, "");
    return /^[^\s=;]+:[^=;]*$/.test(before) ? null : undefined;
  }
  if (/^(COPY|ADD|ENTRYPOINT|CMD) /.test(before)) return null;
  if (!isWorkflow(path)) return undefined;
  if (/^ *- ["']?$/.test(before)) return null;
  const step = /^ *(?:- )?run: +(.*)/.exec(before)?.[1];
  if (step !== undefined) return step;
  const indent = before.search(/\S|$/);
  const isInScript = /^(- )?run: \|-?$/.test(keyAbove(text, lineStart, indent) ?? "");
  return isInScript && !text.includes("<<") ? before.slice(indent) : undefined;
}

/** The link that a mention in a host file is, or null if it is none. Undefined where only a parse can tell. */
export function plainStep(mention: Mention, file: string): Link | null | undefined {
  const { path, caller, before, lineStart, request } = mention;
  const command = commandBefore(mention);
  if (command === null) return null;
  const match = command === undefined || request.anchor !== "none" ? null : COMMAND.exec(command);
  const end = lineStart + before.length + request.path.length;
  const lineEnd = caller.text.indexOf("\n", end);
  if (!match || lineEnd < 0 || !ARGUMENTS.test(caller.text.slice(end, lineEnd)) || MAY_TOLERATE.test(caller.text))
    return undefined;

  const name = match[1];
  const dialect = name && dialectOfProgram(name);
  const line = caller.text.slice(0, lineStart).split("\n").length;
  return {
    how: "executes",
    path,
    piece: 0,
    start: 0,
    place: { line, column: before.length - match[0].length + 1, endLine: line, endColumn: end - lineStart + 1 },
    targets: new Set([file]),
    isVague: false,
    takesArgument: false,
    operands: new Set(),
    shell: dialect ? { name, dialect, changes: {} } : undefined,
    statusMatters: true,
  };
}
