import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { MAIN } from "../support/checkout.js";
import { writeFiles } from "../support/project.js";
import { CLEAN, FAULTY } from "../support/sample-files.js";
import { startEditor } from "./editor.js";

const RULE_OFF = JSON.stringify({ rules: { "pipe-masks-status": "off" } });
const SOURCING = '#!/bin/bash\n. "$(dirname "$0")/lib.sh"\nmake | tee log\n';

test("follows a config that appears, changes and goes, with no word from the editor", async () => {
  const { folder, open } = await startEditor();
  const file = open("ci/a.sh", FAULTY);
  await file.shows("3 pipe-masks-status");
  writeFiles(folder, { ".exitlintrc.json": RULE_OFF });
  await file.shows();
  writeFiles(folder, { "ci/package.json": '{ "exitlint": {} }' });
  await file.shows("3 pipe-masks-status");
  writeFiles(folder, { "ci/package.json": '{ "exitlint": { "ignores": ["a.sh"] } }' });
  await file.shows();
  for (const name of ["ci/package.json", ".exitlintrc.json"]) rmSync(`${folder}/${name}`);
  await file.shows("3 pipe-masks-status");
});

test("sees a config that changed while no document was open", async () => {
  const { folder, open } = await startEditor();
  const file = open("a.sh", FAULTY);
  await file.shows("3 pipe-masks-status");
  await file.close();
  writeFiles(folder, { ".exitlintrc.json": RULE_OFF });
  await open("b.sh", FAULTY).shows();
});

test("names a fault in the config, fixes nothing under it, and recovers", async () => {
  const { folder, open } = await startEditor({ ".exitlintrc.json": '{ "rulez": {} }' });
  const file = open("a.sh", FAULTY);
  expect(await file.diagnostics()).toMatchObject([
    { severity: 1, message: expect.stringMatching(/exitlintrc.*rulez/) },
  ]);
  expect(await file.actions(1)).toEqual([]);
  await open("data.yml", "a: 1", "yaml").shows();
  writeFiles(folder, { ".exitlintrc.json": "{}" });
  await file.shows("3 pipe-masks-status");
});

test("follows the baseline, also one that was missing", async () => {
  const { folder, open } = await startEditor({ ".exitlintrc.json": '{ "baseline": "known.json" }', "a.sh": FAULTY });
  const writeBaseline = () => spawnSync(process.execPath, [MAIN, "--write-baseline", "known.json"], { cwd: folder });
  const file = open("a.sh", FAULTY);
  await file.shows("1 fatal");
  writeBaseline();
  await file.shows();
  writeFiles(folder, { "a.sh": CLEAN });
  writeBaseline();
  await file.shows("3 pipe-masks-status");
});

test("follows a sourced file on disk, from its creation on", async () => {
  const { folder, open } = await startEditor();
  const file = open("a.sh", SOURCING.replace("\nmake", "; set -e\nmake"));
  await file.shows("3 pipe-masks-status");
  writeFiles(folder, { "lib.sh": "set -o pipefail\n" });
  await file.shows();
  writeFiles(folder, { "lib.sh": "set -u\n" });
  await file.shows("3 pipe-masks-status");
});

test("reads a sourced file from the editor while it is open", async () => {
  const { open } = await startEditor({ "lib.sh": "set -e\n" });
  const file = open("a.sh", SOURCING);
  await file.shows("3 pipe-masks-status");
  const library = open("lib.sh", "set -e\n");
  library.replace("-e", "-eo pipefail");
  await file.shows();
  await library.close();
  await file.shows("3 pipe-masks-status");
});

const LIBRARY = "check() {\n  make test | tee log\n}\n";
const caller = (options: string) => `#!/bin/bash\nset ${options}\n. "$(dirname "$0")/lib.sh"\ncheck\necho done\n`;

test("refreshes a library when a caller appears, changes and goes on disk", async () => {
  const { folder, open } = await startEditor({ "lib.sh": LIBRARY, "safe.sh": caller("-eo pipefail") });
  const library = open("lib.sh", LIBRARY);
  await library.shows();
  writeFiles(folder, { "run.sh": caller("-e") });
  await library.shows("2 pipe-masks-status");
  writeFiles(folder, { "run.sh": caller("-eo pipefail") });
  await library.shows();
  writeFiles(folder, { "run.sh": caller("-eu") });
  await library.shows("2 pipe-masks-status");
  rmSync(`${folder}/run.sh`);
  await library.shows();
});

test("refreshes a library while its caller is edited", async () => {
  const { open } = await startEditor({ "lib.sh": LIBRARY, "run.sh": caller("-eo pipefail") });
  const library = open("lib.sh", LIBRARY);
  await library.shows();
  const run = open("run.sh", caller("-eo pipefail"));
  run.replace("-eo pipefail", "-e");
  await library.shows("2 pipe-masks-status");
  await run.close();
  await library.shows();
});

test("related information leads into a sourced file", async () => {
  const { open, uriOf } = await startEditor({ "lib.sh": "\nset -e\n" });
  const [{ relatedInformation }] = await open(
    "a.sh",
    SOURCING.replace("| tee log", "&& make install\necho done"),
  ).diagnostics();
  expect(relatedInformation).toContainEqual({
    location: {
      uri: uriOf("lib.sh"),
      range: { start: { line: 1, character: expect.any(Number) }, end: { line: 1, character: 6 } },
    },
    message: expect.any(String),
  });
});
