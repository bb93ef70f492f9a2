// Inlining the parser's huge functions costs more than it gains in a run of seconds. And V8 takes the trees of one big
// file for a sign that all trees live long, and then makes them where they are dearest to collect.
const COSTLY_FEATURES = ["turbo-inlining", "allocation-site-pretenuring"];

// Flags are no stable interface, so they are touched only in the V8 on which they were measured: that of Node 20.
const MEASURED_V8 = "11.3.";

/** Runs a long job with V8 tuned for it. The flags are put back, since a code cache holds only under its own. */
export async function withTunedEngine<Result>(job: () => Promise<Result>): Promise<Result> {
  if (!process.versions.v8.startsWith(MEASURED_V8)) return job();
  const { setFlagsFromString } = await import("node:v8");
  for (const feature of COSTLY_FEATURES) setFlagsFromString(`--no-${feature}`);
  try {
    return await job();
  } finally {
    for (const feature of COSTLY_FEATURES) setFlagsFromString(`--${feature}`);
  }
}
