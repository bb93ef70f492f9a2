import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FORMATS } from "../../src/report/index.js";
import { needs } from "../support/programs.js";
import { CWD, report, result } from "./samples.js";

const PIECES = [
  ...[
    "\n",
    "\r",
    "\t",
    " ",
    "\0",
    "\x07",
    "\x1b[2J",
    "\x1b]0;title\x07",
    "\x9b31m",
    "\x7f",
    "\x85",
    "\u2028",
    "\u202e",
  ],
  ...["::error::x", "::stop-commands::x", ":", "#", "##[error]x", "##vso[task.complete]", "##teamcity[x]", "%0A", ","],
  ...["<x>", '"', "'", "`", "&amp;", "]]>", "$&", "\0" + "0\0", "\ud800", "\uffff", "word", "😀"],
];
const oddText = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 6 }).map((pieces) => pieces.join(""));

/** Puts the text wherever a file can have a say. */
function resultsWith(text: string) {
  const place = { line: 1, column: 1, endLine: 1, endColumn: 2 };
  const fix = { range: [0, 0] as [number, number], text };
  const related = [{ ...place, message: text, filePath: `${CWD}/${text}` }];
  const repairs = { fix, fixDescription: text, suggestions: [{ desc: text, fix }] };
  return [
    result(
      [{ ruleId: "stale-status", severity: 1, message: text, advice: text, ...place, related, ...repairs }],
      text,
      text,
    ),
  ];
}

function forOddText(check: (text: string, columns: number | undefined) => Promise<void>, numRuns = 150) {
  const examples = PIECES.map((piece) => [piece, undefined] as [string, undefined]);
  const columns = fc.option(fc.integer({ min: 10, max: 60 }), { nil: undefined });
  return fc.assert(fc.asyncProperty(oddText, columns, check), { seed: 7, numRuns, examples });
}

describe.for(FORMATS)("%s", (format) => {
  test("lets no control character through", () =>
    forOddText(async (text, columns) => {
      const output = await report(format, resultsWith(text), { columns });
      expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cs}\u2028\u202e\uffff]/u);
    }));

  test("gives a CI runner no command of the file's", () =>
    forOddText(async (text, columns) => {
      const output = await report(format, resultsWith(text), { columns });
      // Within an annotation, the runner looks for no further command.
      if (format === "github") expect(output).toMatch(/^::warning file=[^:,]+,line=1,[^:]+::.+\n$/);
      else expect(output).not.toMatch(/^\s*::|##(\[error|vso\[|teamcity\[)/m);
    }));
});

test("in colour, the only escapes are exitlint's own", () =>
  forOddText(async (text, columns) => {
    const output = await report("pretty", resultsWith(text), { columns, color: true });
    // eslint-disable-next-line no-control-regex
    expect(output.replace(/\x1b\[\d+m|\x1b\]8;;(file:[!-~]*)?\x07|\n/g, "")).not.toMatch(/\p{Cc}/u);
  }));

test("json and gitlab keep the text exactly", () =>
  forOddText(async (text) => {
    expect(JSON.parse(await report("json", resultsWith(text)))[0].messages[0].message).toBe(text);
    expect(JSON.parse(await report("gitlab", resultsWith(text)))[0].location.path).toBe(text);
  }));

test("shell that only looks like a command stays as it is", async () => {
  expect(await report("unix", resultsWith("${name##[a-z]} a::b"))).toContain("warning: ${name##[a-z]} a::b [");
});

test("checkstyle stays well-formed, with no element of the file's", async (context) => {
  needs(context, "xmllint");
  const input = await report("checkstyle", PIECES.flatMap(resultsWith));
  const query = 'concat(count(//*), " ", count(//error[@message="<x> <x>"]))';
  const { stdout, stderr } = spawnSync("xmllint", ["--xpath", query, "-"], { input, encoding: "utf8" });
  expect([stdout.trim(), stderr]).toEqual([`${1 + 2 * PIECES.length} 1`, ""]);
});

test("junit stays well-formed, with no element of the file's", async (context) => {
  needs(context, "xmllint");
  const input = await report("junit", PIECES.flatMap(resultsWith));
  const query = 'concat(count(//*), " ", count(//failure[@message="]]>"][contains(., "]]>")]))';
  const { stdout, stderr } = spawnSync("xmllint", ["--xpath", query, "-"], { input, encoding: "utf8" });
  expect([stdout.trim(), stderr]).toEqual([`${1 + 3 * PIECES.length} 1`, ""]);
});
