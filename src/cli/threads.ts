import { setImmediate } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { ConfigResolver } from "../config/resolver.js";
import { causeOf, errorCode } from "../files/user-error.js";
import { refused } from "../linter/report.js";
import { type Job, lintTarget, type TargetReport } from "./job.js";
import { WORKER_ARGUMENT } from "./worker-argument.js";

/** Threads claim files from one shared counter, so none waits for another to hand out work. */
interface Queue {
  job: Job;
  /** Indexes of the targets, the largest first. */
  order: number[];
  next: Int32Array;
  /** For each target, the number of the thread that took it. */
  takenBy: Int32Array;
}

interface Done {
  index: number;
  report: TargetReport;
}

export interface ThreadOptions {
  /** This thread included. */
  threads: number;
  /** A script that calls `serve`. */
  workerScript: string | URL;
  onProgress?: (done: number) => void;
}

/** The reports are in the order of the targets. A worker that dies costs only the file that it held. */
export async function runInThreads(job: Job, configs: ConfigResolver, options: ThreadOptions): Promise<TargetReport[]> {
  const { targets } = job;
  const order = [...targets.keys()].sort((a, b) => targets[b]!.size - targets[a]!.size);
  const queue: Queue = { job, order, next: sharedIntegers(1), takenBy: sharedIntegers(targets.length) };
  const reports = new Map<number, TargetReport>();
  const record = ({ index, report }: Done): void => {
    reports.set(index, report);
    options.onProgress?.(reports.size);
  };

  const deaths = new Map<number, string>();
  const exits = Array.from({ length: options.threads - 1 }, (_, i) => {
    const thread = i + 1;
    const worker = new Worker(options.workerScript, { argv: [WORKER_ARGUMENT], workerData: { queue, thread } });
    worker.on("message", record).on("error", (error) => deaths.set(thread, describeDeath(error)));
    return new Promise((resolve) => worker.on("exit", resolve));
  });
  for await (const done of work(queue, 0, configs)) {
    record(done);
    await setImmediate();
  }
  await Promise.all(exits);
  return targets.map(
    ({ path }, index) =>
      reports.get(index) ?? refused(path, deaths.get(queue.takenBy[index]!) ?? "internal error: its worker stopped"),
  );
}

/** A worker's whole life. */
export async function serve(): Promise<void> {
  const { queue, thread } = workerData as { queue: Queue; thread: number };
  for await (const done of work(queue, thread, new ConfigResolver(queue.job.settings))) parentPort!.postMessage(done);
}

async function* work(
  { job, order, next, takenBy }: Queue,
  thread: number,
  configs: ConfigResolver,
): AsyncGenerator<Done> {
  for (let index; (index = order[Atomics.add(next, 0, 1)]) !== undefined;) {
    Atomics.store(takenBy, index, thread);
    yield { index, report: await lintTarget(job.targets[index]!, job, configs) };
  }
}

function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

function describeDeath(error: unknown): string {
  return errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY" ? "it ran out of memory" : `internal error: ${causeOf(error)}`;
}
