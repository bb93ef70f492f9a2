import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { exampleIn } from "../support/manual.js";
import { CHECKOUT } from "../support/checkout.js";
import { project, writeFiles } from "../support/project.js";
import { repository } from "../support/repository.js";
import { CLEAN, FAULTY, FAULTY_WORKFLOW } from "../support/sample-files.js";
import { ENV, freshClone, shell, succeed } from "./support.js";

// Ruby's parser is a binary file, which every kind of installation must bring along.
const FAULTY_RUBY = 'sh "make test | tee log"\n';

const CONSUMER = `import { fixText, lintFiles, lintText, type LintResult, rules } from "exitlint";

const result: LintResult = await lintText(${JSON.stringify(FAULTY)}, { filePath: "a.sh" });
// @ts-expect-error This would compile if the types were lost.
const line: string | undefined = result.messages[0]?.line;
const { output } = await fixText(${JSON.stringify(FAULTY)});
const files = await lintFiles(".github");
const ruby = await lintText(${JSON.stringify(FAULTY_RUBY)}, { filePath: "a.rb" });
console.log(line, result.messages[0]?.ruleId, output.includes("pipefail"), files[0]?.messages.length, rules.length > 0, ruby.messages.length);
`;

const newProject = () =>
  project({ "package.json": '{ "type": "module" }', "a.sh": FAULTY, ".github/workflows/ci.yml": FAULTY_WORKFLOW });

function expectCommandToWork(cwd: string, exitlint: string, env = {}) {
  const { status, stdout } = shell(cwd, `${exitlint} .`, env);
  expect([status, stdout.match(/pipe-masks-status/g)?.length]).toEqual([1, 2]);
  const RUBY = project({ "a.rb": FAULTY_RUBY });
  expect(shell(cwd, `${exitlint} "$RUBY"`, { ...env, RUBY }).stdout).toContain("pipe-masks-status");
  const page = readFileSync(`${CHECKOUT}/docs/rules/pipe-masks-status.md`, "utf8");
  expect(succeed(cwd, `${exitlint} explain pipe-masks-status`, env)).toBe(page);
  const request = '{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}';
  // The server's input stays open until its answer has come.
  const session = `coproc ${exitlint} lsp; printf 'Content-Length: ${request.length}\\r\\n\\r\\n%s' '${request}' >&"\${COPROC[1]}"; head -c 100 <&"\${COPROC[0]}"`;
  expect(succeed(cwd, session, env)).toContain('"id":1,"result"');
}

function expectApiToWork(cwd: string) {
  writeFiles(cwd, { "consumer.ts": CONSUMER });
  const tsc = path.join(CHECKOUT, "node_modules/typescript/bin/tsc");
  succeed(cwd, 'node "$TSC" --strict --module nodenext --target es2022 consumer.ts', { TSC: tsc });
  expect(succeed(cwd, "node consumer.js")).toBe("3 pipe-masks-status true 1 true 1\n");
}

function globalPrefix() {
  const prefix = project();
  return { npm_config_prefix: prefix, PATH: `${prefix}/bin${path.delimiter}${ENV.PATH}` };
}

test("from a tarball, as a dependency and globally", () => {
  const { folder } = freshClone();
  const packed = project();
  const TARBALL = path.join(packed, succeed(folder, 'npm pack --pack-destination "$TO"', { TO: packed }).trim());
  rmSync(folder, { recursive: true });

  const cwd = newProject();
  succeed(cwd, 'npm install "$TARBALL"', { TARBALL });
  expectCommandToWork(cwd, "node_modules/.bin/exitlint");
  expectApiToWork(cwd);

  const env = globalPrefix();
  succeed(packed, 'npm install --global "$TARBALL"', { ...env, TARBALL });
  expectCommandToWork(newProject(), "exitlint", env);
});

test("from git as a dependency, and then under lint-staged", () => {
  const { folder, url } = freshClone();
  const cwd = newProject();
  succeed(cwd, 'npm install --save-dev "git+$URL" lint-staged@16', { URL: url });
  rmSync(folder, { recursive: true });
  expectCommandToWork(cwd, "node_modules/.bin/exitlint");
  expectApiToWork(cwd);

  writeFiles(cwd, { ".lintstagedrc.json": exampleIn("ci.md", "lint-staged"), "src/b.sh": "#!/bin/sh\nif\n" });
  succeed(cwd, "git init -q; git add package.json .lintstagedrc.json; git commit -qm start");
  expect(shell(cwd, `git add a.sh; ${exampleIn("ci.md", "Husky and plain git hooks")}`)).toMatchObject({
    status: 1,
    stdout: expect.not.stringContaining("ci.yml"),
  });
  succeed(cwd, "git add a.sh .github; npx --no lint-staged");
  expect(succeed(cwd, "git show :a.sh")).toContain("pipefail");
  expect(succeed(cwd, "git show :.github/workflows/ci.yml")).not.toBe(FAULTY_WORKFLOW);
  expect(shell(cwd, "git add src; npx --no lint-staged")).toMatchObject({
    status: 1,
    output: expect.stringContaining("b.sh:2"),
  });
});

test("from git globally, by the GitLab job of the manual", () => {
  const { folder, fillIn } = freshClone();
  const { script, artifacts } = parse(fillIn(exampleIn("ci.md", "GitLab CI"))).exitlint;
  const env = globalPrefix();
  const { cwd, sh, commit } = repository({ ".github/workflows/ci.yml": FAULTY_WORKFLOW });
  commit({ "a.sh": FAULTY });
  commit({ "b.sh": CLEAN });
  const mergeRequest = { ...env, CI_MERGE_REQUEST_DIFF_BASE_SHA: sh("git rev-parse main").trim() };
  const { status, stdout } = shell(cwd, script.join("\n"), mergeRequest);
  expect([status, stdout.match(/\S+(?=:\d+:\d+$)/gm)]).toEqual([1, ["a.sh"]]);
  rmSync(folder, { recursive: true });
  const report = JSON.parse(readFileSync(path.join(cwd, artifacts.reports.codequality), "utf8"));
  expect(report.map(({ location }) => location.path)).toEqual([".github/workflows/ci.yml", "a.sh"]);
  expectCommandToWork(cwd, "exitlint", env);
  succeed(cwd, script.slice(1).join("\n"), env);
});

test("from git with pnpm, as the manual says", () => {
  const { folder, fillIn } = freshClone();
  const cwd = newProject();
  writeFiles(cwd, { "pnpm-workspace.yaml": fillIn(exampleIn("ci.md", "pnpm")) });
  succeed(cwd, fillIn('npx --yes pnpm@10 add --save-dev "git+REPOSITORY_URL#REVISION"'));
  rmSync(folder, { recursive: true });
  expectCommandToWork(cwd, "node_modules/.bin/exitlint");
});
