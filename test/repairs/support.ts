import { expect, test } from "vitest";
import { fixed, messagesOf, type Setting, shebangFor, wide } from "../rules/support.js";

type Text = string | ({ code: string } & Pick<Setting, "file" | "files">);

export const recipe = (code: string) => ({ file: "Makefile", code: `all:\n\t${code}` });

export const step = (code: string, runner = "ubuntu-latest") => ({
  file: ".github/workflows/ci.yml",
  code: `on: push\njobs:\n  a:\n    runs-on: ${runner}\n    steps:\n      - ${code}`,
});

function inFile(text: Text) {
  const { code, ...setting } = typeof text === "string" ? { code: text, file: undefined } : text;
  return { text: `${setting.file ? "" : shebangFor(code)}${code}\n`, setting: { ...wide(), ...setting } };
}

const title = (text: Text) => JSON.stringify(typeof text === "string" ? text : text.code);

/** Each text becomes the other under `--fix`, or with `unsafe` under `--fix --unsafe`. Every confidence is repaired. */
export function repairs(pairs: [Text, Text][], { unsafe = false } = {}) {
  for (const [before, after] of pairs) {
    test(title(before), async () => {
      const { text, setting } = inFile(before);
      expect((await fixed(text, setting, unsafe)).output).toBe(inFile(after).text);
    });
  }
}

/** Each text has a finding, and no preset's `--fix` touches it. */
export function leavesAlone(texts: Text[], { unsafe = false } = {}) {
  for (const each of texts) {
    test(title(each), async () => {
      const { text, setting } = inFile(each);
      expect((await messagesOf(text, { ...setting, rules: {} })).filter(({ fatal }) => !fatal)).not.toEqual([]);
      for (const rules of [setting.rules, {}])
        expect((await fixed(text, { ...setting, rules }, unsafe)).output).toBe(text);
    });
  }
}
