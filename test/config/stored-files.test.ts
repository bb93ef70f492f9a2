import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { discover } from "../../src/cli/discovery.js";
import { runInTurn } from "../../src/cli/job.js";
import { readBaseline } from "../../src/config/baseline.js";
import { ConfigResolver } from "../../src/config/resolver.js";
import { lintText } from "../../src/index.js";
import { CHECKOUT } from "../support/checkout.js";
import { project } from "../support/project.js";

const STORED = path.join(CHECKOUT, "fixtures/stored/0.1.0");

// What these files hide must not depend on how sure exitlint is of a finding, nor on rules that came later.
const STRICT = { preset: "strict" } as const;
const ofInterest = ({ ruleId }) =>
  /^(null|pipe-masks-status|masked-substitution|unconditional-exit|.*-suppression)$/.test(ruleId);

async function findingsIn(folder: string, config?) {
  const cwd = project();
  cpSync(path.join(STORED, folder), cwd, { recursive: true });
  const settings = { cwd, config, ...STRICT };
  const configs = new ConfigResolver(settings);
  const { targets } = await discover(["."], cwd, configs);
  return (await runInTurn({ targets, settings, repairing: undefined }, configs)).flatMap(({ result }) =>
    result.messages.filter(ofInterest).map(({ ruleId, line, severity }) => ({
      at: `${path.relative(cwd, result.filePath)}:${line}`,
      ruleId,
      severity,
    })),
  );
}

describe("a config of 0.1.0", () => {
  test("opens with every key", () => {
    const cwd = path.join(STORED, "configured");
    const configs = new ConfigResolver({ cwd });
    expect(configs.forFile("release/a.sh")).toMatchObject({
      preset: "strict",
      rules: { "pipe-masks-status": "error", "unconditional-exit": "off", "masked-substitution": "error" },
      sourcePaths: [`${cwd}/lib`, `${cwd}/release`],
    });
    expect(configs.forFile("release/a.sh").commands).toEqual({
      build_all: "work",
      where: "harmless",
      announce: "message",
      is_ready: "question",
      stamp: "filter",
      first_line: "early-reader",
      wipe: "destructive",
      as_root: "wrapper",
      give_up: "fatal",
      sign: "work",
    });
    expect(configs.forFile("plain/task")).toMatchObject({ preset: "recommended", shell: "dash" });
  });

  test("hides the same findings, and sets the same levels", async () => {
    expect(await findingsIn("configured")).toEqual([
      { at: "generated/ours.sh:3", ruleId: "pipe-masks-status", severity: 1 },
      { at: "plain/task:2", ruleId: "masked-substitution", severity: 2 },
      { at: "release/a.sh:3", ruleId: "pipe-masks-status", severity: 2 },
      { at: "sourcing.sh:3", ruleId: "masked-substitution", severity: 2 },
    ]);
    expect((await findingsIn("configured", {})).map(({ at }) => at)).toEqual(
      expect.arrayContaining(["a.old.sh:3", "generated/a.sh:3", "known.sh:3", "off.sh:2"]),
    );
  });

  test("holds in package.json", async () => {
    expect(await findingsIn("packaged")).toEqual([{ at: "a.sh:3", ruleId: "pipe-masks-status", severity: 1 }]);
  });
});

test("a baseline of 0.1.0 opens whole, and each entry hides its findings", async () => {
  const entries = [...readBaseline(path.join(STORED, "baselined/ci/known.json"), "known.json").values()].flat();
  expect(entries.reduce((sum, { count }) => sum + count, 0)).toBe(8);
  expect(await findingsIn("baselined", {})).toHaveLength(8);
  expect(await findingsIn("baselined", { baseline: "ci/known.json" })).toEqual([]);
});

test.for([
  ["script.sh", [17, 19], [4, 6, 7, 8, 10, 13, 14, 16, 21, 23, 25, 27]],
  ["whole-file.sh", [5], [4]],
  [".github/workflows/ci.yml", [12], [8, 11, 13]],
  ["Makefile", [7], [3, 6]],
  ["Dockerfile", [5], [3]],
] as const)("the comments of 0.1.0 in %s hide the same findings", async ([name, shown, hidden]) => {
  const filePath = path.join(STORED, "comments", name);
  const text = readFileSync(filePath, "utf8");
  const linesOf = async (text) =>
    (await lintText(text, { filePath, config: STRICT })).messages.filter(ofInterest).map(({ line }) => line);
  expect(await linesOf(text)).toEqual(shown);
  expect(await linesOf(text.replace(/exitlint-|shellcheck/g, "once "))).toEqual(
    [...shown, ...hidden].sort((a, b) => a - b),
  );
});
