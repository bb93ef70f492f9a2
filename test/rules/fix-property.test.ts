import fc from "fast-check";
import { expect, test } from "vitest";
import { type Dialect, type Flavour, programs } from "./programs.js";
import { sandbox } from "./sandbox.js";
import { fixed, messagesOf, type Setting, wide } from "./support.js";

// For a longer run: EXITLINT_PROGRAMS=500 npx vitest run test/rules/fix-property
const PROGRAMS = Number(process.env.EXITLINT_PROGRAMS ?? 25);
const SEED = Number(process.env.EXITLINT_SEED ?? 1);

/** Where an answer is no, the fixes of these let a run go on that had died of it. */
const FALSE_FAILURES = { "trailing-condition": "off", "errexit-preempts-check": "off" } as const;
const WITHOUT_FALSE_FAILURES: Setting = { preset: "strict", rules: FALSE_FAILURES };

const run = sandbox();

async function expectSameRun(dialect: Dialect, versions: string[], env: Record<string, string>) {
  const runs = await Promise.all(versions.map((script) => run(dialect, script, { env })));
  // A handler's message or `exit` may show a benign status where it had shown another.
  const [before, after] = runs.map(({ status, calls, stdout }) =>
    env.BENIGN ? { calls, passes: status === 0 } : { calls, status, stdout },
  );
  expect(after, versions[1]).toEqual(before);
}

const SUITES: [Dialect, Flavour, string, Setting][] = [
  ["bash", "yes", "the default rules", wide()],
  ["bash", "yes", "all rules", { preset: "strict" }],
  ["bash", "mixed", "most rules", WITHOUT_FALSE_FAILURES],
  ["bash", "false failures", "the default rules", wide()],
  ["dash", "yes", "the default rules", wide()],
  ["dash", "mixed", "most rules", WITHOUT_FALSE_FAILURES],
];

test.for(SUITES)("--fix on %s programs (%s) with %s", async ([dialect, flavour, , setting], { annotate }) => {
  let fixes = 0;
  let changed = 0;
  const fixingRules = new Set<string | null>();
  const property = fc.asyncProperty(programs(dialect, flavour), async (program) => {
    const messages = await messagesOf(program, setting);
    expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
    const { output, applied, report } = await fixed(program, setting);
    if (output === program) return;
    fixes += applied;
    changed++;
    for (const { ruleId, fix } of messages) if (fix) fixingRules.add(ruleId);

    expect(await run(dialect, output, { flags: ["-n"] }), output).toMatchObject({ status: 0, stderr: "" });
    expect((await fixed(output, setting)).output).toBe(output);
    const rulesBefore = messages.map(({ ruleId }) => ruleId);
    expect(rulesBefore, output).toEqual(expect.arrayContaining(report.result.messages.map(({ ruleId }) => ruleId)));
    if (flavour !== "false failures") await expectSameRun(dialect, [program, output], {});
    if (flavour === "mixed") await expectSameRun(dialect, [program, output], { BENIGN: "yes" });
  });
  await fc.assert(property, { seed: SEED, numRuns: PROGRAMS });

  await annotate(`${fixes} fixes of ${fixingRules.size} rules, in ${changed} of ${PROGRAMS} programs`);
  expect(fixes).toBeGreaterThan(PROGRAMS / 2);
  expect(fixingRules.size).toBeGreaterThanOrEqual(6);
});
