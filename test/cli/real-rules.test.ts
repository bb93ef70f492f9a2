import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ruleIds } from "../../src/config/known-rules.js";
import { explainRule } from "../../src/linter/catalog.js";
import { project } from "../support/project.js";
import { ENV, runner } from "./support.js";

const exitlint = runner(path.resolve("dist/cli/main.js"));

const STRICT_BASH = "#!/bin/bash\nset -e\n";

function firstBlock(page, language) {
  return readFileSync(page, "utf8").split(`\`\`\`${language}\n`)[1].split("```")[0];
}

test("the built command finds a bug through a sourced file, and fixes it", () => {
  const script = '#!/bin/bash\n. "$(dirname "$0")/lib/strict.sh"\nf() {\n  local x=$(make)\n  echo "$x"\n}\nf\n';
  const cwd = project({ "build.sh": script, "lib/strict.sh": "set -e\n" });
  const [{ messages }] = JSON.parse(exitlint(cwd, ["-f", "json", "--preset", "strict", "build.sh"]).stdout);
  expect(messages).toMatchObject([{ ruleId: "masked-substitution", line: 4 }]);
  expect(exitlint(cwd, ["--fix", "--preset", "strict"]).status).toBe(0);
  expect(readFileSync(`${cwd}/build.sh`, "utf8")).toBe(script.replace("local x=", "local x\n  x="));
});

test("the content decides whether Dockerfile.foo.bats is a Dockerfile", () => {
  const dockerfile = "# syntax=docker/dockerfile:1\r\n\nARG A\nFROM debian\nRUN make | tee log\n";
  const script = `${STRICT_BASH}make | tee log\n`;
  const dockerfiles = ["Containerfile-a.sh", "Dockerfile.foo.bats", "Dockerfile.node.js", "Dockerfile.zsh"];
  const cwd = project({
    ...Object.fromEntries(dockerfiles.map((name) => [name, dockerfile])),
    "Dockerfile.no-run.bats": "from debian\nLABEL a=(b) c)\n",
    "Dockerfile.script.sh": script,
    "Dockerfile.suite.bats": '@test "a" {\n  make | tee log\n  true\n}\n',
    "Dockerfile_test.go": "package a\nconst a = `\nFROM debian\n{{ .A }}\nRUN make | tee log\n`\n",
  });
  const found = JSON.parse(exitlint(cwd, ["-f", "json"]).stdout).map(({ filePath, messages }) => [
    path.basename(filePath),
    messages.map(({ ruleId, line }) => `${ruleId}@${line}`),
  ]);
  expect(Object.fromEntries(found)).toEqual({
    ...Object.fromEntries(dockerfiles.map((name) => [name, ["pipe-masks-status@5"]])),
    "Dockerfile.no-run.bats": [],
    "Dockerfile.script.sh": ["pipe-masks-status@3"],
    "Dockerfile.suite.bats": ["pipe-masks-status@2"],
  });
});

test("ShellCheck's code for the same mistake silences it", () => {
  const text = (code) => `${STRICT_BASH}# shellcheck disable=${code}\nexport x=$(make)\n`;
  const cwd = project({ "same.sh": text("SC2155"), "other.sh": text("SC2086") });
  const { stdout } = exitlint(cwd, ["-f", "unix", "--preset", "strict"]);
  expect(stdout).toMatch(/^other\.sh:4:.*\n$/);
});

test("every rule has a page to explain it", () => {
  for (const id of ruleIds) expect(explainRule(id)).toContain(id);
});

test("the manual's config is valid, and its commands take effect", () => {
  const script = "#!/bin/bash\nmake\nlog_info built\nexit $?\n";
  const cwd = project({ ".exitlintrc.json": firstBlock("docs/configuration.md", "json"), "a.sh": script });
  expect(exitlint(cwd, ["-f", "unix"])).toMatchObject({ status: 1, stdout: expect.stringContaining("`log_info`") });
});

test("extreme input is checked or refused in a heap of 1 GB, and the other files go on", () => {
  const calls = Array.from({ length: 60 }, (_, i) => `f${i}() { f${i + 1}; f${i + 1} || :; x=$(f${i + 1}); }\n`);
  const aliases = Array.from({ length: 9 }, (_, i) => `.a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(10)}]\n`);
  const cwd = project({
    "nested.sh": `${"( ".repeat(50_000)}a${" )".repeat(50_000)}\n`,
    "dense.sh": "a;".repeat(2_000_000),
    ".gitlab-ci.yml": `.a0: &a0 [make]\n${aliases.join("")}job:\n  script: *a9\n`,
    "chain.sh": `${STRICT_BASH}${"make && ".repeat(20_000)}make\n`,
    "calls.sh": `${STRICT_BASH}${calls.join("")}f0\n`,
    "recursion.sh": `${STRICT_BASH}a() { b; }\nb() { a || b; }\na\n. ./cycle.sh\n`,
    "cycle.sh": ". ./recursion.sh\n. ./cycle.sh\n",
    "cycle.mk": "include cycle.mk\na:\n\tmake\n",
    "line.sh": `${STRICT_BASH}echo ${"abcdefghi ".repeat(100_000)}; make | tee log\n`,
  });
  const { status, stdout, stderr } = exitlint(cwd, ["-f", "unix"], {
    env: { ...ENV, NODE_OPTIONS: "--max-old-space-size=1024" },
  });
  expect(status).toBe(2);
  expect(stdout).toMatch(/^line\.sh:3:1000008: /m);
  expect(stderr.replace(/: not checked: .*limit.*/g, "")).toBe(
    "exitlint: .gitlab-ci.yml\nexitlint: dense.sh\nexitlint: nested.sh\n",
  );
});
