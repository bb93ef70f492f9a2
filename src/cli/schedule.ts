import type { ConfigResolver } from "../config/resolver.js";
import type { Snapshot } from "../files/snapshot.js";
import { withTunedEngine } from "./engine.js";
import { type Job, runInTurn, type TargetReport } from "./job.js";
import { startProgress } from "./progress.js";

const BYTES_WORTH_TUNING = 100_000;

// A thread must load the parser and warm up before it is of use. Below this share of the text it only costs.
const BYTES_PER_THREAD = 1_500_000;

// V8 compiles and collects garbage beside each thread, which keeps most of a second core busy.
const CORES_PER_THREAD = 2;
const MAX_DEFAULT_THREADS = 8;

/** Runs a job in the way that suits its size. `jobs` is the most threads that the user allows. A snapshot takes one. */
export async function runJob(
  job: Job,
  configs: ConfigResolver,
  jobs: number | undefined,
  snapshot?: Snapshot,
): Promise<TargetReport[]> {
  const bytes = job.targets.reduce((sum, { size }) => sum + size, 0);
  const worthwhile = Math.min(job.targets.length, Math.floor(bytes / BYTES_PER_THREAD));
  const threads = worthwhile > 1 && !snapshot ? Math.min(worthwhile, jobs ?? (await defaultThreads())) : 1;
  const progress = startProgress(job.targets.length);
  const onProgress = (done: number): void => progress.update(done);
  const run = async (): Promise<TargetReport[]> => {
    if (threads <= 1) return runInTurn(job, configs, onProgress, { snapshot });
    const { runInThreads } = await import("./threads.js");
    return runInThreads(job, configs, { threads, workerScript: new URL("main.js", import.meta.url), onProgress });
  };
  try {
    return await (bytes < BYTES_WORTH_TUNING ? run() : withTunedEngine(run));
  } finally {
    progress.finish();
  }
}

async function defaultThreads(): Promise<number> {
  const { availableParallelism } = await import("node:os");
  return Math.min(MAX_DEFAULT_THREADS, Math.floor(availableParallelism() / CORES_PER_THREAD));
}
