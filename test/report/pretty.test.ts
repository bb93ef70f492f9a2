import stringWidth from "string-width";
import { expect, test } from "vitest";
import { FINDING, placeOf, rangeOf, report, result, SOURCE, SYNTAX_ERROR, WARNING } from "./samples.js";

// The symbols depend on the terminal that runs the tests.
async function pretty(...args: [Parameters<typeof report>[1], Parameters<typeof report>[2]?]) {
  return (await report("pretty", ...args)).replaceAll("×", "✖").replaceAll("‼", "⚠");
}

function findingIn(source: string, text: string, more = {}) {
  return [result([{ ...WARNING, ...placeOf(source, text), ...more }], "a.sh", source)];
}

test("shows the code, the path, the advice and the repairs", async () => {
  expect(await pretty([result([FINDING]), result([], "clean.sh")])).toBe(`
  ci/build.sh:5:2
  ✖  5:2  If \`make 'all'\` fails, this pipeline still succeeds: its status is \`tee\`'s.  pipe-masks-status
          5 │ make 'all' | tee log
            │ ~~~~~~~~~~~~~~~~
          ↳ 2:1 errexit is turned on here.
          ↳ lib/main.sh:7:3 It is called here.
          Turn on \`pipefail\`.
          Fix: Add it to the options
          2 - set -e
          2 + set -eo pipefail
          Suggestion: Drop the pipe
          5 - make 'all' | tee log
          5 + make 'all'

  1 error
  1 can be fixed with \`--fix\`.
  \`exitlint explain RULE\` describes a rule.
`);
});

test("keeps each message with its own position and code, and leaves the results as they were", async () => {
  const results = [result([SYNTAX_ERROR, FINDING, WARNING]), result([WARNING], "b.sh")];
  const before = structuredClone(results);
  const output = await pretty(results);
  expect(output).toMatch(/⚠ {2}4:1 {2}A warning\. {2}stale-status\n +4 │ build/);
  expect(output).toMatch(/✖ {2}6:1 {2}It does not parse\. {2}not-checked\n +6 │ }/);
  expect(output).toContain("2 warnings\n  2 errors");
  expect(results).toEqual(before);
});

test.for([30, 40, 60, 80, 100])("fits %i columns and loses no word", async (columns) => {
  const output = await pretty([result([FINDING, WARNING])], { columns });
  expect(Math.max(...output.split("\n").map((line) => stringWidth(line)))).toBeLessThanOrEqual(columns);
  expect(output.replace(/\s+/g, " ")).toContain(`${FINDING.message} pipe-masks-status`);
});

test("has colour only when asked", async () => {
  expect(await pretty([result([FINDING])], { color: true })).toContain("\x1b[32m+ set -eo pipefail\x1b[39m");
  expect(await pretty([result([FINDING])])).not.toContain("\x1b");
});

test("underlines the right place after wide characters and tabs", async () => {
  const lines = (await pretty(findingIn("echo 日本語\té; make | tee\r\n", "make"))).split("\n");
  const [code, underline] = lines.filter((line) => line.includes("│"));
  expect(stringWidth(code!.slice(0, code!.indexOf("make")))).toBe(underline!.indexOf("~"));
  expect(underline).toMatch(/ ~{4}$/);
  expect(code).toMatch(/tee$/);
});

test("leaves out the lines that a fix spans but keeps", async () => {
  const text = SOURCE.replace("set -e\n", "set -e\nset -o pipefail\n").replace("log", "out");
  const output = await pretty(findingIn(SOURCE, "make", { fix: { range: [0, SOURCE.length], text } }));
  expect(output.match(/\d [-+] .*/g)).toEqual([
    "3 + set -o pipefail",
    "5 -     make 'all' | tee log",
    "6 +     make 'all' | tee out",
  ]);
});

test("shows the finding and its repair in the middle of a very long line", async () => {
  const source = `${"a; ".repeat(100_000)}make | tee${"; b".repeat(100_000)}`;
  const fix = { range: rangeOf(source, "| tee"), text: ">log" };
  const output = await pretty(findingIn(source, "make", { fix }), { columns: 80 });
  expect(output).toMatch(/│ ….*make \| tee.*…\n/);
  expect(output).toContain("make >log");
  expect(output.length).toBeLessThan(2000);
});

test("cuts a long repair short, and says so", async () => {
  const fix = { range: [0, 0], text: "added\n".repeat(20) };
  expect(await pretty(findingIn(SOURCE, "make", { fix }))).toMatch(/12 \+ added\n +… and 8 more/);
});

test("points at --unsafe for a finding that has only a suggestion", async () => {
  const output = await pretty([result([{ ...FINDING, fix: undefined }])]);
  expect(output).toContain("1 has a suggestion, which `--fix --unsafe` applies.");
  expect(output).not.toContain("can be fixed");
});

test("past three findings of a rule in a file, the rest are a list of lines", async () => {
  const at = (line: number, more = {}) => ({ ...WARNING, line, column: 1, endLine: line, endColumn: 2, ...more });
  const messages = [...[1, 2, 3, 4, 4, 6].map((line) => at(line)), at(7, { severity: 2 }), at(8, { ruleId: "other" })];
  const results = [result(messages, "a.sh", "make\n".repeat(8))];
  const folded = await pretty(results);
  expect(folded.match(/\d(?= │ make)/g)).toEqual(["1", "2", "3", "8", "7"]);
  expect(folded).toMatch(/4:1 +3 more, on lines 4, 6\. +stale-status\n[^]*7 warnings\n +1 error/);
  expect((await pretty(results, { unfolded: true })).match(/│ make/g)).toHaveLength(8);
});
