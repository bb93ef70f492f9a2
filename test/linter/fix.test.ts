import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { fixText } from "../../src/linter/fix-text.js";
import { lintFile } from "../../src/linter/lint-file.js";
import { project } from "../support/project.js";
import { contextFor } from "./support.js";

vi.mock("../../src/rules/index.js", () => import("./stand-in-rules.js"));
vi.mock("../../src/linter/check-script.js", () => import("./stand-in-rules.js"));
afterEach(() => vi.restoreAllMocks());

const fix = (text, options?) => fixText(text, "a.sh", contextFor("a.sh"), options);
const fixFile = (cwd, name, into = "file", more = {}) =>
  lintFile(`${cwd}/${name}`, contextFor(name, { cwd, ...more }), { into, unsafe: false });

describe("fixText", () => {
  test("resolves overlapping and follow-up fixes over several passes", async () => {
    const { output, applied, report } = await fix("wide $(wide $(worse))\n");
    expect(output).toBe("{ narrow $({ narrow $(good); }); }\n");
    expect([applied, report.result.messages]).toEqual([4, []]);
  });

  test("applies suggestions only when asked", async () => {
    expect((await fix("iffy\nbad\n")).output).toBe("iffy\ngood\n");
    expect((await fix("iffy\nbad\n", { unsafe: true })).output).toBe("sure\ngood\n");
  });

  test("drops a repair that breaks the script, and keeps the others", async () => {
    const { output, report } = await fix("bad\nbad\nbreaks\nbad\n");
    expect(output).toBe("good\ngood\nbreaks\ngood\n");
    expect(report.result.messages).toMatchObject([{ line: 3, ruleId: "no-bad" }]);
  });

  test("drops a repair that leaves its finding, so that a second run changes nothing", async () => {
    expect((await fix("stubborn\niffy\n", { unsafe: true })).output).toBe("stubborn\nsure\n");
  });

  test("makes a suggestion of a fix that brings a finding, even one that is not shown", async () => {
    const { output, report } = await fix("bad\ntrades\nbad\nworse\ntrades\n");
    expect(output).toBe("good\ntrades\ngood\ngood\ntrades\n");
    expect(report.result.fixableErrorCount).toBe(0);
    expect(report.result.messages.map(({ fix, suggestions }) => [fix, suggestions.length])).toEqual([
      [undefined, 1],
      [undefined, 1],
    ]);
    expect((await fix("trades\nbad\n", { unsafe: true })).output).toBe("doubtful\ngood\n");
  });

  test("keeps a repair that works, after any number of like ones that do not", async () => {
    const futile = "fickle argument\n".repeat(100);
    expect((await fix(`bad\n${futile}fickle\n`)).output).toBe(`good\n${futile}good\n`);
  });

  test("ends a new line as its neighbour ends", async () => {
    expect((await fix("\ufeffsplit\r\nsplit\n")).output).toBe("\ufeffone\r\ntwo\r\none\ntwo\n");
    expect((await fix("a\rsplit\r")).output).toBe("a\rone\rtwo\r");
  });

  test("leaves suppressed and baselined findings alone", async () => {
    const context = contextFor("a.sh");
    context.config.baseline = [{ rule: "no-bad", code: "bad old", count: 1 }];
    const { output } = await fixText("bad # exitlint-disable-line\nbad old\nbad new\n", "a.sh", context);
    expect(output).toBe("bad # exitlint-disable-line\nbad old\ngood new\n");
  });
});

const everyHighByte = String.fromCharCode(...Array.from({ length: 128 }, (_, i) => 128 + i));
const SAVED_AS = {
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "mixed line ends": (text) => Buffer.from(text.replace("\n", "\r\n")),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "bytes that are not UTF-8": (text) => Buffer.from(text.replace("é", everyHighByte), "latin1"),
  "a mark, then Latin-1": (text) => Buffer.from(`\xef\xbb\xbf${text}`, "latin1"),
};

describe.each([
  ["a.sh", "#!/bin/sh\n# é\nbad 'é'\n"],
  ["Makefile", "# é\nall:\n\tbad 'é'\n"],
])("%s", (name, text) => {
  test.each(Object.entries(SAVED_AS))("saved with %s keeps every other byte", async (_, save) => {
    const expected = save(text.replace("bad", "good"));
    const cwd = project({ [name]: save(text) });
    expect((await lintFile(`${cwd}/${name}`, contextFor(name))).result.messages).toMatchObject([{ line: 3 }]);

    execFileSync("git", ["apply"], { cwd, input: (await fixFile(cwd, name, "patch")).patch, stdio: "pipe" });
    expect(fs.readFileSync(`${cwd}/${name}`)).toEqual(expected);

    fs.writeFileSync(`${cwd}/${name}`, save(text));
    await fixFile(cwd, name);
    expect(fs.readFileSync(`${cwd}/${name}`)).toEqual(expected);
  });
});

describe("writing", () => {
  test("keeps the mode and a symbolic link, and leaves nothing behind", async () => {
    const cwd = project({ "real.sh": "bad\n" });
    fs.chmodSync(`${cwd}/real.sh`, 0o751);
    fs.symlinkSync("real.sh", `${cwd}/link.sh`);
    expect(await fixFile(cwd, "link.sh")).toMatchObject({ repaired: 1 });
    expect(fs.readFileSync(`${cwd}/real.sh`, "utf8")).toBe("good\n");
    expect(fs.statSync(`${cwd}/real.sh`).mode & 0o777).toBe(0o751);
    expect(fs.readlinkSync(`${cwd}/link.sh`)).toBe("real.sh");
    expect(fs.readdirSync(cwd)).toEqual(["link.sh", "real.sh"]);
  });

  test("does not touch a file that needs no fix", async () => {
    const cwd = project({ "a.sh": "hopeless\n" });
    const { ino } = fs.statSync(`${cwd}/a.sh`);
    await fixFile(cwd, "a.sh");
    expect(fs.statSync(`${cwd}/a.sh`).ino).toBe(ino);
  });

  test("leaves a file alone that changed since it was read", async () => {
    const cwd = project({ "a.sh": "bad\n" });
    const onPhase = () => fs.writeFileSync(`${cwd}/a.sh`, "edited\n");
    expect((await fixFile(cwd, "a.sh", "file", { onPhase })).failure).toMatch(/not fixed: it changed/);
    expect(fs.readFileSync(`${cwd}/a.sh`, "utf8")).toBe("edited\n");
  });

  test("leaves the file whole on a full disk, and reports what is still in it", async () => {
    const cwd = project({ "a.sh": "bad\n" });
    vi.spyOn(fs, "writeFileSync").mockImplementation((descriptor) => {
      fs.writeSync(descriptor, "go");
      throw Object.assign(new Error(), { code: "ENOSPC" });
    });
    const { failure, result } = await fixFile(cwd, "a.sh");
    expect(failure).toBe("not fixed: the disk is full");
    expect(result.messages.map(({ ruleId }) => ruleId)).toEqual([null, "no-bad"]);
    expect([fs.readdirSync(cwd), fs.readFileSync(`${cwd}/a.sh`, "utf8")]).toEqual([["a.sh"], "bad\n"]);
  });

  test.each([
    ["a character that the encoding lacks", Buffer.from("foreign \xe9\n", "latin1")],
    ["half a UTF-16 unit", Buffer.concat([Buffer.from("\ufeffbad\n", "utf16le"), Buffer.from([10])])],
  ])("is refused over %s", async (_, bytes) => {
    const cwd = project({ "a.sh": bytes });
    expect((await fixFile(cwd, "a.sh")).failure).toBe("not fixed: its encoding cannot be kept");
    expect(fs.readFileSync(`${cwd}/a.sh`)).toEqual(bytes);
  });
});
