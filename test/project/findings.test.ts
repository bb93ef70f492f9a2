import path from "node:path";
import { describe, expect, test } from "vitest";
import { lintFiles } from "../../src/index.js";
import { affectedBy } from "../../src/linter/callers.js";
import { Projects } from "../../src/linter/projects.js";
import { contextFor, WORKFLOW, workflow } from "../linter/support.js";
import { check, repository, script } from "./support.js";

const LIBRARY = { "lib.sh": "check() {\n  make test | tee log\n  echo passed\n}\n" };
const caller = (options: string) => script(`set ${options}\n. "$(dirname "$0")/lib.sh"\ncheck\necho done`);
const SAFE = caller("-eo pipefail");
const LAX = caller("-e");

async function findingsIn(files: Record<string, string>, file = "lib.sh") {
  const cwd = repository(files);
  const { messages } = await check(cwd, file);
  return messages.map(({ ruleId, line, message, related = [] }) => ({
    at: `${ruleId}@${line}`,
    message,
    related: related.map(({ filePath, line }) => `${filePath ? path.relative(cwd, filePath) : ""}:${line}`),
  }));
}

const placesIn = async (files: Record<string, string>) => (await findingsIn(files)).map(({ at }) => at);

describe("a finding in a library", () => {
  test("stands there once, with the call as a related place", async () => {
    const files = { ...LIBRARY, "a.sh": LAX, "b.sh": LAX };
    expect(await findingsIn(files)).toEqual([
      {
        at: "pipe-masks-status@2",
        message: expect.not.stringContaining("a.sh"),
        related: expect.arrayContaining(["a.sh:4"]),
      },
    ]);
    expect(await findingsIn(files, "a.sh")).toEqual([]);
  });

  test("is none under a caller that makes the code right", async () => {
    expect(await placesIn({ ...LIBRARY, "a.sh": SAFE })).toEqual([]);
  });

  test("names the caller that makes it a bug", async () => {
    expect(await findingsIn({ ...LIBRARY, "a.sh": SAFE, "b.sh": LAX })).toMatchObject([
      { at: "pipe-masks-status@2", message: expect.stringContaining("b.sh sources this file") },
    ]);
  });

  test("names, of callers with the same options, the one whose call makes it", async () => {
    const files = { ...LIBRARY, "a.sh": SAFE, "b.sh": LAX.replace("\ncheck", ""), "c.sh": LAX };
    expect(await findingsIn(files)).toMatchObject([
      { message: expect.stringContaining("c.sh sources this file"), related: expect.arrayContaining(["c.sh:4"]) },
    ]);
  });

  test("points at the line of a workflow", async () => {
    const steps = workflow("      - run: |\n          . ./lib.sh\n          check\n");
    expect((await findingsIn({ ...LIBRARY, [WORKFLOW]: steps }))[0].related).toContain(`${WORKFLOW}:8`);
  });

  test("has no fix that a caller's shell may lack", async () => {
    const cwd = repository({ ...LIBRARY, "a.sh": LAX, "b.sh": LAX.replace("bash", "sh") });
    expect((await check(cwd, "lib.sh")).messages).toEqual([expect.not.objectContaining({ fix: expect.anything() })]);
  });
});

describe("what costs neither a hang nor a finding", () => {
  test("a cycle", async () => {
    const cycle = {
      "lib.sh": `${LIBRARY["lib.sh"]}. ./a.sh; . ./lib.sh\n`,
      "a.sh": ". ./b.sh\n",
      "b.sh": ". ./a.sh; . ./lib.sh\n",
    };
    expect(await placesIn({ ...cycle, "run.sh": LAX })).toEqual(["pipe-masks-status@2"]);
    expect(await placesIn({ ...cycle, "run.sh": SAFE })).toEqual([]);
  });

  test("libraries that all source each other", async () => {
    const names = Array.from({ length: 12 }, (_, n) => `part${n}.sh`);
    const text = [...names, "lib.sh"].map((name) => `. ./${name}\n`).join("");
    const files = Object.fromEntries(names.map((name) => [name, text]));
    expect(await placesIn({ ...files, ...LIBRARY, "run.sh": LAX })).toEqual(["pipe-masks-status@2"]);
  });

  test("10,000 callers, of which the last makes it a bug", async () => {
    const callers = Object.fromEntries(Array.from({ length: 9999 }, (_, n) => [`job${n}.sh`, SAFE]));
    expect(await findingsIn({ ...LIBRARY, ...callers, "last.sh": LAX })).toMatchObject([
      { at: "pipe-masks-status@2", message: expect.stringContaining("last.sh") },
    ]);
  }, 120_000);

  test.for([
    ["does not parse", `${LAX}if then fi (\n`],
    ["is nested too deeply", `${LAX}${"( ".repeat(5000)}:${" )".repeat(5000)}\n`],
    ["is binary", "\0\0. ./lib.sh\n"],
  ])("a caller that %s", async ([, broken]) => {
    expect(await placesIn({ ...LIBRARY, "a.sh": broken, "b.sh": LAX })).toEqual(["pipe-masks-status@2"]);
    expect(await placesIn({ ...LIBRARY, "a.sh": broken, "b.sh": SAFE })).toEqual([]);
  });

  test("many callers that do not parse, before one that does", async () => {
    const broken = Object.fromEntries(Array.from({ length: 8 }, (_, n) => [`a${n}.sh`, `${LAX}if then fi (\n`]));
    expect(await placesIn({ ...LIBRARY, ...broken, "b.sh": LAX, "c.sh": SAFE })).toEqual(["pipe-masks-status@2"]);
  });
});

test("each file gets the same findings alone, from any folder, as in a whole run", async () => {
  // Enough files for the whole run to switch from searching the texts to an index of their words.
  const apps = Array.from({ length: 90 }, (_, n) => [
    [`app${n}/lib.sh`, LIBRARY["lib.sh"]],
    [`app${n}/run${n}.sh`, n % 2 ? SAFE : LAX],
  ]);
  const cwd = repository(Object.fromEntries(apps.flat()));
  const whole = await lintFiles(".", { cwd });
  expect(whole.filter(({ messages }) => messages.length > 0)).toHaveLength(45);
  for (const result of whole.slice(-12)) {
    expect(await lintFiles(result.filePath, { cwd: path.dirname(result.filePath) })).toEqual([result]);
  }
});

test("the working directory does not change what another script's relative path means", async () => {
  const cwd = repository({
    "lib.sh": "",
    "sub/lib.sh": LIBRARY["lib.sh"],
    "ci/run.sh": script("set -e; . lib.sh; check"),
  });
  const { flows } = await check(path.join(cwd, "sub"), "lib.sh");
  expect(flows.map(({ setup }) => setup.startedBy)).toEqual([undefined]);
});

test.for([
  ["lib/inner.sh", ["lib/inner.sh", "lib/outer.sh", "lib/peer.sh", "run.sh"]],
  ["ci.sh", ["ci.sh", "job.sh"]],
  ["job.sh", ["job.sh"]],
  ["lib/gone.sh", ["lib/gone.sh", "old.sh"]],
  ["rules.mk", ["Makefile", "rules.mk"]],
  ["Makefile", ["Makefile", "rules.mk"]],
] as const)("a change to %s can alter the findings of %j", async ([changed, expected]) => {
  const cwd = repository({
    "run.sh": script(". lib/outer.sh\n. lib/peer.sh\n./job.sh"),
    "lib/outer.sh": ". lib/inner.sh\n",
    "lib/inner.sh": "set -e\n",
    "lib/peer.sh": "",
    "old.sh": script(". lib/gone.sh"),
    "ci.sh": script("sh job.sh"),
    "job.sh": script("make"),
    Makefile: "include rules.mk\n",
    "rules.mk": "all:\n\tmake\n",
  });
  const affected = await affectedBy([path.join(cwd, changed)], contextFor(changed, { cwd, projects: new Projects() }));
  expect(affected.map((file) => path.relative(cwd, file)).sort()).toEqual(expected);
});

test("a test's silent stub says nothing about the program that it stands for", async () => {
  const library = 'has() { if [ "$1" = "$(zfs list "$1")" ]; then return 0; fi; return 1; }\n';
  const cwd = repository({ "lib.sh": library, "tests/a.sh": script('zfs() { [ -n "$1" ]; }\n. ../lib.sh\nhas a') });
  const { flows, messages } = await check(cwd, "lib.sh");
  expect(flows.map(({ setup }) => setup.startedBy?.name)).toContain("tests/a.sh");
  expect(messages).toEqual([]);
});
