import path from "node:path";
import { findNodeAtLocation, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { defineHost } from "./collector.js";
import type { HostFile } from "./host.js";
import { jsonString } from "./quoted-text.js";
import { type Interpreter, interpreterOf } from "./shell.js";

// JSON has no comments, so people write them as scripts.
const COMMENT_KEY = /^\W*$|^(\/\/|#)|comment/i;
// A person watches these and ends them, so nothing takes their status.
const RUNS_UNTIL_STOPPED = /^((start|serve):)?(dev|watch)($|:)/;
const YARN_WITH_OWN_SHELL = /^yarn@(?!1\.)/;

function scriptShell(file: HostFile): Interpreter {
  const npmrc = file.readFile(path.join(path.dirname(file.path), ".npmrc")) ?? "";
  const program = /^[ \t]*script-shell[ \t]*=(.+)/m.exec(npmrc)?.[1]?.trim() ?? "sh";
  return interpreterOf(program, `npm runs this script with \`${program} -c\``);
}

export const host = defineHost((out, file) => {
  const errors: ParseError[] = [];
  const root = parseTree(out.source.text, errors, { disallowComments: true });
  const [broken] = errors;
  if (broken) {
    const cause = printParseErrorCode(broken.error).replace(/(?<=.)[A-Z]/g, " $&");
    out.problem({ start: broken.offset, end: broken.offset + broken.length }, `Invalid JSON: ${cause.toLowerCase()}.`);
    return true;
  }
  const scripts = root && findNodeAtLocation(root, ["scripts"]);
  if (!root || scripts?.type !== "object") return false;

  const shell = scriptShell(file);
  // Yarn 2 and later interpret scripts themselves, without `set`.
  const readOnly = YARN_WITH_OWN_SHELL.test(String(findNodeAtLocation(root, ["packageManager"])?.value));
  for (const { children: [key, value] = [] } of scripts.children ?? []) {
    if (value?.type !== "string" || COMMENT_KEY.test(String(key?.value))) continue;
    const mapped = jsonString(out.source, { start: value.offset, end: value.offset + value.length });
    out.add(
      { mapped, holes: [] },
      { shell, noun: "script", maybeWindows: true, readOnly, tolerated: RUNS_UNTIL_STOPPED.test(String(key?.value)) },
    );
  }
  return true;
});
