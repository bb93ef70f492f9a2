import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MAIN } from "../support/checkout.js";
import { needs } from "../support/programs.js";
import { project } from "../support/project.js";
import { repository } from "../support/repository.js";
import { CLEAN, FAULTY, FAULTY_WORKFLOW } from "../support/sample-files.js";
import { ENV, runner } from "./support.js";

const exitlint = runner(MAIN);

const RC = ".exitlintrc.json";
const BAD_CODE = "make release || exit 256\n";
const reported = (cwd: string, ...args: string[]) => exitlint(cwd, ["-f", "unix", ...args]).stdout.match(/^.*?:\d+/gm);
const onTerminal = (cwd: string, args: string) =>
  execFileSync("script", ["-qc", `"${process.execPath}" "${MAIN}" ${args}`, "/dev/null"], {
    cwd,
    env: { ...ENV, NO_COLOR: "1" },
    encoding: "utf8",
  });

describe("which files a folder yields", () => {
  test("git decides what is ignored, in each repository", () => {
    const files = { ".gitignore": "*.gen.sh\nout/\n", "a.gen.sh": FAULTY, "out/kept.sh": FAULTY };
    const { cwd, sh, write } = repository(files, "git add -f a.gen.sh out");
    write({ "b.gen.sh": FAULTY, "out/built.sh": FAULTY, ".git/info/exclude": "mine.sh\n", "new/mine.sh": FAULTY });
    write({ "inner/.gitignore": "*.sh\n", "inner/c.gen.sh": FAULTY, "inner/d.sh": FAULTY });
    sh("cd inner; git init -q; git add -f c.gen.sh");
    expect(reported(cwd)).toEqual(["a.gen.sh:3", "inner/c.gen.sh:3", "out/kept.sh:3"]);
    expect(reported(`${cwd}/out`)).toEqual(["kept.sh:3"]);
    expect(reported(cwd, "*.sh")).toEqual(["a.gen.sh:3"]);
  });

  test("without git, .gitignore still holds", () => {
    const { cwd } = repository({ ".gitignore": "b.sh\n", "a.sh": CLEAN, "b.sh": FAULTY });
    expect(exitlint(cwd, [], { env: { ...ENV, PATH: cwd } })).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  test("other people's code is neither reported nor fixed, unless it is named", () => {
    const theirs = ["src/third_party/x/a.sh", "vendor/a.sh"];
    const cwd = project({ "a.sh": CLEAN, [theirs[0]!]: FAULTY, [theirs[1]!]: FAULTY, "vendor/.exitlintrc.json": "{}" });
    for (const args of [["."], ["**/*.sh"], ["--ignore-unknown", ...theirs]]) {
      expect(exitlint(cwd, ["--fix", "--unsafe", ...args])).toEqual({ status: 0, stdout: "", stderr: "" });
    }
    for (const name of theirs) expect(readFileSync(`${cwd}/${name}`, "utf8")).toBe(FAULTY);
    expect(reported(cwd, "vendor", "src/*/x/a.sh", "*/third_party/**")).toEqual(theirs.map((name) => `${name}:3`));
    expect(reported(`${cwd}/vendor`)).toEqual(["a.sh:3"]);
  });

  test("the config can take such a folder back, and --exclude leaves out more", () => {
    const cwd = project({
      [RC]: '{ "ignores": ["!vendor"] }',
      "vendor/a.sh": FAULTY,
      "b.sh": FAULTY,
      "c/d.sh": FAULTY,
    });
    expect(reported(cwd)).toEqual(["b.sh:3", "c/d.sh:3", "vendor/a.sh:3"]);
    expect(reported(cwd, "--exclude", "c", "--exclude", "{a,x}.sh")).toEqual(["b.sh:3"]);
  });

  test("hooks need no shebang, and Husky's run under `sh -e`", () => {
    const hook = "make test | tee log\necho done\n";
    const cwd = project({
      ".husky/pre-commit": hook,
      ".githooks/pre-push": "make test | tee log\n",
      ".husky/notes": hook,
    });
    expect(reported(cwd)).toEqual([".githooks/pre-push:1", ".husky/pre-commit:1"]);
    expect(reported(cwd, "--ignore-unknown", ".husky/pre-commit")).toEqual([".husky/pre-commit:1"]);
  });
});

test("--verbose names each file and snippet, and each gap with its reason", () => {
  const { cwd, sh } = repository({
    ".gitignore": "out\n",
    [RC]: '{ "ignores": ["old.sh"] }',
    ".github/workflows/ci.yml": FAULTY_WORKFLOW.replace("make | tee log", "make\n        shell: bash"),
    "a.sh": '#!/bin/sh -e\nmake\n. "$TOOLS/missing.sh"\n',
    Makefile: "a:\n\t$(X) fi; fi\n",
    "old.sh": "",
    "out/a.sh": "",
    "vendor/a.sh": "",
  });
  sh("ln -s a.sh link.sh");
  const { status, stdout, stderr } = exitlint(cwd, ["--verbose"]);
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr.trimEnd().split("\n")).toEqual(
    [
      /ci\.yml:7: step in bash, starts with errexit on, pipefail on \(GitHub/,
      /Makefile:2: skipped: \w/,
      /a\.sh:1: script in (da)?sh, starts with errexit on, pipefail off$/,
      /a\.sh:3: not followed: \w/,
      /link\.sh: skipped: it is a symbolic link/,
      /old\.sh: skipped: it matches "ignores"/,
      /out\/: skipped: git ignores it/,
      /vendor\/: skipped: it holds other people's code/,
      /no findings in 3 files \(4 lines of shell, 1 snippet\)/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("a clean run on a terminal says how much was checked, beside any note", (context) => {
  needs(context, "script");
  const cwd = project({ "a.sh": CLEAN, ".exitlintrc": "{}" });
  expect(onTerminal(cwd, ".")).toMatch(/\.exitlintrc is not read.*\s+.*no findings in 1 file \(3 lines of shell\)/);
});

test("explain prints prose on a terminal", (context) => {
  needs(context, "script");
  const page = onTerminal(project(), "explain pipe-masks-status");
  expect(page).toMatch(/^pipe-masks-status\r\n/);
  expect(page).toMatch(/^ {4}#!\/bin\/bash\r$/m);
  expect(page).not.toMatch(/^(#|```)/m);
});

test("a named file without shell says so, but not to a hook", () => {
  const files = { "data.yml": "a: 1\n", Dockerfile: "FROM debian\n", "package.json": '{ "scripts": {} }' };
  const cwd = project(files);
  const { status, stderr } = exitlint(cwd, Object.keys(files));
  expect([status, stderr.match(/there is no shell to check/g)?.length]).toEqual([0, 3]);
  expect(exitlint(cwd, ["--ignore-unknown", ...Object.keys(files)]).stderr).toBe("");
});

test("--only reports just those rules, even one that the config turns off", () => {
  const text = `${FAULTY}${BAD_CODE}make check | tee out # exitlint-disable-line\n`;
  const cwd = project({ "a.sh": text, [RC]: '{ "rules": { "invalid-exit-code": "off" } }' });
  expect(reported(cwd, "--only", "invalid-exit-code,unused-suppression")).toEqual(["a.sh:4"]);
});

test("failOn in the config sets the status, and --fail-on wins", () => {
  const cwd = project({ "a.sh": FAULTY, [RC]: '{ "failOn": "error", "rules": { "pipe-masks-status": "warning" } }' });
  expect([[], ["--fail-on", "warn"]].map((args) => exitlint(cwd, args).status)).toEqual([0, 1]);
});

test("--statistics counts by rule, and leaves a program's report whole", () => {
  const cwd = project({ "a.sh": FAULTY, "b.sh": FAULTY, "c.sh": CLEAN + BAD_CODE });
  const table = /^ +2 +2 +\d +pipe-masks-status\n +1 +1 +\d +invalid-exit-code\n$/m;
  expect(exitlint(cwd, ["--statistics"]).stdout).toMatch(table);
  const { stdout, stderr } = exitlint(cwd, ["--statistics", "-f", "json"]);
  expect([JSON.parse(stdout).length, stderr]).toEqual([3, expect.stringMatching(table)]);
});

describe("--output-file", () => {
  test("writes each report beside the one for people", () => {
    const cwd = project({ "a.sh": FAULTY });
    const args = ["-f", "json", "--output-file", "out/a", "--output-file", "junit=b", "--color"];
    expect(exitlint(cwd, args)).toMatchObject({ status: 1, stdout: expect.stringContaining("~~~") });
    expect(JSON.parse(readFileSync(`${cwd}/out/a`, "utf8"))).toMatchObject([{ messages: [{ line: 3 }] }]);
    expect(readFileSync(`${cwd}/b`, "utf8")).toContain('failures="1"');
  });

  test("overwrites nothing that exitlint reads, and writes nothing for a run that could not start", () => {
    const files = {
      "a.sh": CLEAN,
      tool: CLEAN,
      [RC]: '{ "baseline": "b.json" }',
      "b.json": '{"version":1,"files":{}}',
    };
    const cwd = project(files);
    const { status, stderr } = exitlint(
      cwd,
      Object.keys(files).flatMap((name) => ["--output-file", name]),
    );
    expect([status, stderr.match(/cannot be written/g)?.length]).toEqual([2, 4]);
    for (const [name, text] of Object.entries(files)) expect(readFileSync(`${cwd}/${name}`, "utf8")).toBe(text);
    expect(exitlint(cwd, ["--config", "gone.json", "--output-file", "a.sarif"]).status).toBe(2);
    expect(existsSync(`${cwd}/a.sarif`)).toBe(false);
  });
});

describe("the baseline", () => {
  const entries = (file: string) =>
    Object.entries<{ rule: string }[]>(JSON.parse(readFileSync(file, "utf8")).files).flatMap(([name, list]) =>
      list.map(({ rule }) => `${name} ${rule}`),
    );

  test("is written where the config says, and pruning only removes", () => {
    const files = { "a.sh": FAULTY + BAD_CODE, "gone.sh": FAULTY, "sub/b.sh": FAULTY, [`sub/${RC}`]: "{}" };
    const { cwd, sh, write } = repository({ ...files, [RC]: '{ "baseline": "ci/known.json" }' });
    expect(exitlint(cwd, ["--write-baseline", "."]).stderr).toContain(
      "known.json now lists 4 findings (4 added, 0 removed)",
    );
    expect(exitlint(cwd).status).toBe(0);

    write({ "a.sh": CLEAN + BAD_CODE, "new.sh": FAULTY });
    sh("rm gone.sh");
    expect(exitlint(cwd).stderr).toContain("2 findings that it no longer needs; run --prune-baseline");
    expect(exitlint(cwd, ["--prune-baseline", "-f", "unix", "a.sh", "new.sh"])).toEqual({
      status: 1,
      stdout: expect.stringMatching(/^new\.sh:3:.*\n$/),
      stderr: "exitlint: ci/known.json now lists 2 findings (2 removed)\n",
    });
    expect(entries(`${cwd}/ci/known.json`)).toEqual(["../a.sh invalid-exit-code", "../sub/b.sh pipe-masks-status"]);
  });

  test("keeps the entries of rules and files that were not checked", () => {
    const cwd = project({ "a.sh": FAULTY + BAD_CODE });
    expect(exitlint(cwd, ["--prune-baseline"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("needs a"),
    });
    expect(exitlint(cwd, ["--write-baseline"]).stderr).toContain('put "baseline": ".exitlint-baseline.json" in');
    exitlint(cwd, ["--write-baseline", "--only", "pipe-masks-status"]);
    exitlint(cwd, ["--prune-baseline", ".exitlint-baseline.json", "--only", "pipe-masks-status"]);
    execFileSync("sh", ["-c", "echo 'f() {' >a.sh"], { cwd });
    expect(exitlint(cwd, ["--prune-baseline", ".exitlint-baseline.json"]).stderr).toContain("nothing to remove");
    expect(entries(`${cwd}/.exitlint-baseline.json`)).toHaveLength(2);
  });

  test("that git left in conflict is named as such, and kept", () => {
    const { cwd, sh, write, commit } = repository({ [RC]: '{ "baseline": "known.json" }' });
    for (const branch of ["main", "work"]) {
      sh(`git switch -q ${branch}`);
      write({ [`${branch}.sh`]: FAULTY });
      exitlint(cwd, ["--write-baseline"]);
      commit();
    }
    sh("git merge main || :");
    for (const args of [[], ["--write-baseline"], ["--prune-baseline"]]) {
      expect(exitlint(cwd, args)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/known\.json:\d+:1: it holds merge conflict markers/),
      });
    }
  });
});
