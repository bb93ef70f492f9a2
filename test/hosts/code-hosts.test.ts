import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ConfigResolver } from "../../src/config/resolver.js";
import { lintFiles, type LintMessage, lintText } from "../../src/index.js";
import { disableEdit } from "../../src/linter/disable-edit.js";
import { applyFixes } from "../../src/linter/fix-text.js";
import { runner } from "../cli/support.js";
import { startEditor } from "../lsp/editor.js";
import { MAIN } from "../support/checkout.js";
import { project } from "../support/project.js";
import { CODE_FIXTURES } from "./code-fixtures.js";
import { fixture } from "./workspace.js";

const exitlint = runner(MAIN);
const FILES = Object.fromEntries(CODE_FIXTURES.map(({ name }) => [name, fixture(name)]));

async function messagesOf(name: string, text: string) {
  return (await lintText(text, { filePath: `/project/${name}`, config: {} })).messages;
}

function textAt(file: string, { line, column, endLine, endColumn }: LintMessage) {
  const lines = file.split(/(?<=\n)/);
  const offset = (row: number, col: number) => lines.slice(0, row - 1).join("").length + col - 1;
  return file.slice(offset(line, column), offset(endLine, endColumn));
}

describe.each(CODE_FIXTURES)("$name", ({ name, place, rule }) => {
  const file = fixture(name);

  test("the finding covers just the mistake", async () => {
    const messages = await messagesOf(name, file);
    expect(messages.map((message) => [message.ruleId, textAt(file, message)])).toEqual([[rule, place]]);
  });

  test("the comment that the editor offers hides it", async () => {
    const [message] = await messagesOf(name, file);
    const config = new ConfigResolver({ cwd: "/project", config: {} }).forFile(name);
    const fix = await disableEdit(file, name, message!, { cwd: "/project", config });
    const marker = /Jenkinsfile|\.mjs/.test(name) ? "//" : name.endsWith("vimrc") ? '"' : "#";
    expect(fix?.text.trim()).toBe(`${marker} exitlint-disable-next-line ${rule}`);
    expect(await messagesOf(name, applyFixes(file, [fix!]))).toEqual([]);
  });

  test.each([
    ["a byte-order mark", (text: string) => Buffer.from(`\uFEFF${text}`)],
    ["UTF-16", (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["Latin-1", (text: string) => Buffer.from(text.replace("😀", ""), "latin1")],
  ])("it stands at the same place with %s", async (_, save) => {
    const cwd = project({ [name]: save(file) });
    const [result] = await lintFiles(".", { cwd });
    expect(result!.messages.map((message) => textAt(file, message))).toEqual([place]);
  });
});

test.each([
  ["Jenkinsfile", "/* exitlint-disable-next-line */\nsh '''\nmake test | tee log\n'''\n"],
  ["Jenkinsfile", "sh 'make test | tee log' // exitlint-disable-line\n"],
  [
    "a.js",
    "const cp = require('child_process');\n// exitlint-disable-next-line\ncp.execSync(`\nmake test | tee log\n`);\n",
  ],
  ["a.py", 'import os\n# exitlint-disable-next-line\nassert not os.system("""\nmake test | tee log\n""")\n'],
  ["a.rb", "# exitlint-disable-next-line\nsh <<~END\nmake test | tee log\nEND\n"],
  ["a.service", "; exitlint-disable-next-line\nExecStart=/bin/sh -c 'make test | tee log'\n"],
  ["a.vim", "vim9script\n# exitlint-disable-next-line\nset shellpipe=\\|tee\n"],
  ["init.lua", '-- exitlint-disable-next-line\nvim.o.shellpipe = "| tee"\n'],
  ["justfile", "# exitlint-disable-next-line\ntest:\n  echo\n  make test | tee log\n"],
  ["Snakefile", 'shell.prefix("")\nrule a:\n  shell: "make test | tee log"  # exitlint-disable-line\n'],
])("%s takes a comment in its own syntax (%#)", async (name, text) => {
  expect(await messagesOf(name, text.replace("exitlint", "other"))).toMatchObject([{ ruleId: "pipe-masks-status" }]);
  expect(await messagesOf(name, text)).toEqual([]);
});

test.each([
  ["Jenkinsfile", "sh 'if true; then'\n"],
  ["justfile", "a:\n  if true; then\n"],
  ["crontab", "0 0 * * * tar cf $(date +%F).tar .\n"],
  ["a.service", "ExecStart=/bin/sh -c 'a | | b'\n"],
  ["a.py", "import os\nos.system('a | | b')\n"],
  ["a.rb", "system 'a | b'\nend end\n"],
  ["a.js", "require('child_process').exec('a | | b')\n"],
  ["a.spec", "%build\nfi\n"],
  ["a.wdl", "task a { command <<< a\n"],
])("what cannot be read in %s is a note", (name, text) => {
  const run = exitlint(project({ [name]: text }), ["."]);
  expect(run).toEqual({ status: 0, stdout: "", stderr: expect.stringContaining("skipped 1 snippet") });
});

test("the command line finds them all, also in threads, and lists no program without shell", () => {
  const padding = Object.fromEntries([1, 2, 3, 4].map((n) => [`data${n}.yml`, "a: b\n".repeat(200_000)]));
  const cwd = project({
    ...FILES,
    ...padding,
    "plain.py": "import os\n",
    "argv.py": "import subprocess\nsubprocess.run(command, shell=True)\n",
    "bin/tool": `#!/usr/bin/env python3\n${"#\n".repeat(5000)}${fixture("code/build.py")}`,
    "starts-as-shell.js": "#!/bin/sh\n':' //; exec node \"$0\"\nrun(() => {});\n",
  });
  for (const jobs of ["1", "2"]) {
    const { stdout, stderr } = exitlint(cwd, ["--format", "json", "--jobs", jobs, "."]);
    const found = JSON.parse(stdout).map(({ filePath, messages }) => [path.relative(cwd, filePath), messages.length]);
    expect(stderr).toBe("");
    expect(Object.fromEntries(found)).toEqual(
      Object.fromEntries([...Object.keys(FILES), "bin/tool"].map((name) => [name, 1])),
    );
  }
});

test("a suggestion is written in the file's own encoding", async () => {
  const cwd = project({ "build.py": Buffer.from(fixture("code/build.py").replace("😀", ""), "latin1") });
  await lintFiles(".", { cwd, fix: true, unsafe: true });
  expect(readFileSync(path.join(cwd, "build.py"), "latin1")).toMatch(/Déjà vu[^]*pipefail/);
});

test("the editor shows the findings of each", async () => {
  const editor = await startEditor();
  for (const { name, rule } of CODE_FIXTURES) {
    expect(await editor.open(name, fixture(name), "plaintext").diagnostics(), name).toMatchObject([{ code: rule }]);
  }
});
