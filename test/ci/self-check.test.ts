import { appendFileSync, cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { runner } from "../cli/support.js";
import { CHECKOUT, MAIN } from "../support/checkout.js";
import { project } from "../support/project.js";
import { FAULTY } from "../support/sample-files.js";

const exitlint = runner(MAIN);
const ARGUMENTS = /^node dist\/cli\/main\.js (.*)/m.exec(readFileSync(`${CHECKOUT}/.ci/run`, "utf8"))![1]!.split(" ");

function selfCheck(cwd: string) {
  const { status, stdout } = exitlint(cwd, ["-f", "json", ...ARGUMENTS]);
  const results: { filePath: string; messages: unknown[] }[] = JSON.parse(stdout);
  const namesOf = (some: typeof results) => some.map(({ filePath }) => path.relative(cwd, filePath));
  return { status, checked: namesOf(results), faulty: namesOf(results.filter(({ messages }) => messages.length > 0)) };
}

test("the project's own scripts pass the check in .ci/run", () => {
  expect(selfCheck(CHECKOUT)).toEqual({
    status: 0,
    checked: expect.arrayContaining([".ci/run", "action.yml", "editors/vscode/package.json", "package.json"]),
    faulty: [],
  });
});

test("that check fails on a mistake in an old or a new script, but not in a fixture", () => {
  const cwd = project({ "scripts/new.sh": FAULTY, "fixtures/a.sh": FAULTY });
  cpSync(`${CHECKOUT}/.ci`, `${cwd}/.ci`, { recursive: true });
  appendFileSync(`${cwd}/.ci/run`, "make || echo failed; exit 1\n");
  expect(selfCheck(cwd)).toMatchObject({ status: 1, faulty: [".ci/run", "scripts/new.sh"] });
});

test("a plain run still reports the example", () => {
  expect(exitlint(CHECKOUT, ["-f", "unix", "fixtures/example"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^fixtures\/example\/release\.sh:/),
  });
});
