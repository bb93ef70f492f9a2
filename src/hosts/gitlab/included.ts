import path from "node:path";
import { defineHost } from "../collector.js";
import type { HostFile } from "../host.js";
import { foldersUpFrom, matchesGlob } from "../paths.js";
import { readYaml } from "../yaml/document.js";
import { readPipeline } from "./index.js";
import { includesOf, MAIN_FILE, MAX_INCLUDES, type Place } from "./local-files.js";

const FOLDERS_UP = 6;
const COMPONENT = /(^|[\\/])templates[\\/]([^\\/]+|[^\\/]+[\\/]template)\.yml$/;

/** Follows the includes and child pipelines of the project at `top` until one names the file. */
function placeIn(top: string, file: HostFile): Place | undefined {
  const entries = new Map([[MAIN_FILE, MAIN_FILE]]);
  for (const [name, entry] of entries) {
    if (matchesGlob(path.join(top, name), file.path)) return { top, entry };
    const text = entries.size > MAX_INCLUDES ? undefined : file.readFile(path.join(top, name));
    if (!text?.includes("include")) continue;
    const { root } = readYaml(text);
    for (const included of includesOf(root)) if (!entries.has(included)) entries.set(included, entry);
    // A child pipeline has none of its parent's defaults.
    const children = [...root.entries().values()].flatMap((job) => includesOf(job.get("trigger")));
    for (const child of children) if (!entries.has(child)) entries.set(child, child);
  }
  return undefined;
}

/** A file of any name is GitLab's when a pipeline above it includes it, or when it is laid out as a component. */
export const host = defineHost((out, file) => {
  const folder = path.dirname(file.path);
  for (const top of foldersUpFrom(folder, FOLDERS_UP)) {
    const place = placeIn(top, file);
    if (place) return readPipeline(out, file, place);
  }
  const isComponent = COMPONENT.test(file.path) && /^spec:\s+inputs:[^]*^---/m.test(out.source.text);
  return isComponent && readPipeline(out, file, { top: folder, entry: path.basename(file.path) });
});
