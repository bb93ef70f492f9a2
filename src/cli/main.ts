#!/usr/bin/env node
// Compiling the parser takes longer than checking a small script, so this only loads the bundle through a code cache.
import { readFileSync } from "node:fs";
import path from "node:path";
import { isInside } from "../files/paths.js";
import { causeOf } from "../files/user-error.js";
import { compile, saveCache } from "./code-cache.js";
import type * as Program from "./program.js";
import { WORKER_ARGUMENT } from "./worker-argument.js";

/** A hash of the bundle, set by the build. V8 itself tells sources apart only by their length. */
declare const BUNDLE_HASH: string;

function userCacheFolder(): string | undefined {
  const { EXITLINT_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  if (EXITLINT_CACHE_DIR !== undefined) return EXITLINT_CACHE_DIR || undefined;
  const base = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, ".cache"));
  if (!base || !path.isAbsolute(base)) return undefined;
  // Containers often mount the project as the home folder.
  return isInside(process.cwd(), base) ? undefined : path.join(base, "exitlint");
}

async function start(args: string[]): Promise<void> {
  const bundle = path.join(__dirname, "bundle.js");
  const cacheName = `exitlint-${BUNDLE_HASH}-${process.version}-${process.platform}-${process.arch}.cache`;
  const cacheFiles = [__dirname, userCacheFolder()].flatMap((folder) => (folder ? [path.join(folder, cacheName)] : []));
  const { script, fromCache } = compile(readFileSync(bundle, "latin1"), bundle, cacheFiles);
  const program = (script.runInThisContext() as (load: NodeJS.Require, file: string) => typeof Program)(
    require,
    bundle,
  );
  if (args[0] === WORKER_ARGUMENT) return program.serveAsWorker();
  await program.main(args);
  if (!fromCache && cacheFiles[1]) await saveCache(cacheFiles[1], script, program.warmUp);
}

start(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`exitlint: cannot start: ${causeOf(error)}`);
  process.exitCode = 2;
});
