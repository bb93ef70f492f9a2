import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { project } from "../support/project.js";
import { standInCli } from "./support.js";

const exitlint = standInCli();

const ODD_NAMES = [
  "a b.sh",
  "[id].sh",
  "(x)/{a,b}.sh",
  "!no.sh",
  "-dash.sh",
  "é/日本.sh",
  'q"uo\\te.sh',
  "new\nline/a\tb.sh",
  "*.sh",
];
const withBad = (names) => Object.fromEntries(names.map((name) => [name, "bad\n"]));

function filesChecked(cwd, ...args) {
  const { stdout, stderr } = exitlint(cwd, ["--format", "json", ...args]);
  expect(stderr).toBe("");
  return JSON.parse(stdout).map(({ filePath }) => filePath.slice(cwd.length + 1));
}

describe("discovery", () => {
  const tree = {
    ...withBad([".hidden/a.sh", "b.bash", "sub/c.bats", "node_modules/x/a.sh", ".git/hooks/a.sh", "notes"]),
    ...withBad(["out/a.sh", "sub/local.sh", "vendor/a.sh"]),
    ".gitignore": "out\n",
    "sub/.gitignore": "local.sh\n",
    ".exitlintrc.json": '{ "ignores": ["vendor"] }',
    "bin/tool": "#!/usr/bin/env bash\n",
    "bin/wide": Buffer.from("\ufeff#!/bin/sh\n", "utf16le"),
    "bin/python": "#!/usr/bin/env python3\n",
    "bin/blob.sh": "\x7fELF\0\0",
    "t.sh.j2": "#!/bin/sh\n{% if a %}\n",
    "fix.dpatch": "#! /bin/sh /usr/share/dpatch/dpatch-run\n@DPATCH@\n",
    "data.yml": "a: 1\n",
    Makefile: "a:\n\tb\n",
  };

  test("finds scripts and hosts, in a fixed order", () => {
    expect(filesChecked(project(tree))).toEqual([
      ".hidden/a.sh",
      "Makefile",
      "b.bash",
      "bin/tool",
      "bin/wide",
      "sub/c.bats",
      "t.sh.j2",
    ]);
  });

  test("takes globs and overlapping paths", () => {
    expect(filesChecked(project(tree), "**/*.{bats,bash}", "sub", "./b.bash")).toEqual(["b.bash", "sub/c.bats"]);
  });

  test("checks a named file that git ignores, but none that the config ignores or that is plain data", () => {
    expect(filesChecked(project(tree), "out/a.sh", "notes", "vendor/a.sh")).toEqual(["notes", "out/a.sh"]);
    expect(exitlint(project(tree), ["vendor/a.sh", "data.yml"])).toEqual({
      status: 0,
      stdout: "",
      stderr: "exitlint: data.yml: there is no shell to check in it\n",
    });
  });

  test("copes with odd names, found or named", () => {
    const cwd = project(withBad([...ODD_NAMES, "i.sh"]));
    expect(filesChecked(cwd)).toEqual([...ODD_NAMES, "i.sh"].sort());
    expect(filesChecked(cwd, "--", ...ODD_NAMES)).toEqual(ODD_NAMES.toSorted());
    expect(filesChecked(cwd, "(x)")).toEqual(["(x)/{a,b}.sh"]);
  });

  test("a glob that is meant to exclude says what to use", () => {
    expect(exitlint(project(tree), [".", "!sub"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("ignores"),
    });
  });

  test("a file called like a command is a file", () => {
    expect(exitlint(project({ rules: "bad\n" }), ["rules", "-f", "unix"]).stdout).toMatch(/^rules:1:1: /);
  });

  test("what cannot be checked is named, and the rest goes on", () => {
    const cwd = project({
      "a.sh": "bad\n",
      blob: "\0\x01",
      "b.php": "",
      tool: "#!/usr/bin/perl\n",
      "big.sh": "#".repeat(2 ** 22 + 1),
    });
    execFileSync("mkfifo", [`${cwd}/fifo.sh`]);
    fs.symlinkSync("loop.sh", `${cwd}/loop.sh`);
    fs.symlinkSync("nowhere", `${cwd}/dangling.sh`);
    fs.symlinkSync(".", `${cwd}/self`);
    const named = [
      "missing.sh",
      "no*match",
      "a.sh",
      "b.php",
      "big.sh",
      "blob",
      "dangling.sh",
      "fifo.sh",
      "loop.sh",
      "tool",
    ];
    expect(exitlint(cwd, ["-f", "unix", ...named])).toEqual({
      status: 2,
      stdout: "a.sh:1:1: error: bad! [no-bad]\n",
      stderr: `exitlint: missing.sh: no such file or folder
exitlint: no*match: no file matches
exitlint: b.php: not checked: it is not a shell script: its name ends in .php (--shell checks it anyway)
exitlint: big.sh: not checked: it is larger than the limit of 4 MB
exitlint: blob: not checked: it is a binary file
exitlint: dangling.sh: not checked: no such file or folder
exitlint: fifo.sh: not checked: it is not a regular file
exitlint: loop.sh: not checked: its symbolic links form a loop
exitlint: tool: not checked: it is not a shell script: its shebang names perl (--shell checks it anyway)
`,
    });
    fs.rmSync(`${cwd}/big.sh`);
    expect(filesChecked(cwd)).toEqual(["a.sh"]);
  });

  test("a script whose name is not UTF-8 is reported, not missed", () => {
    const cwd = project();
    fs.writeFileSync(Buffer.from(`${cwd}/caf\xe9.sh`, "latin1"), "bad\n");
    expect(exitlint(cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining("its name is not valid UTF-8") });
  });

  test("unreadable files and folders are reported, and a read-only file is not replaced", () => {
    const cwd = project({
      ...withBad(["secret.sh", "closed/a.sh", "read-only.sh", "sub/db/a"]),
      "sub/.gitignore": "db",
    });
    const asRoot = process.getuid() === 0;
    if (asRoot) execFileSync("chmod", ["-R", "a+rwX", cwd, exitlint.main.replace("/dist/cli/main.js", "")]);
    for (const [name, mode] of [
      ["secret.sh", 0],
      ["closed", 0],
      ["sub/db", 0],
      ["read-only.sh", 0o444],
    ])
      fs.chmodSync(`${cwd}/${name}`, mode);
    // Root can read anything, so it gives up its rights once Node has started.
    const dropRights = `if (process.getuid() === 0) process.setuid(65534)`;
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(dropRights)}` };
    const { status, stderr } = exitlint(cwd, ["--fix"], { env });
    const byGlob = exitlint(cwd, ["**/a.sh"], { env }).stderr;
    for (const folder of ["closed", "sub/db"]) fs.chmodSync(`${cwd}/${folder}`, 0o700);
    expect(byGlob).toContain("exitlint: closed: not checked: permission denied");
    expect([status, stderr]).toEqual([
      2,
      `exitlint: closed: not checked: permission denied
exitlint: read-only.sh: not fixed: permission denied
exitlint: secret.sh: not checked: permission denied
`,
    ]);
  });

  test("a run that finds no shell at all does not pass", () => {
    expect(exitlint(project({ "a.txt": "" }))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("found no shell"),
    });
  });
});

describe("fixing", () => {
  test("--fix writes, says so, and reports the rest", () => {
    const cwd = project({ "a.sh": "bad\niffy\n" });
    expect(exitlint(cwd, ["--fix", "-f", "unix"])).toEqual({
      status: 1,
      stdout: "a.sh:2:1: warning: iffy! [no-iffy]\n",
      stderr: "exitlint: fixed 1 finding in 1 file\n",
    });
    expect(exitlint(cwd, ["--fix", "--unsafe"]).status).toBe(0);
    expect(fs.readFileSync(`${cwd}/a.sh`, "utf8")).toBe("good\nsure\n");
  });

  test("--diff changes nothing, and git applies its patch below the repository's root", () => {
    const root = project(withBad(ODD_NAMES.map((name) => `sub/${name}`)));
    const cwd = `${root}/sub`;
    execFileSync("git", ["init", "-q"], { cwd: root });
    fs.symlinkSync("a b.sh", `${cwd}/link.sh`);
    const contents = () => new Set(ODD_NAMES.map((name) => fs.readFileSync(`${cwd}/${name}`, "utf8")));
    const { status, stdout } = exitlint(cwd, ["--diff", ".", "link.sh"]);
    expect([status, contents()]).toEqual([1, new Set(["bad\n"])]);
    execFileSync("git", ["apply"], { cwd, input: stdout });
    expect(contents()).toEqual(new Set(["good\n"]));
  });

  test("a faulty config stops the run before any file is changed", () => {
    const cwd = project({ "a.sh": "bad\n", "z/a.sh": "", "z/.exitlintrc.json": '{ "x": 1 }' });
    expect(exitlint(cwd, ["--fix"])).toMatchObject({ status: 2, stderr: expect.stringMatching(/^.*unknown key.*\n$/) });
    expect(fs.readFileSync(`${cwd}/a.sh`, "utf8")).toBe("bad\n");
  });

  test.each(["fsyncSync", "renameSync"])("a kill at %s leaves the file whole, and the next run sound", (step) => {
    const cwd = project({ "a.sh": "#!/bin/sh\nbad\n" });
    const kill = `import fs from "fs"; fs.${step} = () => process.kill(process.pid, "SIGKILL")`;
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(kill)}` };
    expect(exitlint(cwd, ["--fix"], { env }).status).toBeNull();
    expect(fs.readFileSync(`${cwd}/a.sh`, "utf8")).toBe("#!/bin/sh\nbad\n");
    expect(filesChecked(cwd)).toEqual(["a.sh"]);
  });
});

describe("a baseline", () => {
  test("lets only new findings fail, and says when it can shrink", () => {
    const cwd = project({ "a.sh": "bad one\nbad two\n", "b.sh": "bad\n", "c.sh": "bad\n" });
    expect(exitlint(cwd, ["--write-baseline", "ci/known.json"])).toEqual({
      status: 0,
      stdout: "",
      stderr: "exitlint: ci/known.json now lists 4 findings (4 added, 0 removed)\n",
    });
    expect(exitlint(cwd, ["--baseline", "ci/known.json", "a.sh"])).toEqual({ status: 0, stdout: "", stderr: "" });

    fs.writeFileSync(`${cwd}/.exitlintrc.json`, '{ "baseline": "ci/known.json" }');
    fs.writeFileSync(`${cwd}/a.sh`, "\n  bad one\nbad one\n");
    fs.rmSync(`${cwd}/b.sh`);
    expect(exitlint(`${cwd}/ci`, ["-f", "unix", ".."])).toEqual({
      status: 1,
      stdout: "../a.sh:3:1: error: bad! [no-bad]\n",
      stderr: expect.stringContaining("lists 2 findings that it no longer needs"),
    });
    expect(exitlint(cwd, ["--write-baseline", "ci/known.json", "a.sh"]).stderr).toContain(
      "lists 3 findings (1 added, 2 removed)",
    );
    expect(exitlint(cwd, ["--no-baseline", "c.sh"]).status).toBe(1);
  });

  test("excuses no syntax error, and overwrites no other file", () => {
    const cwd = project({ "a.sh": "fi\n" });
    expect(exitlint(cwd, ["--write-baseline", "b.json"]).status).toBe(1);
    expect(exitlint(cwd, ["--write-baseline", "a.sh"]).status).toBe(2);
    expect(fs.readFileSync(`${cwd}/a.sh`, "utf8")).toBe("fi\n");
  });
});

test("--ignore-unknown takes a named file only if a folder would yield it", () => {
  const others = { LICENSE: "bad\n", "a.py": "bad\n", "a.bin": "\0bad\n" };
  const cwd = project({ ...others, tool: "#!/bin/sh\nbad\n" });
  const run = (...names: string[]) =>
    exitlint(cwd, ["--ignore-unknown", "-f", "unix", ...Object.keys(others), ...names]);
  expect(run()).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(run("tool")).toMatchObject({ status: 1, stdout: expect.stringMatching(/^tool:2:.*\n$/) });
  expect(run("missing").status).toBe(2);
});
