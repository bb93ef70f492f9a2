import { describe, expect, test } from "vitest";
import { hostsFor } from "../../src/linter/file-kind.js";
import { extract, inserted, only, replaced, summaries, tryExtract } from "./support.js";

const python = (code: string) => summaries("a.py", `import os, subprocess\n${code}\n`);
const ruby = (code: string) => summaries("a.rb", `${code}\n`);
const NODE = 'import cp, { exec, execSync, spawn, spawnSync } from "node:child_process";\n';
const node = (code: string, name = "a.mjs") => summaries(name, `${NODE}${code}\n`);

describe("whether the program checks the status", () => {
  test.each([
    'subprocess.check_output("a", shell=True)',
    'subprocess.run("a", shell=True, check=True)',
    'subprocess.run("a", shell=True).check_returncode()',
    'r = subprocess.run("a", shell=True)\nif r.returncode: fail()',
    'if os.system("a") != 0: fail()',
    'def main():\n  return subprocess.call("a", shell=True)',
    'with subprocess.Popen("a", shell=True) as p:\n  sys.exit(p.wait())',
    'self.p = subprocess.Popen("a", shell=True)\nassert self.p.poll() == 0',
    'status, out = subprocess.getstatusoutput("a")\nassert status == 0',
    'try:\n  subprocess.check_call("a", shell=True)\nexcept Error:\n  retry()',
    'async def f():\n  p = await asyncio.create_subprocess_shell("a")\n  assert await p.wait() == 0',
  ])("Python does in %j", async (code) => expect(await python(code)).toEqual(["sh: a"]));

  test.each([
    'os.system("a")',
    'status = os.system("a")',
    'status = os.system("a")\nstatus = other()\nprint(status)',
    'print(os.popen("a").read())',
    'print(subprocess.run("a", shell=True, check=False).stdout)',
    'p = subprocess.Popen("a", shell=True)\np.wait()',
    '_, out = subprocess.getstatusoutput("a")\nprint(out)',
    'try:\n  subprocess.check_call("a", shell=True)\nexcept Error:\n  pass',
  ])("Python does not in %j", async (code) => expect(await python(code)).toEqual(["sh tolerated: a"]));

  test.each([
    'system("a") or abort',
    'abort unless system "a"',
    'system("a", exception: true)',
    'system "a"\nexit $?.exitstatus',
    'def build\n  system "a"\nend',
    'ok = list.all? { system "a" }',
    "out = `a`\nraise unless $?.success?",
    'IO.popen("a", "r") { |io| io.read }\nraise unless $?.success?',
    'task :test do\n  sh "a"\nend',
    'sh("a") { |ok, _| warn "failed" unless ok }',
    'out, err, status = Open3.capture3({ "A" => "1" }, "a")\nraise unless status.success?',
  ])("Ruby does in %j", async (code) => expect(await ruby(code)).toEqual(["sh: a"]));

  test.each([
    'system "a"',
    'system "a" if ready',
    'ready and system "a"',
    'task :test do\n  system "a"\nend',
    "puts %x(a)",
    "puts `a`\nsystem(other)\nraise unless $?.success?",
    'sh("a") { }',
    'sh "a" rescue nil',
    'out, _ = Open3.capture2("a")\nputs out',
  ])("Ruby does not in %j", async (code) => expect(await ruby(code)).toEqual(["sh tolerated: a"]));

  test.each([
    'execSync("a")',
    'try { cp.execSync("a") } catch { retry() }',
    'exec("a", (error) => { if (error) throw error })',
    'exec("a", {}, done)',
    'const run = util.promisify(exec);\nawait run("a")',
    'const { status } = spawnSync("a", { shell: true })',
    'const r = spawnSync("a", [], { shell: true });\nprocess.exit(r.status)',
    'spawn("a", { shell: true }).on("close", finish)',
  ])("JavaScript does in %j", async (code) => expect(await node(code)).toEqual(["sh: a"]));

  test.each([
    'exec("a")',
    'exec("a", (error, out) => console.log(out))',
    'try { execSync("a") } catch {}',
    'console.log(spawnSync("a", { shell: true }).stdout)',
    'const child = spawn("a", { shell: true });\nchild.stdout.on("data", show)',
  ])("JavaScript does not in %j", async (code) => expect(await node(code)).toEqual(["sh tolerated: a"]));
});

test.each([
  ['subprocess.check_call("a", shell=True, executable="/bin/bash")', "bash: a"],
  ['subprocess.check_call("a", shell=True, executable=find_bash())', "bash: a"],
  ['subprocess.check_call(["bash", "-eo", "pipefail", "-c", "a", "b"])', "bash errexit pipefail: a"],
  ['subprocess.check_call(["a", "b"], shell=True)', "sh: a"],
  ['import subprocess as sp\nsp.check_call(args="a", shell=True)', "sh: a"],
  ['from subprocess import check_call as go\ngo("a", shell=True)', "sh: a"],
  ['from os import *\nsystem("a")', "sh tolerated: a"],
  ['os.system("a " + x + " | b %s" % y)', "sh tolerated: a «x» | b «%s»"],
  ['os.system(f"a {x!r:>{w}} ${{HOME}}" " b")', "sh tolerated: a «{x!r:>{w}}» ${HOME} b"],
  ['c = ("a {x} "\n  "| {f}")\nf = "b c"\nos.system(c.format(**locals()))', "sh tolerated: a «{x}» | b c"],
  ['c = "a"\nc += " | b"\nos.system(c)', "sh tolerated: a | b"],
  ['c = "a"\nif x:\n  c += " | b"\nos.system(c + " d")', "sh tolerated: «c» d"],
  ['os.system(" && ".join(["a", x]))', "sh tolerated: a && «x»"],
  ['os.system(textwrap.dedent("""\n  a\n   b\n""").strip())', "sh tolerated: a\n b"],
  ['STRICT = "set -e; "\ndef f():\n  os.system(STRICT + "a")', "sh tolerated: set -e; a"],
  ['os.system(prefix + "a | b")', "sh errexit? pipefail? tolerated: «prefix»a | b"],
  ['def go(self, c):\n  subprocess.check_call(c, shell=True)\ndef f(self):\n  self.go("a")', "sh: a"],
  ['def go(c):\n  return os.system(c)\ngo("a")', "sh tolerated: a"],
  ['def go(c, check=True):\n  subprocess.run(c, shell=True, check=check)\ngo("a", check=False)', "sh tolerated: a"],
  ['context.run("a x | b")', "bash errexit? pipefail?: a x | b"],
])("Python's %j", async (code, expected) => expect(await python(code)).toEqual([expected]));

test.each([
  ['system("bash", "-e", "-c", "a")', "bash errexit tolerated: a"],
  ['IO.popen(["sh", "-c", "a"])', "sh tolerated: a"],
  ['sh "a #{x} " \\\n  "| b #@y"', "sh: a «#{x}» | b «#@y»"],
  ['c = "a"\nc << " | b"\nsh c', "sh: a | b"],
  ['sh "a %s" % x', "sh: a «%s»"],
  ['sh %w[a b].join(" | ")', "sh: a | b"],
  ['def go(c)\n  system(c) or raise\nend\ngo "a"', "sh: a"],
  ['é = "😀"\nsh <<~END\n  a #{é}\n    #{x} b\nEND', "sh: a 😀\n  «#{x}» b\n"],
])("Ruby's %j", async (code, expected) => expect(await ruby(code)).toEqual([expected]));

test.each([
  ['execSync("a", { shell: "/bin/bash" })', "bash: a"],
  ['const options = { shell: "bash" };\nexecSync("a", options)', "bash: a"],
  ['cp.execFileSync("sh", ["-ec", "a"])', "sh errexit: a"],
  ['spawnSync("a", ["|", x], { shell: true })', "sh tolerated: a | «x»"],
  ['const { execSync: go } = require("child_process");\ngo(`a ${x}`)', "sh: a «${x}»"],
  ['const go = (c) => execSync(c);\ngo(["a", "b"].join(" && "))', "sh: a && b"],
])("JavaScript's %j", async (code, expected) => expect(await node(code)).toEqual([expected]));

test("TypeScript is read too", async () => {
  expect(await node("function f<T>(x: T): void {\n  const c: string = `a ${x}`;\n  execSync(c);\n}", "a.ts")).toEqual([
    "sh: a «${x}»",
  ]);
});

test.each([
  ["a.py", 'import subprocess\nsubprocess.run(["ssh", host, "sh", "-c", "a | b"])'],
  ["a.py", 'import subprocess\nsubprocess.run(["bash", "tool.sh", "-c", "a | b"])'],
  ["a.py", 'import os\n# os.system("a")\n"""os.system("a")"""\nos.system(command)'],
  ["a.py", 'import subprocess\nsubprocess.run("a | b", shell=True, executable="pwsh")'],
  ["a.rb", 'system "a", "|", "b"\nconnection.exec "a || b"\nputs "`a`"'],
  ["a.js", 'const { spawn } = require("child_process");\n/a/.exec("a | b");\nspawn("a | b")'],
])("%s starts no shell that can be read in %j", async (name, text) => {
  expect(await tryExtract(name, text)).toBeUndefined();
});

test.each([
  ["a.py", 'import subprocess\nsubprocess.run(["a", "b"], shell=False)\ndef f(x: int | None): asyncio.run(g())\n'],
  ["a.rb", "# Call `a` on the system.\nfile_system.exec(query)\n"],
  ["a.js", "/a/.exec(text);\n"],
  ["a.min.js", `${NODE}execSync("a");\n`],
  ["a.js", `${NODE}execSync("a");${"f();".repeat(5000)}\n`],
  ["a.js", `${NODE}execSync("a");\n__webpack_require__(1);\n`],
  ["a.js", `${NODE}execSync("a");\n${"f();\n".repeat(250_000)}`],
])("no parser is loaded for %s (%#)", (name, text) => {
  expect(hostsFor(name, text)).toEqual([]);
});

describe("repairs", () => {
  const file = 'import os\nLOG = "log"\nos.system("a %s | tee " % x + LOG)\n';

  test("never drop or copy a template", async () => {
    const snippet = await only("a.py", file);
    const word = /__hole\d+__/.exec(snippet.text)![0];
    expect(replaced(file, snippet, `a ${word}`, "b")).toBeUndefined();
    expect(inserted(file, snippet, 0, `b ${word}; `)).toBeUndefined();
    expect(replaced(file, snippet, `a ${word}`, `(a ${word} 1%)`)).toContain('"(a %s 1%%) | tee "');
  });

  test("leave alone a variable that is only a part of the command", async () => {
    expect(replaced(file, await only("a.py", file), "log", "other")).toBeUndefined();
  });

  test("leave alone a string that several calls run, which is checked once", async () => {
    const shared = 'import os\nc = "a"\nos.system(c)\nassert not os.system(c)\n';
    const snippet = await only("a.py", shared);
    expect(snippet.setup.kind).toBe("task");
    expect(inserted(shared, snippet, 0, "b; ")).toBeUndefined();
  });
});

describe("programs built to explode", () => {
  const lines = (count: number, line: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => line(n)).join("\n");

  test("variables that double each other stay a hole", async () => {
    const doubling = lines(80, (n) => `a${n + 1} = a${n} + a${n}`);
    const [summary] = await python(`a0 = "x"\n${doubling}\nos.system("echo " + a80)`);
    expect(summary!.length).toBeLessThan(5000);
  });

  test.each([
    ["a.py", (deep: string) => `import os\nos.system("a")\nx = ${deep}\n`],
    ["a.js", (deep: string) => `${NODE}exec("a");\nx = ${deep};\n`],
    ["a.rb", (deep: string) => `system "a"\nx = ${deep}\n`],
    ["Jenkinsfile", (deep: string) => `sh "a"\nx = ${deep}\n`],
  ])("deep nesting in %s is no crash", async (name, wrap) => {
    for (const deep of [`${"[\n".repeat(20_000)}${"]\n".repeat(20_000)}`, `1${" +\n1".repeat(20_000)}`]) {
      const { snippets, skipped } = await extract(name, wrap(deep));
      expect(snippets.length + skipped.length).toBe(1);
    }
  });
});
