import fc from "fast-check";
import { describe, expect, test, type TestContext } from "vitest";
import { needs } from "../support/programs.js";
import { compare, wrongAmong } from "./real-shells/compare.js";
import { programs } from "./real-shells/programs.js";
import { SHELLS, type TestedDialect } from "./real-shells/run.js";
import { write } from "./real-shells/write.js";

const DIALECTS = Object.keys(SHELLS) as TestedDialect[];
const PROGRAMS = Number(process.env.EXITLINT_PROGRAMS ?? 360);
const SEED = Number(process.env.EXITLINT_SEED ?? 1);
const BATCH = 100;

function needsShellsOf(dialect: TestedDialect, context: TestContext) {
  needs(context, ...SHELLS[dialect].map((shell) => shell.split(" ")[0]));
}

describe("generated programs", { timeout: 120_000 + PROGRAMS * 200 }, () => {
  test.for(DIALECTS)("the analysis agrees with %s", (dialect, context) => {
    needsShellsOf(dialect, context);
    const parameters = {
      numRuns: Math.ceil(PROGRAMS / DIALECTS.length),
      seed: SEED * DIALECTS.length + DIALECTS.indexOf(dialect),
      unbiased: true,
    };
    const texts = programs.map((program) => write(program, dialect));
    const sample = fc.sample(texts, parameters);
    const counts = { right: 0, unknown: 0, wrong: 0 };
    const wrongIn = new Map<string, string[]>();
    for (let from = 0; from < sample.length; from += BATCH) {
      compare(sample.slice(from, from + BATCH), dialect).forEach((claims, at) => {
        for (const { verdict } of claims) counts[verdict]++;
        wrongIn.set(sample[from + at], wrongAmong(claims));
      });
    }
    const runs = sample.length * SHELLS[dialect].length;
    if (process.env.EXITLINT_PROGRAMS)
      console.log(JSON.stringify({ dialect, programs: sample.length, runs, ...counts }));

    // Batches are quicker; this goes through the same programs, and runs only the smaller ones that shrinking tries.
    const agrees = (text: string) =>
      void expect(wrongIn.get(text) ?? wrongAmong(compare([text], dialect)[0])).toEqual([]);
    fc.assert(fc.property(texts, agrees), parameters);
    expect(counts.wrong).toBe(0);
    // An analysis that says "unknown" to everything is never wrong.
    expect(counts.right).toBeGreaterThan(2 * counts.unknown);
  });
});

describe("programs on which the analysis was once wrong", () => {
  test.for<[TestedDialect, string]>([
    ["bash", 'for i in 1 2; do bad 2 $? "" "${PIPESTATUS[0]}" | ok 3 $?; done'],
    ["bash", 'f() { ok 2 $? "" "${PIPESTATUS[0]}"; }; ok 3 $? | bad 4 $?; f'],
    ["bash", 'f() { ok 2 $? "" "${PIPESTATUS[0]}"; }; ! ok 3 $?; f'],
    ["bash", "for i in 1 2; do ! break; done"],
    ["bash", "ok 2 $? && shopt -s lastpipe; bad 3 $? || shopt -u lastpipe; ok 4 $? | exit 5"],
    ["sh", "set -e; { { bad 2 $?; ok 3 $?; } & wait $!; } || ok 4 $?"],
    ["ksh", "bad 2 $?; ok 3 $? | ok 4 $? | ok 5 $?"],
    ["ksh", "set -o pipefail; export x=$(bad 2 $? | ok 3 $?; ok 4 $?)"],
    ["ksh", "function f { bad 2 $?; ok 3 $?; }; set -e; f"],
    ["zsh", "f() { ! return; }; f"],
    ["zsh", "f() { ok 2 $?; }; set -e; ! f; ok 3 $?"],
    ["zsh", "bad 2 $?; rc=0 | ok 3 $?"],
    ["zsh", "bad 2 $? | set -o pipefail"],
    ["zsh", "bad 2 $? | x=1"],
    ["zsh", "set -eo pipefail; bad 2 $? | x=$(bad 3 $?)"],
    ["zsh", "set -eo pipefail; for i in 1; do bad 2 $? | break; done; ok 3 $?"],
    ["ksh", "set -o pipefail; for i in 1; do bad 2 $? | break; done"],
    ["zsh", "set -o pipefail; for i in 1; do bad 2 $? | break; done"],
    ["zsh", 'f() { x=1; ok 2 $? "" "${pipestatus[1]}"; }; { ! { ok 3 $?; }; } | f'],
    ["zsh", "set -e; ok 2 $? | { bad 3 $? && ok 4 $?; }; ok 5 $?"],
    ["zsh", 'ok 2 $?; x=$(bad 3 $?); ok 4 $? "" "${pipestatus[1]}"'],
    ["zsh", 'f() { bad 2 $? | ok 3 $?; }; if f; then ok 4 $? "" "${pipestatus[1]}"; fi'],
  ])("%s: %s", ([dialect, text], context) => {
    needsShellsOf(dialect, context);
    expect(wrongAmong(compare([text], dialect)[0])).toEqual([]);
  });
});

describe("where dialects differ", () => {
  const texts = [
    "set -e; x=$(bad 2 $?; ok 3 $?); ok 4 $?",
    "set -e; x=$(bad 2 $?; ok 3 $?) || ok 4 $?",
    "x=$(set -e; bad 2 $?; ok 3 $?) || ok 4 $?",
    'bad 2 $?; ok 3 "$(bad 4 $?)$?"',
    "ok 2 $? | exit 3; ok 4 $?",
    'rc=0; ok 2 $? | { bad 3 $?; rc=$?; }; ok 4 $? "$rc"',
  ];
  test.for(DIALECTS)("the table is right about %s", (dialect, context) => {
    needsShellsOf(dialect, context);
    expect(compare(texts, dialect).map(wrongAmong)).toEqual(texts.map(() => []));
  });
});
