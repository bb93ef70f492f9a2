const FLAGS = [
  // Inlining the parser's huge functions costs more than it gains in a run of seconds.
  { tuned: "--no-turbo-inlining", usual: "--turbo-inlining" },
  // V8 takes the trees of one big file for a sign that all trees live long, and makes them where they are dear to collect.
  { tuned: "--no-allocation-site-pretenuring", usual: "--allocation-site-pretenuring" },
  // Hundreds of functions get lukewarm, and optimising them all took as long as the run itself.
  { tuned: "--interrupt-budget=400000", usual: "--interrupt-budget=67584" },
];

// Flags are no stable interface, so they are touched only in the V8 on which they were measured: that of Node 20.
const MEASURED_V8 = "11.3.";

/** Runs a long job with V8 tuned for it. The flags are put back, since a code cache holds only under its own. */
export async function withTunedEngine<Result>(job: () => Promise<Result>): Promise<Result> {
  if (!process.versions.v8.startsWith(MEASURED_V8)) return job();
  const { setFlagsFromString } = await import("node:v8");
  for (const { tuned } of FLAGS) setFlagsFromString(tuned);
  try {
    return await job();
  } finally {
    for (const { usual } of FLAGS) setFlagsFromString(usual);
  }
}
