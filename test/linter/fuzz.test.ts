import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { decode, encode } from "../../src/files/encoding.js";
import { LineIndex } from "../../src/files/lines.js";
import { disableEdit } from "../../src/linter/disable-edit.js";
import { applyFixes, fixText } from "../../src/linter/fix-text.js";
import { contextFor, lint, WORKFLOW, workflow } from "./support.js";

vi.mock("../../src/rules/index.js", () => import("./stand-in-rules.js"));
vi.mock("../../src/linter/check-script.js", () => import("./stand-in-rules.js"));

const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 150) };

const SAMPLES = {
  "a.sh": `#!/bin/bash\nf() {\n  # exitlint-disable-next-line no-bad -- why\n  bad é |\n    iffy\n}\nx=$(split "😀")\ncat <<E\n$(bad)\nE\n# shellcheck disable=SC2164\nwide a \\\n  b\nbad # exitlint-disable-line\n`,
  Makefile: "a: b\n# exitlint-disable-next-line\n\t@bad $(X) $$y; \\\n\t  iffy é\n\tsplit\nb: ; wide a\n",
  Dockerfile: "FROM a\n# exitlint-disable no-iffy\nRUN bad \\\n# c\n  && iffy 😀\nRUN <<E\nsplit\nwide a\nE\n",
  [WORKFLOW]: workflow(
    `      - run: |\n          bad \${{ a }}\n          split # exitlint-disable-line\n      # exitlint-disable-next-line\n      - run: >\n          wide é\n          b\n      - run: "a\\nbad"\n`,
  ),
  "package.json": '{\n  "scripts": {\n    "a": "bad \\"é\\" && split",\n    "b": "wide \\u0061"\n  }\n}\n',
};
const PIECES = [
  ..."\n\r\t \\#'\"`(){}|&;$😀\0",
  ...["\r\n", "\\\n", " bad ", "\nbad\n", " -- ", ",", "<<E", "$(", "# shellcheck disable=all\n"],
  ...["disable", "enable", "disable-line", "disable-next-line", "disable no-bad"].map((end) => `# exitlint-${end}\n`),
];

const mutation = fc.tuple(fc.nat(1000), fc.nat(4), fc.constantFrom("", ...PIECES));
const mutatedFile = fc
  .tuple(fc.constantFrom(...Object.keys(SAMPLES)), fc.array(mutation, { maxLength: 4 }), fc.boolean())
  .map(([file, mutations, crlf]) => {
    const characters = [...(crlf ? SAMPLES[file].replaceAll("\n", "\r\n") : SAMPLES[file])];
    for (const [at, removed, piece] of mutations) characters.splice(at % characters.length, removed, piece);
    return { file, text: characters.join("") };
  });

test("every position and edit lies inside the file", () =>
  fc.assert(
    fc.asyncProperty(mutatedFile, async ({ file, text }) => {
      const { failure, result } = await lint(text, file);
      expect(failure).toBeUndefined();
      const lines = new LineIndex(text);
      for (const { line, column, endLine, endColumn, message, fix, suggestions = [] } of result.messages) {
        const [start, end] = [lines.startOf(line) + column - 1, lines.startOf(endLine) + endColumn - 1];
        expect([line >= 1, column >= 1, start <= end, end <= text.length]).toEqual([true, true, true, true]);
        if (message === "bad!" && !text.includes("\0")) expect(text.slice(start, end)).toMatch(/b.*a.*d/s);
        for (const { range } of [...(fix ? [fix] : []), ...suggestions.map((suggestion) => suggestion.fix)]) {
          expect(0 <= range[0] && range[0] <= range[1] && range[1] <= text.length).toBe(true);
        }
      }
    }),
    RUNS,
  ));

test("a fix adds no syntax error, and a second one changes nothing", () =>
  fc.assert(
    fc.asyncProperty(mutatedFile, async ({ file, text }) => {
      const fix = (input) => fixText(input, file, contextFor(file), { unsafe: true });
      const { output, report } = await fix(text);
      expect(report.result.fatalErrorCount).toBeLessThanOrEqual((await lint(text, file)).result.fatalErrorCount);
      expect((await fix(output)).output).toBe(output);
    }),
    RUNS,
  ));

test("a disable comment removes its message", () =>
  fc.assert(
    fc.asyncProperty(mutatedFile, async ({ file, text }) => {
      const bad = async (input) => (await lint(input, file)).result.messages.filter((m) => m.ruleId === "no-bad");
      const before = await bad(text);
      const edit = before[0] && (await disableEdit(text, file, before.at(-1), contextFor(file)));
      if (edit) expect((await bad(applyFixes(text, [edit]))).length).toBeLessThan(before.length);
    }),
    RUNS,
  ));

test("any bytes come back from decoding as they were", () => {
  const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  fc.assert(
    fc.property(mark, fc.uint16Array(), (head, units) => {
      const bytes = Buffer.concat([Buffer.from(head), Buffer.from(units.buffer)]);
      expect(encode(decode(bytes))).toEqual(bytes);
    }),
    RUNS,
  );
});
