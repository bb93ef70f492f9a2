import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { explainRule, rules } from "../../src/linter/catalog.js";
import { CHECKOUT } from "../support/checkout.js";
import { messagesOf, shebangFor } from "./support.js";

const FOLDER = `${CHECKOUT}/docs/rules`;

/** Each paragraph of each code block, with the heading that it stands under. */
function examplesOf(page: string) {
  return page.split(/^## /m).flatMap((section) => {
    const heading = section.slice(0, section.indexOf("\n"));
    const blocks = [...section.matchAll(/^```\w*\n(.*?)\n```$/gms)];
    return blocks.flatMap((block) => block[1]!.split("\n\n")).map((code) => ({ heading, code }));
  });
}

describe.each(rules)("$id", ({ id, preset, shellcheck }) => {
  const page = explainRule(id)!;
  const examples = examplesOf(page);

  test("has the parts of a page", () => {
    expect(page).toMatch(new RegExp(`^# ${id}\n`));
    expect(examples.map(({ heading }) => heading).slice(0, 2)).toEqual(["Faulty", "Repaired"]);
    expect(page).toContain("\n## When to ignore it\n");
    expect(page.match(/SC\d{4}/g) ?? []).toEqual(shellcheck.map((code) => `SC${code}`));
  });

  test.for(examples)("$heading: $code", async ({ heading, code }) => {
    const text = `${shebangFor(code)}${code}\n`;
    const found = async (under = preset) => (await messagesOf(text, { preset: under })).map(({ ruleId }) => ruleId);
    if (heading === "Under `strict`") {
      expect(await found()).toEqual([]);
      expect(await found("strict")).toContain(id);
    } else {
      expect(heading).toMatch(/^(Faulty|Also reported|Repaired|Left alone)$/);
      // A misspelt suppression leaves the finding that it was meant for.
      const reported = id === "invalid-suppression" ? [id, "pipe-masks-status"] : [id];
      expect(await found()).toEqual(/^(Faulty|Also reported)$/.test(heading) ? reported : []);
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
