import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { explainRule, rules } from "../../src/linter/catalog.js";
import { RULES_BY_PRECEDENCE } from "../../src/rules/registry.js";
import { CHECKOUT } from "../support/checkout.js";
import { alone, messagesOf, type Setting, shebangFor } from "./support.js";
import { patternOf } from "./table.js";

const FOLDER = `${CHECKOUT}/docs/rules`;

/** Each paragraph of each code block, with the heading that it stands under. */
function examplesOf(page: string) {
  return page.split(/^## /m).flatMap((section) => {
    const heading = section.slice(0, section.indexOf("\n"));
    return [...section.matchAll(/^```(\w*)\n(.*?)\n```$/gms)].flatMap(([, language, block]) => {
      const file = language === "make" ? "Makefile" : undefined;
      return block!.split("\n\n").map((code) => ({ heading, code, file }));
    });
  });
}

function lint({ code, file }: { code: string; file?: string }, setting: Setting) {
  return messagesOf(`${file ? "" : shebangFor(code)}${code}\n`, { ...setting, file });
}

/** The id of the longest template that a message fits. */
function kindOf(message: string, templates: Record<string, { message: string }>) {
  return Object.entries(templates)
    .sort(([, a], [, b]) => b.message.length - a.message.length)
    .find(([, template]) => patternOf(template.message).test(message))?.[0];
}

describe.each(rules)("$id", ({ id, preset, summary, shellcheck }) => {
  const page = explainRule(id)!;
  const examples = examplesOf(page);
  const templates = RULES_BY_PRECEDENCE.find((rule) => rule.id === id)?.messages;

  test("has the parts of a page", () => {
    expect(page.split("\n\n", 2).map((part) => part.replaceAll("\n", " "))).toEqual([`# ${id}`, summary]);
    expect(examples.map(({ heading }) => heading).slice(0, 2)).toEqual(["Faulty", "Repaired"]);
    expect(page).toContain("\n## When to ignore it\n");
    expect(page.match(/SC\d{4}/g) ?? []).toEqual(shellcheck.map((code) => `SC${code}`));
  });

  if (templates) {
    test("shows every kind of message", async () => {
      const messages = (await Promise.all(examples.map((example) => lint(example, alone(id))))).flat();
      const kinds = new Set(messages.map(({ message }) => kindOf(message, templates)));
      expect([...kinds].sort()).toEqual(Object.keys(templates).sort());
    });
  }

  test.for(examples)("$heading: $code", async (example) => {
    const { heading } = example;
    const found = async (under = preset) => (await lint(example, { preset: under })).map(({ ruleId }) => ruleId);
    expect(heading).toMatch(/^(Faulty|Also reported|Repaired|Left alone|Under `strict`)$/);
    if (/^(Faulty|Also reported)$/.test(heading)) {
      // A misspelt suppression leaves the finding that it was meant for.
      expect(await found()).toEqual(id === "invalid-suppression" ? [id, "pipe-masks-status"] : [id]);
    } else {
      expect(await found()).toEqual([]);
      expect((await found("strict")).includes(id)).toBe(heading === "Under `strict`");
    }
  });
});

test("the index agrees with the registry", () => {
  const rows = readFileSync(`${FOLDER}/README.md`, "utf8").match(/^\| \[.*/gm) ?? [];
  const cells = rows.map((row) => row.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll("\\|", "|")));
  expect(cells.map((row) => row.slice(1, -1))).toEqual(
    rules.map(({ id, preset, level, summary }) => [`[${id}](${id}.md)`, preset, level, summary]),
  );
});

test("no page is left without its rule", () => {
  expect(readdirSync(FOLDER).sort()).toEqual(["README.md", ...rules.map(({ id }) => `${id}.md`)].sort());
});
