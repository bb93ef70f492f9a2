import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import realStringWidth from "string-width";
import { describe, expect, test } from "vitest";
import shimmedStringWidth from "../../scripts/shims/string-width.js";
import { needs } from "../support/programs.js";
import { project } from "../support/project.js";
import { ENV, standInCli } from "./support.js";

const exitlint = standInCli();

function inBash(cwd, command, env = {}) {
  const { stdout, stderr } = spawnSync("bash", ["--norc", "-c", command], {
    cwd,
    env: { ...ENV, EXITLINT: `${process.execPath} ${exitlint.main}`, ...env },
    encoding: "utf8",
  });
  return { stdout, stderr };
}

describe("the exit status", () => {
  test.each([
    ["good\n", [], 0],
    ["iffy\n", [], 1],
    ["iffy\n", ["--fail-on", "error"], 0],
    ["iffy\n", ["--fail-on", "error", "--rule", "no-iffy=error"], 1],
    ["fi\n", ["--fail-on", "error"], 1],
    ["picky\n", ["--preset", "strict"], 1],
    ["good\n", ["--nonsense"], 2],
  ])("for %j with %j is %i", (text, args, status) => {
    expect(exitlint(project({ "a.sh": text }), args).status).toBe(status);
  });

  test("a rule that throws is reported with its file, in one line and in the JSON", () => {
    const { status, stdout, stderr } = exitlint(project({ "a.sh": "throws\n", "b.sh": "bad\n" }), ["-f", "json"]);
    expect([status, stderr]).toEqual([2, "exitlint: a.sh: not checked: internal error: a rule fell over\n"]);
    expect(JSON.parse(stdout)).toMatchObject([{ fatalErrorCount: 1 }, { errorCount: 1 }]);
  });

  test("notices do not change it", () => {
    const files = { "a.zsh": "fi\n", Makefile: "a:\n\t$(X) fi; fi\n" };
    expect(exitlint(project(files))).toEqual({
      status: 0,
      stdout: "",
      stderr: expect.stringMatching(/^exitlint: a.zsh:1: partly checked.*\nexitlint: skipped 1 snippet .*\n$/),
    });
  });
});

test("rules, explain and --version", () => {
  const cwd = project({ "rules/a.sh": "" });
  expect(exitlint(cwd, ["rules"]).stdout).toMatch(/^no-picky +warn +strict +A matter of taste\.$/m);
  expect(exitlint(cwd, ["explain", "no-bad"])).toEqual({ status: 0, stdout: "# no-bad\n", stderr: "" });
  expect(exitlint(cwd, ["explain", "no-bda"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"no-bad"'),
  });
  expect(exitlint(cwd, ["--version"]).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

describe("standard input", () => {
  test("is checked as the file that it is said to be", () => {
    const args = ["-f", "unix", "--stdin-filename", "Makefile", "-"];
    expect(exitlint(project(), args, { input: "a:\n\tbad\n" }).stdout).toBe("Makefile:2:2: error: bad! [no-bad]\n");
  });

  test("with --fix comes out again, repaired or not", () => {
    expect(exitlint(project(), ["--fix", "-"], { input: "bad\r\niffy" })).toMatchObject({
      stdout: "good\r\niffy",
      stderr: expect.stringContaining("iffy!"),
    });
    expect(exitlint(project(), ["--fix", "-"], { input: "fine\n" })).toEqual({
      status: 0,
      stdout: "fine\n",
      stderr: "",
    });
  });

  test("may be endless", () => {
    expect(inBash(project(), "yes | $EXITLINT -").stderr).toContain("larger than the limit");
  });
});

describe("output", () => {
  const many = { "a.sh": "hopeless\n".repeat(8000) };

  test("reaches a slow reader whole", () => {
    expect(inBash(project(many), "$EXITLINT -f unix | { sleep 1; wc -l; }").stdout.trim()).toBe("8000");
  });

  test("ends quietly when the reader goes", () => {
    expect(inBash(project(many), "$EXITLINT -f unix | head -c 1; echo ${PIPESTATUS[0]}")).toEqual({
      stdout: "a1\n",
      stderr: "",
    });
  });

  test("that cannot be written is an error", () => {
    const { stdout, stderr } = inBash(project({ "a.sh": "bad\n" }), "$EXITLINT 1<a.sh; echo $?");
    expect([stdout, stderr]).toEqual(["2\n", expect.stringMatching(/^exitlint: the output cannot be written.*\n$/)]);
  });

  test("has colour and progress on a terminal only", (context) => {
    needs(context, "script");
    const cwd = project({ "a.sh": "naps 1100\n", "b.sh": "bad\n" });
    const onTerminal = (args, env?) => inBash(cwd, `script -qc "$EXITLINT ${args}" /dev/null`, env).stdout;
    const shown = onTerminal(".");
    expect(shown).toContain("1/2 files");
    expect(shown).toContain("\x1b[31m");
    expect(onTerminal("b.sh", { NO_COLOR: "1" })).not.toContain("\x1b");
    expect(JSON.stringify(exitlint(cwd))).not.toContain("\\u001b");
  });

  test("the quick string width agrees with the real one", () => {
    const characters = Array.from({ length: 0x2800 }, (_, code) => String.fromCharCode(code));
    for (const text of characters) expect(shimmedStringWidth(`\x1b[1ma${text}`)).toBe(realStringWidth(`a${text}`));
  });
});

describe("workers", () => {
  const padding = `# ${"x".repeat(98)}\n`.repeat(12_000);
  const big = (...commands) => Object.fromEntries(commands.map((command, i) => [`${i}.sh`, `${command}\n${padding}`]));

  test("give the same report as one thread", () => {
    const cwd = project(big("naps 600\nbad", "iffy", "fi", "bad"));
    const run = (jobs) => exitlint(cwd, ["-f", "json", "--jobs", jobs]);
    const alone = run("1");
    expect(JSON.parse(alone.stdout).map(({ messages }) => messages.length)).toEqual([1, 1, 1, 1]);
    expect(run("3")).toEqual(alone);
  });

  test("one that dies costs only its file", () => {
    // The main thread takes the largest file and naps, so the worker gets the second.
    const { status, stdout, stderr } = exitlint(project(big("naps 3000", "dies", "bad")), ["-f", "unix", "-j", "2"]);
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: "2.sh:1:1: error: bad! [no-bad]\n",
      stderr: "exitlint: 1.sh: not checked: internal error: its worker stopped\n",
    });
  });
});

test("a damaged or missing code cache is replaced by one in the user's cache folder, never in the project", () => {
  const folder = path.dirname(exitlint.main);
  const built = path.join(
    folder,
    fs.readdirSync(folder).find((name) => name.startsWith("cache-")),
  );
  const [cwd, HOME] = [project({ "a.sh": "bad\n" }), project()];
  const run = (env) => exitlint(cwd, ["-f", "unix"], { env });
  const expected = run({ HOME });
  expect(fs.readdirSync(HOME)).toEqual([]);

  fs.truncateSync(`${built}/program.js.v8`, 5000);
  fs.writeFileSync(`${built}/mvdan-sh.js.v8`, "nonsense");
  fs.rmSync(`${built}/globby.js.v8`);
  expect(run({ HOME: cwd })).toEqual(expected);
  expect(fs.readdirSync(cwd)).toEqual(["a.sh"]);
  expect(run({ HOME: `${cwd}/../${path.basename(HOME)}` })).toEqual(expected);

  const saved = `${HOME}/.cache/exitlint/${path.basename(built)}/program.js.v8`;
  const { ino } = fs.statSync(saved);
  expect(run({ HOME })).toEqual(expected);
  expect(fs.statSync(saved).ino).toBe(ino);
});
