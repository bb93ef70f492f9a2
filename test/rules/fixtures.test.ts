import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { describe, expect, test } from "vitest";
import { rules } from "../../src/rules/index.js";
import { CHECKOUT } from "../support/checkout.js";
import { needs } from "../support/programs.js";
import { EXPECTED_RUNS } from "./expected-runs.js";
import { programOf, sandbox, type Shell } from "./sandbox.js";
import { alone, fixed, messagesOf } from "./support.js";

const FOLDER = `${CHECKOUT}/fixtures/rules`;
const run = sandbox();

const WORKFLOW = ".github/workflows/ci.yml";
const STEP = "on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - run: |\n";
const asStep = (script: string) => STEP + script.replace(/^(?=.)/gm, " ".repeat(10));

/** The fixture, in which its rule must find one mistake, and its repair, in which it must find none. */
async function versionsOf(name: string, shell: Shell, repair: "fix" | "suggestion", file?: string) {
  const setting = { ...alone(name.split(".")[0]!), file };
  const script = readFileSync(`${FOLDER}/${name}.sh`, "utf8");
  const faulty = file ? asStep(script) : `#!/bin/${shell}\n${script}`;
  const messages = await messagesOf(faulty, setting);
  expect(messages.map(({ fix }) => (fix ? "fix" : "suggestion"))).toEqual([repair]);
  const repaired = (await fixed(faulty, setting, repair === "suggestion")).output;
  expect(await messagesOf(repaired, setting)).toEqual([]);
  return [faulty, repaired].map((text) => (file ? text.slice(STEP.length) : text));
}

async function outcomes(shell: Shell, versions: string[], env: Record<string, string>) {
  const runs = await Promise.all(versions.map((script) => run(shell, script, { env })));
  return { ends: runs.map(({ calls, status }) => [...calls, status].join(" ")), out: runs.map(({ stdout }) => stdout) };
}

describe.each(Object.entries(EXPECTED_RUNS))(
  "%s",
  (name, { shells, repair, fail = "make", good, bad, printed, isStep }) => {
    test.for(shells)("in %s", async (shell, context) => {
      needs(context, programOf(shell));
      const versions = await versionsOf(name, shell, repair, isStep ? WORKFLOW : undefined);

      const passing = await outcomes(shell, versions, {});
      expect(passing.ends).toEqual(typeof good === "string" ? [good, good] : good);
      if (typeof good === "string") expect(passing.out[1]).toBe(passing.out[0]);

      const failing = await outcomes(shell, versions, { FAIL: fail });
      expect(failing.ends).toEqual(bad);
      if (printed) expect(failing.out).toEqual(printed);
    });
  },
);

test("command-hides-failure.curl, against a server", async (context) => {
  needs(context, "curl");
  const server = createServer(({ url }, response) => response.writeHead(url === "/tool" ? 200 : 404).end("body"));
  context.onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const versions = await versionsOf("command-hides-failure.curl", "bash", "fix");
  expect((await outcomes("bash", versions, { URL: `${site}/tool` })).ends).toEqual(["publish 0", "publish 0"]);
  expect((await outcomes("bash", versions, { URL: `${site}/gone` })).ends).toEqual(["publish 0", "22"]);
});

test("every rule has a fixture, and every fixture is run", () => {
  const names = Object.keys(EXPECTED_RUNS);
  expect(names.filter((name) => !name.includes(".")).sort()).toEqual(rules.map(({ id }) => id));
  const files = readdirSync(FOLDER).map((file) => file.replace(/\.sh$/, ""));
  expect(new Set(files)).toEqual(new Set([...names, "command-hides-failure.curl"]));
});
