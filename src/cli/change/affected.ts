import { lstatSync, realpathSync } from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import picomatch from "picomatch";
import { CONFIG_FILE_NAMES } from "../../config/config-file.js";
import type { ResolvedConfig } from "../../config/resolver.js";
import type { Change } from "../../files/git/change.js";
import { isInside } from "../../files/paths.js";
import { existsIn, type Snapshot } from "../../files/snapshot.js";
import type { LintArguments } from "../arguments.js";
import { baseOfGlob, kindOfPattern } from "../discovery.js";
import { type Discovery, Targets } from "../targets.js";
import { dependentsOf } from "./dependents.js";
import type { Side } from "./side.js";

/**
 * The files under the command line's paths whose findings the change can have altered. `edited` holds all whose own
 * text or config changed, and `affected` also those that depend on them.
 */
export async function affectedTargets(
  change: Change,
  before: Side,
  after: Side,
  { paths, settings: { cwd, config }, ignoreUnknown }: LintArguments,
): Promise<Discovery & { edited: Set<string>; affected: Set<string> }> {
  const named = typeof config === "string" ? path.resolve(cwd, config) : undefined;
  const edited = new Set([...change.paths, ...(await reconfigured(change, before, after, named))]);
  const affected = new Set([...edited, ...(await dependentsOf(change, before, after))]);
  const files = [...affected].filter((file) => isRegularFile(file, after.snapshot));
  const targets = new Targets(cwd, after.configs, after.snapshot);
  for (const pattern of new Set(paths)) {
    const given = path.resolve(cwd, pattern);
    const kind = after.snapshot?.differences.get(given) ? "file" : kindOfPattern(pattern, given);
    const place = realPath(given);
    if (typeof kind === "object") targets.problems.push(kind);
    else if (kind === "glob") {
      const matches = picomatch(pattern.replaceAll(path.sep, "/"), { dot: true });
      const nameOf = (file: string): string => (path.isAbsolute(pattern) ? file : path.relative(cwd, file));
      for (const file of files) if (matches(nameOf(file))) targets.addFound(file, baseOfGlob(pattern, cwd));
    } else if (!isInside(change.root, place) && !isInside(place, change.root)) {
      targets.problems.push({ path: given, cause: "not checked: it is outside this git repository" });
    } else if (kind === "folder") {
      for (const file of files) if (isInside(place, file)) targets.addFound(file, place);
    } else if (affected.has(place)) {
      if (ignoreUnknown) targets.addFound(place, cwd);
      else targets.addNamed(place);
    }
  }
  return { ...targets.finish(), edited, affected };
}

/** The files for which a changed config now says something else. */
async function reconfigured(change: Change, before: Side, after: Side, named: string | undefined): Promise<string[]> {
  const configs = change.paths.filter((file) =>
    named ? file === named : CONFIG_FILE_NAMES.includes(path.basename(file)),
  );
  const folders = configs
    .filter((file) => path.basename(file) !== "package.json" || [before, after].some((side) => holdsConfig(file, side)))
    .map((file) => (named ? change.root : path.dirname(file)))
    .filter((folder) => existsIn(undefined, folder));
  if (folders.length === 0) return [];
  const { listFolder } = await import("../../files/listing.js");
  const files = [
    ...folders.flatMap((folder) => listFolder(folder).files),
    ...(after.snapshot?.differences.keys() ?? []),
  ];
  const decisive = (config: ResolvedConfig): object => ({ ...config, failOn: undefined });
  return files.filter((file) => !isDeepStrictEqual(decisive(before.configOf(file)), decisive(after.configOf(file))));
}

function holdsConfig(file: string, side: Side): boolean {
  return side.linesOf(file)?.text.includes('"exitlint"') ?? false;
}

function isRegularFile(file: string, snapshot: Snapshot | undefined): boolean {
  try {
    // Node cannot find a name that is not UTF-8, and the attempt to check it will say so.
    return snapshot?.differences.get(file) ?? (file.includes("\ufffd") || lstatSync(file).isFile());
  } catch {
    return false;
  }
}

function realPath(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}
