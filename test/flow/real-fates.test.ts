import fc from "fast-check";
import { expect, test } from "vitest";
import { needs } from "../support/programs.js";
import { wrongAmong } from "./real-shells/compare.js";
import { compareFates, withoutProbes } from "./real-shells/fates.js";
import { programs } from "./real-shells/programs.js";
import { SHELLS, type TestedDialect } from "./real-shells/run.js";
import { write } from "./real-shells/write.js";

const DIALECTS = Object.keys(SHELLS) as TestedDialect[];
const PROGRAMS = Number(process.env.EXITLINT_PROGRAMS ?? 180);
const SEED = Number(process.env.EXITLINT_SEED ?? 1);
const programsOf = (dialect: TestedDialect) => SHELLS[dialect].map((shell) => shell.split(" ")[0]);

test.for(DIALECTS)(
  "the fates of generated programs are those in %s",
  { timeout: 120_000 + PROGRAMS * 200 },
  (dialect, context) => {
    needs(context, ...programsOf(dialect));
    const texts = fc.sample(
      programs.map((program) => withoutProbes(write(program, dialect))),
      {
        numRuns: Math.ceil(PROGRAMS / DIALECTS.length),
        seed: SEED * DIALECTS.length + DIALECTS.indexOf(dialect),
        unbiased: true,
      },
    );
    const claims = compareFates(texts, dialect).flat();
    const counts: Record<string, number> = { unknown: 0, wrong: 0 };
    for (const { verdict, fate } of claims) {
      const key = verdict === "right" ? fate : verdict;
      counts[key] = (counts[key] ?? 0) + 1;
    }
    if (process.env.EXITLINT_PROGRAMS) console.log(JSON.stringify({ dialect, programs: texts.length, ...counts }));

    expect(
      wrongAmong(claims)
        .sort((a, b) => a.length - b.length)
        .slice(0, 5),
    ).toEqual([]);
    // A trace that says "depends" to everything is never wrong.
    expect(counts.unknown).toBeLessThan(claims.length / 3);
    expect(Object.keys(counts)).toEqual(expect.arrayContaining(["stops", "handled", "result", "lost"]));
  },
);

test.for<[TestedDialect, string]>([
  ["dash", "f() { ok 2; ok 3; }\nset -e\nf | ok 4\nexport x=$(f)"],
  ["bash", "bad 2; case a in (b) rc=$? ;; esac"],
  ["zsh", "set -eo pipefail; ok 2 | x=$(bad 3; ok 4)"],
  ["ksh", "bad 2; ok 3 | rc=$? | ok 4"],
  ["zsh", "bad 2; ok 3 | ok 4 | rc=$?"],
])("a fate that was once wrong in %s: %j", ([dialect, text], context) => {
  needs(context, ...programsOf(dialect));
  const [claims] = compareFates([text], dialect);
  expect(claims).not.toEqual([]);
  expect(wrongAmong(claims)).toEqual([]);
});

test.for(DIALECTS)("a waived failure reaches its waiver in %s", (dialect, context) => {
  needs(context, ...programsOf(dialect));
  const [claims] = compareFates(["set -e; f() { bad 2; }; f || true; x=$(bad 3) || :"], dialect);
  expect(new Set(claims.map(({ fate, verdict }) => `${fate} ${verdict}`))).toEqual(new Set(["waived right"]));
});
