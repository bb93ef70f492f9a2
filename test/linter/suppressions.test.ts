import { describe, expect, test, vi } from "vitest";
import { disableEdit } from "../../src/linter/disable-edit.js";
import { applyFixes } from "../../src/linter/fix-text.js";
import { contextFor, found, lint, WORKFLOW, workflow } from "./support.js";

vi.mock("../../src/rules/index.js", () => import("./stand-in-rules.js"));
vi.mock("../../src/linter/check-script.js", () => import("./stand-in-rules.js"));

const NEXT = "# exitlint-disable-next-line";

describe("exitlint's comments", () => {
  test.each([
    [`${NEXT} no-bad -- why, and no-iffy\nbad; iffy\nbad\n`, ["no-iffy@2", "no-bad@3"]],
    [`${NEXT} no-bad, no-iffy\nbad; iffy\n`, []],
    [`${NEXT}\n\n# more\nbad; iffy\n`, []],
    [`${NEXT} no-bad\n${NEXT} no-iffy\nbad; iffy\n`, []],
    [`${NEXT} no-bad\r\nbad\r\n`, []],
    [`${NEXT}\na \\\n  b |\n  c &&\n  bad\nbad\n`, ["no-bad@6"]],
    [`${NEXT}\ncat <<E\n$(bad)\nE\nbad\n`, ["no-bad@5"]],
    [`${NEXT}\necho "a\n$(bad)\n"\nbad\n`, ["no-bad@5"]],
    [`${NEXT}\nif bad; then\n  bad\nfi\n`, ["no-bad@3"]],
    [`bad |\n  ${NEXT}\n  bad\n`, ["no-bad@1"]],
    ["bad \\\n  a # exitlint-disable-line no-bad\nbad\n", ["no-bad@3"]],
    ["bad # noqa # exitlint-disable-line no-bad # why\n", []],
    [
      "bad\n# exitlint-disable no-bad\nbad; iffy\n# exitlint-enable no-bad\nbad\n",
      ["no-bad@1", "no-iffy@3", "no-bad@5"],
    ],
    [
      "# exitlint-disable\nbad\n# exitlint-enable no-iffy\nbad; iffy\n# exitlint-enable\nbad\n",
      ["no-iffy@4", "no-bad@6"],
    ],
    [`echo '${NEXT}'\nbad\n`, ["no-bad@2"]],
    ["# exitlint finds bugs, and the exitlint-fix hook repairs them\n", []],
    ["# exitlint-disable\nfi\n", ["null@2"]],
  ])("%j", async (text, expected) => {
    expect(await found(text)).toEqual(expected);
  });

  test.each([
    [`${NEXT} no-bda`, "the nearest is `no-bad`"],
    ["# exitlint-disable-nextline no-bad", "Write `exitlint-disable-next-line`"],
    ["# exitlint-disbale-line", "Write `exitlint-disable-line`"],
    ["# exitlint disable=no-bad", "Write `exitlint-disable`"],
    ["# exitlint-ignore", "Write `exitlint-disable-next-line`"],
  ])("%s is reported, and hides nothing", async (comment, hint) => {
    const { messages } = (await lint(`${comment}\nbad\n`)).result;
    expect(messages.map(({ ruleId }) => ruleId)).toEqual(["invalid-suppression", "no-bad"]);
    expect(`${messages[0].message} ${messages[0].advice}`).toContain(hint);
  });

  test.each([
    [`${NEXT} no-bad\ngood\n`, ["unused-suppression@1"]],
    [`${NEXT} no-bad no-iffy\nbad\n`, ["unused-suppression@1"]],
    ["bad\n# exitlint-disable\n", ["no-bad@1", "unused-suppression@2"]],
    [NEXT, ["unused-suppression@1"]],
    [`${NEXT} no-picky\ngood\n`, []],
    [`${NEXT} no-bad, unused-suppression\ngood\n`, []],
    [`${NEXT} no-bad\nfi\n`, ["null@2"]],
  ])("unused: %j", async (text, expected) => {
    expect(await found(text)).toEqual(expected);
  });

  test("the config can turn the complaints off", async () => {
    const config = { rules: { "unused-suppression": "off", "invalid-suppression": "off" } };
    expect(await found(`${NEXT} x\n${NEXT}\n`, "a.sh", { config })).toEqual([]);
  });

  test.each([
    [
      WORKFLOW,
      workflow(`      ${NEXT}\n      - name: a\n        run: |\n          a\n          bad\n      - run: bad\n`),
      11,
    ],
    [WORKFLOW, workflow(`      - run: |\n          ${NEXT}\n          bad\n          bad\n`), 9],
    [WORKFLOW, workflow("      - run: bad # exitlint-disable-line no-bad\n      - run: bad\n"), 7],
    ["Makefile", `a:\n${NEXT}\n\tx; \\\n\tbad\n\tbad\n`, 5],
    ["Makefile", `a:\n\t${NEXT}\n\tbad\n\tbad\n`, 4],
    ["Makefile", `${NEXT}\na:\n\tx\n\tbad\nb:\n\tbad\n`, 6],
    ["Dockerfile", `FROM a\n${NEXT}\nRUN a \\\n# why\n&& bad\nRUN bad\n`, 6],
    ["Dockerfile", `FROM a\n${NEXT}\nRUN <<E\na\nbad\nE\nRUN bad\n`, 7],
    [".gitlab-ci.yml", `a:\n  script:\n    ${NEXT}\n    - bad\n    - bad\n`, 5],
  ])("in %s: %j", async (file, text, line) => {
    expect(await found(text, file)).toEqual([`no-bad@${line}`]);
  });
});

describe("ShellCheck's comments", () => {
  test.each([
    ["#!/bin/sh\n# shellcheck disable=SC2164\na\nbad; iffy\n", ["no-iffy@4"]],
    ["a\n# shellcheck disable=SC1,2164 # why\nbad\nbad\n", ["no-bad@4"]],
    ["a\n# shellcheck source=x disable=SC2100-SC2200\nf() {\n  a\n  bad\n}\nbad\n", ["no-bad@7"]],
    ["a\n# shellcheck disable=all\na &&\n  bad; bad\n", ["no-bad@4"]],
    ["a\n# shellcheck disable=SC2164\ncat <<E\n$(bad)\nE\n", []],
    ["a\n# shellcheck disable=SC2086\nbad\n", ["no-bad@3"]],
    ["a # shellcheck disable=SC2164\nbad\n", ["no-bad@2"]],
    ["a\n# shellcheck disable=SC2164\ngood\n", []],
  ])("%j", async (text, expected) => {
    expect(await found(text)).toEqual(expected);
  });

  test("in a host's own comment", async () => {
    expect(await found("FROM a\n# shellcheck disable=SC2164\nRUN bad\nRUN bad\n", "Dockerfile")).toEqual(["no-bad@4"]);
  });
});

describe("the edit that disables a message", () => {
  // ¶ marks where the comment and its line end belong.
  test.each([
    ["a.sh", "#!/bin/sh\nif a; then\n¶\tbad\nfi\n", "\t"],
    ["a.sh", "a\r\n¶a \\\r\n  b |\r\n  bad", ""],
    ["a.sh", "¶cat <<E\n$(bad)\nE\n", ""],
    ["a.sh", '¶x="a\n$(bad)"\n', ""],
    ["a.sh", "x=$(\n¶  bad\n)\n", "  "],
    ["Makefile", "a:\n\tx\n¶\tx; \\\n\tbad\n", ""],
    ["Makefile", ".ONESHELL:\na:\n\tx\n¶\tbad\n", ""],
    ["Dockerfile", "FROM a\n¶RUN a \\\n  && bad\n", ""],
    ["Dockerfile", "FROM a\nRUN <<E\na\n¶bad\nE\n", ""],
    [WORKFLOW, workflow("¶      - run: bad\n"), "      "],
    [WORKFLOW, workflow("      - run: |\n          a\n¶          bad\n"), "          "],
    [WORKFLOW, workflow("      - name: a\n¶        run: >\n          a;\n          bad\n"), "        "],
    [WORKFLOW, workflow("¶      - run: >\n          a\n\n          bad\n"), "      "],
    [WORKFLOW, workflow('¶      - run: "a\\n\n          bad"\n'), "      "],
    [".gitlab-ci.yml", "a:\n  script:\n    - a\n¶    - bad\n", "    "],
  ])("%s: %j", async (file, marked, indent) => {
    const text = marked.replace("¶", "");
    const [message] = (await lint(text, file)).result.messages;
    const edited = applyFixes(text, [await disableEdit(text, file, message, contextFor(file))]);
    expect(edited).toBe(marked.replace("¶", `${indent}${NEXT} no-bad${text.includes("\r") ? "\r\n" : "\n"}`));
    expect(await found(edited, file)).toEqual([]);
  });

  test("there is none in JSON", async () => {
    const text = '{\n  "scripts": {\n    "a": "bad"\n  }\n}\n';
    const [message] = (await lint(text, "package.json")).result.messages;
    expect(await disableEdit(text, "package.json", message, contextFor("package.json"))).toBeUndefined();
  });
});
