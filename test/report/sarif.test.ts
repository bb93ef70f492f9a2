import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { rules } from "../../src/linter/catalog.js";
import { FINDING, report, result, SYNTAX_ERROR, WARNING } from "./samples.js";

const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);

async function validRun(results, context = {}) {
  const log = JSON.parse(await report("sarif", results, context));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

const region = (startLine, startColumn, endLine, endColumn) => ({ startLine, startColumn, endLine, endColumn });

test("the validator refuses a faulty log", async () => {
  const log = JSON.parse(await report("sarif", [result([FINDING])]));
  log.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri = "a b.sh";
  expect(validate(log)).toBe(false);
});

test("a clean run describes every rule as code scanning needs it", async () => {
  const run = await validRun([result([])], { rules });
  expect(run.results).toEqual([]);
  expect(run.tool.driver.rules).toHaveLength(rules.length + 1);
  for (const rule of run.tool.driver.rules) {
    for (const key of ["shortDescription", "fullDescription", "help"]) expect(rule[key].text).toMatch(/^.{1,1024}$/);
  }
});

test("each result points at its rule", async () => {
  const { results, tool } = await validRun([result([WARNING, FINDING, SYNTAX_ERROR])]);
  expect(results.map(({ ruleId, ruleIndex, level }) => [ruleId, tool.driver.rules[ruleIndex].id, level])).toEqual([
    ["stale-status", "stale-status", "warning"],
    ["pipe-masks-status", "pipe-masks-status", "error"],
    ["not-checked", "not-checked", "error"],
  ]);
});

test("a result has its place, related places and repairs", async () => {
  const [found] = (await validRun([result([FINDING])])).results;
  const artifactLocation = { uri: "ci/build.sh" };
  expect(found.locations).toEqual([{ physicalLocation: { artifactLocation, region: region(5, 2, 5, 18) } }]);
  expect(found.relatedLocations.map(({ physicalLocation }) => physicalLocation)).toEqual([
    { artifactLocation, region: region(2, 1, 2, 7) },
    { artifactLocation: { uri: "lib/main.sh" }, region: region(7, 3, 7, 8) },
  ]);
  expect(
    found.fixes.map((fix) => [fix.description.text, fix.properties.safe, fix.artifactChanges[0].replacements]),
  ).toEqual([
    ["Add it to the options", true, [{ deletedRegion: region(2, 5, 2, 7), insertedContent: { text: "-eo pipefail" } }]],
    ["Drop the pipe", false, [{ deletedRegion: region(5, 12, 5, 22) }]],
  ]);
});

test.for([
  ["my dir/é #1?.sh", "my%20dir/%C3%A9%20%231%3F.sh"],
  ["c:evil.sh", "c%3Aevil.sh"],
  ["\ud800.sh", "%EF%BF%BD.sh"],
  ["../outside/a b.sh", "file:///outside/a%20b.sh"],
])("the URI of %j", async ([name, uri]) => {
  const [found] = (await validRun([result([WARNING], name)])).results;
  expect(found.locations[0].physicalLocation.artifactLocation.uri).toBe(uri);
});

test.for([
  ["`[ -f a ]`", "`[ -f a ]`"],
  ["`${0}`", "`${{0}}`"],
  ["[see](https://example.com) \\[x](1)", "\\[see\\](https://example.com) \\\\\\[x\\](1)"],
])("%s is neither a link nor a placeholder", async ([message, text]) => {
  expect((await validRun([result([{ ...WARNING, message }])])).results[0].message.text).toBe(text);
});

test("the message links to each related place, and the user's brackets open no link", async () => {
  const related = [{ ...FINDING.related[0], message: "`[ a ]` is tested" }, FINDING.related[1]];
  const [found] = (await validRun([result([{ ...FINDING, message: "`[ b ]` fails.", related }])])).results;
  expect(found.message.text.split("\n")).toEqual([
    "`\\[ b \\]` fails. Turn on `pipefail`.",
    "[`\\[ a \\]` is tested](1)",
    "[It is called here.](2)",
  ]);
  expect(found.relatedLocations.map(({ id }) => id)).toEqual([1, 2]);
});

test("the fingerprint leaves `primaryLocationLineHash` to GitHub's upload", async () => {
  const [found] = (await validRun([result([FINDING])])).results;
  expect(Object.keys(found.partialFingerprints)).toEqual(["exitlint/v1"]);
});
