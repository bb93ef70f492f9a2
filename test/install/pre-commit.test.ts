import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { exampleIn } from "../support/manual.js";
import { needs } from "../support/programs.js";
import { project, writeFiles } from "../support/project.js";
import { CLEAN, FAULTY, FAULTY_WORKFLOW } from "../support/sample-files.js";
import { freshClone, shell, succeed } from "./support.js";

const FAULTY_FILES = {
  "-dash and blank.sh": FAULTY,
  "bin/deploy": FAULTY,
  "ci/.github/workflows/ci.yml": FAULTY_WORKFLOW,
  Containerfile: "FROM debian\nRUN make | tee log\n",
  Makefile: "all:\n\tmake -C src | tee log\n",
  "web/package.json": '{ "scripts": { "ci": "make | tee log" } }',
};

const HARMLESS_FILES = {
  "clean.sh": CLEAN,
  "vendor/old.sh": FAULTY,
  ".exitlintrc.json": '{ "ignores": ["vendor/**"] }',
  ".babelrc": '{ "it\'s": "(" } )',
  "data.yml": "a: 1\n",
  "Dockerfile.md": "It's (not shell\n",
  LICENSE: "It's (not shell\n",
  "login.csh": "if (1) then\nendif\n",
  "Makefile.PL": "use strict;\n",
};

// One test, since pre-commit takes long to install a hook.
test("pre-commit passes a clean commit, rejects a faulty one, fixes it, and tells old findings from new", (context) => {
  needs(context, "pre-commit");
  const documented = `${freshClone().fillIn(exampleIn("ci.md", "pre-commit"))}        language_version: system\n`;
  const config = documented.replace("id: exitlint-staged", "id: exitlint");
  const cwd = project({ ".pre-commit-config.yaml": config, ...HARMLESS_FILES });
  const env = { PRE_COMMIT_HOME: project() };
  const commit = "git add -A; git commit -qm change 2>&1";
  succeed(cwd, "git init -q; pre-commit install", env);
  expect(succeed(cwd, commit, env)).toMatch(/exitlint\.+Passed/);

  writeFiles(cwd, FAULTY_FILES);
  const rejected = shell(cwd, commit, env);
  expect(rejected.status).toBe(1);
  for (const name of Object.keys(FAULTY_FILES)) expect(rejected.output).toContain(`${name}:`);
  expect(succeed(cwd, "git rev-list --count HEAD")).toBe("1\n");

  succeed(cwd, "git reset -q --hard");
  writeFiles(cwd, {
    ".pre-commit-config.yaml": config.replace("id: exitlint", "id: exitlint-fix"),
    "a.sh": FAULTY,
  });
  expect(shell(cwd, commit, env)).toMatchObject({
    status: 1,
    output: expect.stringContaining("files were modified"),
  });
  expect(readFileSync(`${cwd}/a.sh`, "utf8")).toContain("pipefail");
  expect(succeed(cwd, commit, env)).toMatch(/exitlint --fix\.+Passed/);

  writeFiles(cwd, { ".pre-commit-config.yaml": documented, "old.sh": FAULTY });
  succeed(cwd, "git add -A; git commit -qnm old; git branch base; echo make >>old.sh");
  expect(succeed(cwd, commit, env)).toMatch(/exitlint --staged\.+Passed/);
  writeFiles(cwd, { "new.sh": FAULTY });
  const onlyTheNewOne = { status: 1, output: expect.stringMatching(/^(?![^]*old\.sh)[^]*new\.sh:3/) };
  expect(shell(cwd, commit, env)).toMatchObject(onlyTheNewOne);

  const since = `${documented.replace("exitlint-staged", "exitlint-since")}        args: [base]\n`;
  writeFiles(cwd, { ".pre-commit-config.yaml": since });
  expect(shell(cwd, "git commit -qnam new; pre-commit run", env)).toMatchObject(onlyTheNewOne);
});
