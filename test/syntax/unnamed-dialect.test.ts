import { expect, test } from "vitest";
import { lintText } from "../../src/index.js";

async function found(text: string, name = "lib.sh") {
  const { messages } = await lintText(text, { filePath: `/project/${name}`, config: {} });
  return messages.map(({ ruleId, line }) => `${line} ${ruleId ?? "syntax"}`);
}

const ZSH = "for f (*.zsh(N)) { a $f }\n";

test("a script that names no dialect and that only zsh can read is checked as zsh", async () => {
  expect(await found(`${ZSH}make || echo failed; exit 1\n`)).toEqual(["2 unconditional-exit"]);
});

test.for([`#!/bin/bash\n${ZSH}`, `${ZSH}a )\n`, "if a; then\nfi\n"])("%j keeps its syntax error", async (text) => {
  expect((await found(text))[0]).toMatch(/syntax/);
});

test("both halves of an always block are checked, and the status is the first's", async () => {
  const text = "set -e\n{\n  make | tee a\n} always {\n  make check | tee b\n}\n";
  expect(await found(`#!/bin/zsh\n${text}`)).toEqual(["4 pipe-masks-status", "6 pipe-masks-status"]);
  expect(await found("#!/bin/zsh\n{ make; [[ -f a ]] } always { rm b; echo done }\nexit $?\n")).toEqual([]);
});
