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
  ["--fail-on warn", 'the nearest is "warning"'],
  ["--unsafe", "--unsafe needs --fix or --diff"],
  ["--diff -f json", "--diff cannot be combined with --format"],
  ["--write-baseline b --fix", "cannot be combined"],
  ["- a.sh", "standard input cannot be combined with paths"],
])("%s is refused", (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

test("defaults", () => {
  expect(parse("")).toMatchObject({ paths: ["."], format: "pretty", failOn: "warning", repairing: undefined });
});

test("options may follow paths, and the last level of a rule wins", () => {
  expect(parse("a.sh --rule unused-suppression=off --rule=unused-suppression=error -- -b.sh")).toMatchObject({
    paths: ["a.sh", "-b.sh"],
    settings: { rules: { "unused-suppression": "error" } },
  });
});

test("the help fits 80 columns and names only options that exist", () => {
  expect(Math.max(...HELP.split("\n").map((line) => line.length))).toBeLessThanOrEqual(80);
  for (const [option] of HELP.matchAll(/--[a-z-]+/g)) expect(parse(`${option} x --help`)).toBe("help");
});
