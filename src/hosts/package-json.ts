import path from "node:path";
import { findNodeAtLocation, parse, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { defineHost } from "./collector.js";
import type { HostFile } from "./host.js";
import { foldersUpFrom, matchesGlob } from "./paths.js";
import { jsonString } from "./quoted-text.js";
import { interpreterOf } from "./shell.js";

// JSON has no comments, so people write them as scripts.
const COMMENT_KEY = /^\W*$|^(\/\/|#)|comment/i;
// A person watches these and ends them, so nothing takes their status.
const RUNS_UNTIL_STOPPED = /^((start|serve):)?(dev|watch)($|:)/;
const MAX_WORKSPACE_DEPTH = 4;
const YARN_WITH_OWN_SHELL = /^"yarn@(?!1\.)/;

/** The folder whose settings count, with its manifest: the root of the workspace that has this package, or its own. */
function projectOf(file: HostFile): { folder: string; manifest: unknown } {
  const own = path.dirname(file.path);
  for (const folder of foldersUpFrom(own, MAX_WORKSPACE_DEPTH).slice(1)) {
    const manifest: unknown = parse(file.readFile(path.join(folder, "package.json")) ?? "");
    const workspaces = field(manifest, "workspaces");
    const globs = [field(workspaces, "packages") ?? workspaces].flat().filter((glob) => typeof glob === "string");
    const isMember = globs.some((glob) => matchesGlob(path.join(folder, glob, "package.json"), file.path));
    if (isMember || file.readFile(path.join(folder, "pnpm-workspace.yaml")) !== undefined) return { folder, manifest };
  }
  return { folder: own, manifest: parse(file.text) };
}

function field(value: unknown, name: string): unknown {
  return (value as Record<string, unknown> | null | undefined)?.[name];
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

  const { folder, manifest } = projectOf(file);
  const npmrc = file.readFile(path.join(folder, ".npmrc")) ?? "";
  const named = /^[ \t]*script-shell[ \t]*=(.+)/m.exec(npmrc)?.[1]?.trim();
  const shell = interpreterOf(named ?? "sh", `npm runs this script with \`${named ?? "sh"} -c\``);
  // Yarn 2 and later interpret scripts themselves, without `set`.
  const readOnly = YARN_WITH_OWN_SHELL.test(JSON.stringify(field(manifest, "packageManager") ?? ""));
  for (const { children: [key, value] = [] } of scripts.children ?? []) {
    if (value?.type !== "string" || COMMENT_KEY.test(String(key?.value))) continue;
    const mapped = jsonString(out.source, { start: value.offset, end: value.offset + value.length });
    out.add(
      { mapped, holes: [] },
      {
        shell,
        noun: "script",
        maybeWindows: named === undefined,
        readOnly,
        tolerated: RUNS_UNTIL_STOPPED.test(String(key?.value)),
      },
    );
  }
  return true;
});
