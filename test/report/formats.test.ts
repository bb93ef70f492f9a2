import { describe, expect, test } from "vitest";
import { FINDING, placeOf, report, result, SOURCE, SYNTAX_ERROR, WARNING } from "./samples.js";

const RESULTS = [result([WARNING, FINDING, SYNTAX_ERROR]), result([], "clean.sh")];

test.for([
  ["pretty", ""],
  ["unix", ""],
  ["github", ""],
  ["json", "[]\n"],
  ["gitlab", "[]\n"],
] as const)("%s with no file", async ([format, expected]) => {
  expect(await report(format, [])).toBe(expected);
});

test("unix gives one line a message", async () => {
  expect((await report("unix", RESULTS)).split("\n")).toEqual([
    "ci/build.sh:4:1: warning: A warning. [stale-status]",
    `ci/build.sh:5:2: error: ${FINDING.message} [pipe-masks-status]`,
    "ci/build.sh:6:1: error: It does not parse. [not-checked]",
    "",
  ]);
});

test("json is the results without the files' text", async () => {
  const parsed = JSON.parse(await report("json", RESULTS));
  expect(parsed).toEqual([{ ...RESULTS[0], source: undefined }, RESULTS[1]]);
});

describe("github", () => {
  test("gives one annotation a message, with columns only within one line", async () => {
    expect((await report("github", RESULTS)).split("\n")).toEqual([
      "::warning file=ci/build.sh,line=4,endLine=5,title=exitlint (stale-status)::ci/build.sh:4:1: A warning.",
      "::error file=ci/build.sh,line=5,endLine=5,col=2,endColumn=18,title=exitlint (pipe-masks-status)::" +
        `ci/build.sh:5:2: ${FINDING.message}%0A2:1 errexit is turned on here.%0Alib/main.sh:7:3 It is called here.%0ATurn on \`pipefail\`.`,
      "::error file=ci/build.sh,line=6,endLine=6,col=1,endColumn=2,title=exitlint (not-checked)::ci/build.sh:6:1: It does not parse.",
      "",
    ]);
  });

  test("escapes what separates properties, and the escape character", async () => {
    expect(await report("github", [result([{ ...WARNING, message: "50%0A, a::b" }], "a,line=9::%.sh")])).toBe(
      "::warning file=a%2Cline=9%3A%3A%25.sh,line=4,endLine=5,title=exitlint (stale-status)::a,line=9::%25.sh:4:1: 50%250A, a::b\n",
    );
  });

  test("cuts a message where the runner would, and not inside an escape", async () => {
    const output = await report("github", [result([{ ...WARNING, message: "%".repeat(5000) }])]);
    expect(decodeURIComponent(output.trimEnd().split("::")[2]!)).toHaveLength(4096);
  });
});

describe("gitlab", () => {
  test("gives the fields of a Code Quality report", async () => {
    const entries = JSON.parse(await report("gitlab", RESULTS));
    expect(entries.map((entry) => entry.severity)).toEqual(["minor", "major", "critical"]);
    expect(entries[1]).toEqual({
      description: `${FINDING.message} ${FINDING.advice}`,
      check_name: "pipe-masks-status",
      fingerprint: expect.stringMatching(/^[0-9a-f]{32}$/),
      severity: "major",
      location: { path: "ci/build.sh", lines: { begin: 5, end: 5 } },
    });
  });
});

describe.for([
  ["gitlab", (log) => log.map((entry) => entry.fingerprint)],
  ["sarif", (log) => log.runs[0].results.map((entry) => entry.partialFingerprints["exitlint/v1"])],
] as const)("fingerprints in %s", ([format, extract]) => {
  const printsOf = async (...args: [Parameters<typeof report>[1], Parameters<typeof report>[2]?]) =>
    extract(JSON.parse(await report(format, ...args)));

  test("survive moved lines, new wording and another checkout", async () => {
    const source = `\n\n${SOURCE.replace("\t", "    ")}`;
    const moved = { ...FINDING, ...placeOf(source, "make"), message: "Other words." };
    const elsewhere = { ...result([moved], "", source), filePath: "/other/ci/build.sh" };
    expect(await printsOf([elsewhere], { cwd: "/other" })).toEqual(await printsOf([result([FINDING])]));
  });

  test("differ for equal findings and for equal files", async () => {
    expect(new Set(await printsOf([result([FINDING, FINDING]), result([FINDING], "copy.sh")])).size).toBe(3);
  });
});

test("checkstyle lists each file with its messages", async () => {
  expect(await report("checkstyle", [result([WARNING, { ...SYNTAX_ERROR, message: '<a> & "b"' }]), RESULTS[1]!])).toBe(
    `<?xml version="1.0" encoding="UTF-8"?>
<checkstyle version="4.3">
  <file name="ci/build.sh">
    <error line="4" column="1" severity="warning" message="A warning." source="exitlint.stale-status"/>
    <error line="6" column="1" severity="error" message="&#60;a&#62; &#38; &#34;b&#34;" source="exitlint.not-checked"/>
  </file>
  <file name="clean.sh">
  </file>
</checkstyle>
`,
  );
});

test("junit has a case for each finding, and one that passes for a clean file", async () => {
  expect(await report("junit", [result([WARNING, SYNTAX_ERROR]), RESULTS[1]!])).toBe(
    `<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="exitlint" tests="3" failures="1" errors="1">
  <testsuite name="ci/build.sh" tests="2" failures="1" errors="1">
    <testcase name="stale-status at 4:1" classname="ci/build.sh" file="ci/build.sh" line="4">
      <failure message="A warning." type="warning">ci/build.sh:4:1: A warning.</failure>
    </testcase>
    <testcase name="not-checked at 6:1" classname="ci/build.sh" file="ci/build.sh" line="6">
      <error message="It does not parse." type="error">ci/build.sh:6:1: It does not parse.</error>
    </testcase>
  </testsuite>
  <testsuite name="clean.sh" tests="1" failures="0" errors="0">
    <testcase name="exitlint" classname="clean.sh" file="clean.sh"/>
  </testsuite>
</testsuites>
`,
  );
});
