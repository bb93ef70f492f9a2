import fc from "fast-check";
import { expect, test } from "vitest";
import { type Dialect, type Flavour, programs } from "./programs.js";
import { sandbox } from "./sandbox.js";
import { fixed, messagesOf, type Setting } from "./support.js";

// For a longer run: EXITLINT_PROGRAMS=500 npx vitest run test/rules/fix-property
const PROGRAMS = Number(process.env.EXITLINT_PROGRAMS ?? 25);
const SEED = Number(process.env.EXITLINT_SEED ?? 1);

/** Where an answer is no, the fixes of these change the run on purpose. */
const WITHOUT_FALSE_FAILURES = { "trailing-condition": "off", "errexit-preempts-check": "off" } as const;

const run = sandbox();

async function behaviour(dialect: Dialect, script: string) {
  const { status, calls, stdout } = await run(dialect, script);
  return { status, calls, stdout };
}

const SUITES: [Dialect, Flavour, Setting][] = [
  ["bash", "yes", {}],
  ["bash", "yes", { preset: "strict" }],
  ["bash", "mixed", { rules: WITHOUT_FALSE_FAILURES }],
  ["bash", "false failures", {}],
  ["dash", "yes", {}],
  ["dash", "mixed", { rules: WITHOUT_FALSE_FAILURES }],
];

test.for(SUITES)("--fix on %s programs (%s) with %j", async ([dialect, flavour, setting], { annotate }) => {
  let fixes = 0;
  let changed = 0;
  const fixingRules = new Set<string | null>();
  const property = fc.asyncProperty(programs(dialect, flavour), async (program) => {
    const messages = await messagesOf(program, setting);
    expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
    const { output, applied } = await fixed(program, setting);
    if (output === program) return;
    fixes += applied;
    changed++;
    for (const { ruleId, fix } of messages) if (fix) fixingRules.add(ruleId);

    expect(await run(dialect, output, { flags: ["-n"] }), output).toMatchObject({ status: 0, stderr: "" });
    expect((await fixed(output, setting)).output).toBe(output);
    if (flavour === "false failures") return;
    const [before, after] = await Promise.all([behaviour(dialect, program), behaviour(dialect, output)]);
    expect(after, output).toEqual(before);
  });
  await fc.assert(property, { seed: SEED, numRuns: PROGRAMS });

  await annotate(`${fixes} fixes of ${fixingRules.size} rules, in ${changed} of ${PROGRAMS} programs`);
  expect(fixes).toBeGreaterThan(PROGRAMS);
  expect(fixingRules.size).toBeGreaterThanOrEqual(8);
});
