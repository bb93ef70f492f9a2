import { writeFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { countOf, entryKey, formatBaseline, readBaseline } from "../../src/config/baseline.js";
import { matcherFor } from "../../src/config/globs.js";
import { ConfigResolver } from "../../src/config/resolver.js";
import { configShape } from "../../src/config/schema.js";
import { project } from "../support/project.js";

const RC = ".exitlintrc.json";
const json = JSON.stringify;
const resolve = (files, file = "a.sh", options = {}) =>
  new ConfigResolver({ cwd: project(files), ...options }).forFile(file);

describe("finding the config", () => {
  test("the nearest one wins, whole", () => {
    const files = {
      [RC]: json({ preset: "strict", commands: { a: "work" } }),
      "sub/package.json": json({ exitlint: { commands: { b: "fatal" } } }),
      "other/package.json": json({ devDependencies: { exitlint: "1" } }),
      "broken/package.json": '{ "exitlint',
    };
    expect(resolve(files, "sub/deep/a.sh")).toMatchObject({ preset: "recommended" });
    expect(resolve(files, "sub/deep/a.sh").commands).toEqual({ b: "fatal" });
    expect(resolve(files, "other/a.sh").preset).toBe("strict");
    expect(resolve(files, "broken/a.sh").preset).toBe("strict");
  });

  test("a named one takes its place, and options win over both", () => {
    const files = { [RC]: "broken", "ci/lint.json": json({ preset: "strict", ignores: ["vendor"] }) };
    expect(resolve(files, "vendor/a.sh", { config: "ci/lint.json" })).toMatchObject({
      preset: "strict",
      ignored: true,
    });
    expect(resolve(files, "a.sh", { config: "ci/lint.json", preset: "recommended" }).preset).toBe("recommended");
  });

  test("a change is seen after `clear`", () => {
    const cwd = project();
    const resolver = new ConfigResolver({ cwd });
    expect(resolver.forFile("a.sh").preset).toBe("recommended");
    writeFileSync(`${cwd}/${RC}`, json({ preset: "strict" }));
    resolver.clear();
    expect(resolver.forFile("a.sh").preset).toBe("strict");
  });

  test.each([
    Buffer.from('\ufeff{\r\n"preset": "strict"\r\n}'),
    Buffer.from('\ufeff{"preset": "strict"}', "utf16le"),
    Buffer.from('// caf\xe9\n{"preset": "strict",}', "latin1"),
  ])("it may be saved in any usual way (%#)", (bytes) => {
    expect(resolve({ [RC]: bytes }).preset).toBe("strict");
  });
});

describe("a nested config", () => {
  const listing = (name, count) => json({ version: 1, files: { [name]: [{ rule: "r", code: "c", count }] } });
  const files = {
    [RC]: json({ ignores: ["*.gen.sh", "/old"], baseline: "known.json", failOn: "error", preset: "strict" }),
    "known.json": listing("sub/a.sh", 2),
    [`sub/${RC}`]: json({ ignores: ["own.sh", "!a.gen.sh"] }),
    [`old/${RC}`]: "broken",
  };

  test("keeps the root's ignores, baseline and failOn, and nothing else", () => {
    expect(resolve(files, "sub/a.sh")).toMatchObject({
      ignored: false,
      baseline: [{ count: 2 }],
      failOn: "error",
      preset: "recommended",
    });
    for (const file of ["sub/a.gen.sh", "sub/own.sh", "old/deep/a.sh"]) expect(resolve(files, file).ignored).toBe(true);
  });

  test("adds its own baseline, and a finding in both counts once", () => {
    const more = {
      [`sub/${RC}`]: json({ baseline: "own.json", failOn: "warning" }),
      "sub/own.json": listing("a.sh", 3),
    };
    const { baseline, failOn } = resolve({ ...files, ...more }, "sub/a.sh");
    expect([countOf(baseline), failOn]).toEqual([3, "warn"]);
  });

  test.each(["sub/.git/HEAD", "sub/.git"])("takes nothing from outside its repository (%s)", (git) => {
    expect(resolve({ ...files, [git]: "" }, "sub/b.gen.sh")).toMatchObject({ ignored: false, failOn: "warn" });
    expect(resolve({ ...files, [git.replace("sub", "r")]: "", [`r/sub/${RC}`]: "" }, "r/sub/b.gen.sh").ignored).toBe(
      false,
    );
  });
});

test.each(["warn", "warning"])("%s is a level everywhere", (level) => {
  const rules = { "unused-suppression": level };
  const expected = { rules: { "unused-suppression": "warn" }, failOn: "warn" };
  expect(resolve({ [RC]: json({ rules, failOn: level }) })).toMatchObject(expected);
  expect(resolve({ [RC]: json({ failOn: "error" }) }, "a.sh", { rules, failOn: level })).toMatchObject(expected);
});

test("a file that looks like a config but is not read gets one warning", () => {
  const misnamed = [".exitlintignore", ".exitlintrc", ".exitlintrc.yml", "exitlint.config.js", "sub/exitlintrc.json"];
  const others = [RC, `${RC}.bak`, "exitlint.yml", ".exitlint-baseline.json"];
  const resolver = new ConfigResolver({
    cwd: project(Object.fromEntries([...misnamed, ...others].map((name) => [name, ""]))),
  });
  for (const file of ["a.sh", "sub/a.sh", "sub/b.sh"]) resolver.forFile(file);
  expect(resolver.warnings.map((line) => line.split(" is not read: ")[0])).toEqual(misnamed);
});

test("overrides add up in order", () => {
  const config = {
    rules: { "unused-suppression": "error", "invalid-suppression": "error" },
    sourcePaths: ["lib"],
    overrides: [
      { files: ["test"], rules: { "unused-suppression": "warn" }, shell: "dash" },
      { files: ["*.bats"], rules: { "unused-suppression": "off" }, sourcePaths: ["test/helpers"] },
      { files: ["docs"], preset: "strict" },
    ],
  };
  expect(resolve({ [RC]: json(config) }, "test/a.bats")).toMatchObject({
    preset: "recommended",
    shell: "dash",
    rules: { "unused-suppression": "off", "invalid-suppression": "error" },
    sourcePaths: [expect.stringMatching(/^\/.*\/lib$/), expect.stringMatching(/\/test\/helpers$/)],
  });
});

test.each([
  [["vendor"], "a/vendor/.b/c.sh", true],
  [["vendor/"], "a/vendor/c.sh", true],
  [["vendor"], "vendored.sh", undefined],
  [["/vendor"], "a/vendor/c.sh", undefined],
  [["./vendor"], "vendor/c.sh", true],
  [["a/*.sh"], "b/a/c.sh", undefined],
  [["**/gen/**"], "a/gen/b/c", true],
  [["*.{sh,bash}"], "a/b.bash", true],
  [["vendor", "!vendor/ours.sh"], "vendor/ours.sh", false],
  [["old (1)"], "old (1)/a.sh", true],
  [["[id].sh"], "[id].sh", true],
  [["."], "a.sh", true],
  [["e\u0301.sh"], "\u00e9.sh", true],
  [["\u00e9.sh"], "e\u0301.sh", true],
])("the globs %j on %s give %s", (globs, file, expected) => {
  expect(matcherFor(globs)(file)).toBe(expected);
});

describe("a faulty config", () => {
  const matchesSchema = new Ajv().compile(configShape.schema);

  test.each([
    [{ presets: "strict" }, `${RC}:1:2: unknown key "presets"; the nearest is "preset"`],
    [{ preset: "strcit" }, 'the nearest is "strict"'],
    [
      { rules: { "unused-supression": "off" } },
      ':1:11: unknown rule "unused-supression"; the nearest is "unused-suppression"',
    ],
    [{ rules: { "unused-suppression": "wran" } }, 'unknown level "wran"; the nearest is "warn"'],
    [{ rules: { "unused-suppression": 2 } }, 'must be one of "off", "warn", "warning", "error"'],
    [{ rules: { constructor: "off" } }, 'unknown rule "constructor"'],
    [{ ignores: "vendor" }, '"ignores" must be a list'],
    [{ ignores: [""] }, '"ignores[0]" must be a string'],
    [{ overrides: [{}] }, '"overrides[0]" needs "files"'],
    [{ commands: { die: "fatl" } }, 'the nearest is "fatal"'],
    [[], "the top level must be an object"],
  ])("%j is refused, by the schema too", (config, message) => {
    expect(() => resolve({ [RC]: json(config) })).toThrow(message);
    expect(matchesSchema(config)).toBe(false);
  });

  test("a sound one fits the schema", () => {
    const config = { $schema: "x", preset: "strict", overrides: [{ files: ["a"], shell: "sh" }], baseline: "b.json" };
    expect(matchesSchema(config)).toBe(true);
  });

  test.each([
    [{ [RC]: '{\n  "preset": "strict"\n  "rules": {}\n}' }, `${RC}:3:3: not valid JSON: comma expected`],
    [{ [RC]: "[".repeat(100_000) }, "not valid JSON"],
    [{ [`${RC}/x`]: "" }, "cannot be read: it is a folder"],
    [{ "package.json": '{\n"exitlint": { "rule": {} } }' }, 'package.json:2:15: unknown key "rule"'],
    [{ "package.json": '{ "exitlint": { ' }, "package.json:1:17: not valid JSON"],
    [{ [RC]: json({ baseline: "gone.json" }) }, "gone.json: cannot be read: no such file"],
  ])("names its place (%#)", (files, message) => {
    expect(() => resolve(files)).toThrow(message);
  });
});

describe("the baseline file", () => {
  const entry = (rule, code) => ({ rule, code, count: 1 });

  test("is sorted, relative, one entry a line, and reads back in any encoding", () => {
    const cwd = project();
    const entries = new Map([
      [`${cwd}/é.sh`, [entry("a", '"')]],
      [`${cwd}/__proto__`, [entry("a", "x"), entry("b", "x")]],
    ]);
    const text = formatBaseline(`${cwd}/b.json`, new Map([...entries, [`${cwd}/clean.sh`, []]]));
    expect(text).toBe(`{
  "version": 1,
  "files": {
    "__proto__": [
      { "rule": "a", "code": "x", "count": 1 },
      { "rule": "b", "code": "x", "count": 1 }
    ],
    "é.sh": [
      { "rule": "a", "code": "\\"", "count": 1 }
    ]
  }
}
`);
    writeFileSync(`${cwd}/b.json`, Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
    expect(readBaseline(`${cwd}/b.json`, "b.json")).toEqual(entries);
  });

  test("holds however accents are composed and blanks are spelt", () => {
    const files = { "e\u0301.sh": [entry("a", " make\u00a0e\u0301")] };
    const { baseline } = resolve({ "\u00e9.sh": "", "b.json": json({ version: 1, files }) }, "\u00e9.sh", {
      baseline: "b.json",
    });
    expect(baseline.map(entryKey)).toEqual([entryKey(entry("a", "make \u00e9"))]);
  });

  test.each([
    ['{ "version": 2, "new": 1 }', "needs a newer exitlint"],
    ["{}", 'needs "version"'],
    ["null", "must be an object"],
    ["{\r\n<<<<<<< HEAD\r\n=======\r\n>>>>>>> main\r\n}", "b.json:2:1: it holds merge conflict markers"],
  ])("%j is refused", (text, message) => {
    expect(() => readBaseline(`${project({ "b.json": text })}/b.json`, "b.json")).toThrow(message);
  });
});
