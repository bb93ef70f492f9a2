#!/usr/bin/env node
// Compiling the parser takes longer than checking a small script, so this only loads the program through a code cache.
import path from "node:path";
import { isInside } from "../files/paths.js";
import { causeOf } from "../files/user-error.js";
import { type Build, Loader } from "./loader.js";
import type * as Program from "./program.js";
import { WORKER_ARGUMENT } from "./worker-argument.js";

declare const BUILD: Build;

function userCacheFolder(): string | undefined {
  const { EXITLINT_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  if (EXITLINT_CACHE_DIR !== undefined) return EXITLINT_CACHE_DIR || undefined;
  const base = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, ".cache"));
  if (!base || !path.isAbsolute(base)) return undefined;
  // Containers often mount the project as the home folder.
  return isInside(process.cwd(), base) ? undefined : path.join(base, "exitlint");
}

async function start(args: string[]): Promise<void> {
  const loader = new Loader(__filename, BUILD, userCacheFolder());
  const program = loader.require("program") as typeof Program;
  if (args[0] === WORKER_ARGUMENT) return program.serveAsWorker();
  await program.main(args);
  await loader.saveCachesUnlessUsed("program", program.warmUp);
}

start(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`exitlint: cannot start: ${causeOf(error)}`);
  process.exitCode = 2;
});
