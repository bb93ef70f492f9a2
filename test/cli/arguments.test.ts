import { expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.js";
import { HELP } from "../../src/cli/help.js";

const parse = (line) => parseArguments(line.split(" ").filter(Boolean), "/p");

test.each([
  ["--fxi", "unknown option --fxi; the nearest is --fix"],
  ["-odd.sh", "a path with a leading dash goes after --"],
  ["--constructor", "unknown option"],
  ["--format", "--format needs a value"],
  ["--config --fix", "--config needs a value"],
  ["--format jsno", 'the nearest is "json"'],
  ["--fix=1", "--fix takes no value"],
  ["--shell fish", 'unknown shell "fish"'],
  ["--rule unused-supression=off", 'the nearest is "unused-suppression"'],
  ["--rule unused-suppression", "--rule needs a level"],
  ["--rule unused-suppression=of", 'the nearest is "off"'],
  ["--jobs 0", "--jobs needs a whole number"],
  ["--fail-on eror", 'the nearest is "error"'],
  ["--watch", "unknown option --watch; --help lists the options"],
  ["--format html", 'unknown format "html" (valid: '],
  ["--only quoting", 'unknown rule "quoting" (`exitlint rules` lists them)'],
  ["--output-file sarfi=a.sarif", 'the nearest is "sarif"'],
  ["--since", "--since needs a value"],
  ["--since main --staged", "cannot be combined"],
  ["--since main --write-baseline", "cannot be combined"],
  ["--staged --prune-baseline", "cannot be combined"],
  ["--staged -", "--staged cannot be combined with standard input"],
  ["--staged --fix", "use --since HEAD --fix"],
  ["--unsafe", "--unsafe needs --fix or --diff"],
  ["--diff -f json", "--diff cannot be combined with --format"],
  ["--write-baseline b --fix", "cannot be combined"],
  ["- a.sh", "standard input cannot be combined with paths"],
])("%s is refused", (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

test("defaults", () => {
  expect(parse("")).toMatchObject({ paths: ["."], format: "pretty", repairing: undefined });
});

test("options may follow paths, and the last level of a rule wins", () => {
  expect(parse("a.sh --rule unused-suppression=off --rule=unused-suppression=error -- -b.sh")).toMatchObject({
    paths: ["a.sh", "-b.sh"],
    settings: { rules: { "unused-suppression": "error" } },
  });
});

test.each([
  ["--write-baseline", { writeBaseline: true, paths: ["."] }],
  ["--write-baseline / --verbose", { writeBaseline: true, paths: ["/"] }],
  ["--write-baseline known src", { writeBaseline: "known", paths: ["src"] }],
  ["-- --write-baseline", { writeBaseline: false, paths: ["--write-baseline"] }],
  ["--prune-baseline a.sh", { pruneBaseline: true, paths: ["a.sh"], settings: { baseline: undefined } }],
  ["--prune-baseline known.json", { pruneBaseline: true, paths: ["."], settings: { baseline: "known.json" } }],
  ["-f json --output-file a.txt", { format: "pretty", outputFiles: [{ name: "a.txt", format: "json" }] }],
  ["-f unix --output-file junit=a=b", { format: "unix", outputFiles: [{ name: "a=b", format: "junit" }] }],
  ["--output-file a.sarif --output-file b", { outputFiles: [{ format: "sarif" }, { format: "pretty" }] }],
])("%s is understood", (line, expected) => {
  expect(parse(line)).toMatchObject(expected);
});

test("the help fits 80 columns and names only options that exist", () => {
  expect(Math.max(...HELP.split("\n").map((line) => line.length))).toBeLessThanOrEqual(80);
  for (const [option] of HELP.matchAll(/--[a-z-]+/g)) expect(parse(`${option} x --help`)).toBe("help");
});
