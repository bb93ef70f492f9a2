/** Tells the entry point that it runs in a worker. No command line can hold it, and it spares loading node:worker_threads. */
export const WORKER_ARGUMENT = "\0worker";
