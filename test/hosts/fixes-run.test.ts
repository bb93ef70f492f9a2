import { expect, test } from "vitest";
import { fixText, lintText } from "../../src/index.js";
import { needs } from "../support/programs.js";
import { WORKFLOW } from "./support.js";
import { fixture, runAmong } from "./workspace.js";

// `recommended` leaves an unknown command such as `work` alone in a sequence.
const config = { preset: "strict" } as const;
const optionsFor = (name: string) => ({ filePath: `/project/${name}`, config, unsafe: true });

/** Whether the command passes when `work` ends with this status, except in the last turn of a loop. */
function passes(file: Record<string, string>, [program, ...args]: string[], status: number) {
  const stubs = { work: `#!/bin/sh\ncase $* in *two) exit 0;; esac\nexit ${status}\n`, other: "#!/bin/sh\n" };
  return runAmong({ ...file, ...stubs }, program!, args).status === 0;
}

test.for([
  ...["pipe", "loop", "single-dollar", "stale", "sequence", "canned"].map((target) => ["Makefile", `make ${target}`]),
  ["one-shell/Makefile", "make release"],
  ...["sequence", "stale", "loop"].map((script) => ["package.json", `npm run ${script}`]),
])("in %s, `%s` loses a failure until it is fixed", async ([name, commandLine], context) => {
  const command = commandLine!.split(" ");
  needs(context, command[0]!);
  const base = name!.replace(/.*\//, "");
  const before = fixture(name!);
  const { output } = await fixText(before, optionsFor(base));
  expect(passes({ [base]: before }, command, 3)).toBe(true);
  expect(passes({ [base]: output }, command, 3)).toBe(false);
  expect(passes({ [base]: output }, command, 0)).toBe(true);
});

test.each([
  ...["Makefile", "one-shell/Makefile", "package.json", "Dockerfile", "playbook.yml", "azure-pipelines.yml"],
  ...[WORKFLOW, ".gitlab-ci.yml", ".circleci/config.yml"],
])("%s gets the same findings and repairs with CRLF", async (name) => {
  const withCrlf = (text: string) => text.replaceAll("\n", "\r\n");
  const check = async (text: string) => {
    const { messages } = await lintText(text, optionsFor(name));
    const found = messages.map(({ ruleId, line, column, endLine, endColumn }) => [
      ruleId,
      line,
      column,
      endLine,
      endColumn,
    ]);
    return { found, output: (await fixText(text, optionsFor(name))).output };
  };
  const { found, output } = await check(fixture(name));
  expect(found.filter(([ruleId]) => ruleId !== null)).toEqual(found);
  expect(found).not.toEqual([]);
  expect(await check(withCrlf(fixture(name)))).toEqual({ found, output: withCrlf(output) });
});
