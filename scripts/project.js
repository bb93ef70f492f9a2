import { rmSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

export const root = path.resolve(fileURLToPath(new URL("..", import.meta.url)));
export const dist = path.join(root, "dist");

export const FOR_NODE = { absWorkingDir: root, bundle: true, platform: "node", target: "node20" };
export const MODULE = { ...FOR_NODE, format: "esm", packages: "external" };

/** Imports a TypeScript file of the project. */
export async function importSource(entry) {
  const outfile = path.join(dist, `tool-${process.pid}`, `${path.parse(entry).name}.js`);
  await build({ ...MODULE, entryPoints: [entry], outfile });
  try {
    return await import(pathToFileURL(outfile));
  } finally {
    rmSync(path.dirname(outfile), { recursive: true });
  }
}
