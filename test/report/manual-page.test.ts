import { expect, test } from "vitest";
import { explainRule, rules } from "../../src/linter/catalog.js";
import { renderPage } from "../../src/report/manual-page.js";

const PLAIN = { columns: 30, color: false };

test("markup goes, prose is wrapped, and code stays as it is", () => {
  const page =
    "# a\n\nSee [`b`](b.md) and **this**,\nnot `[x](y)` at all.\n\n## B `c`\n\n```bash\n# c\n\nd **e**\n```\n\n- f\n  g\n- h\n";
  expect(renderPage(page, PLAIN)).toBe(
    "a\n\n  See `b` and this, not\n  `[x](y)` at all.\n\nB C\n\n    # c\n\n    d **e**\n\n  • f g\n\n  • h\n",
  );
});

test("no page loses a word", () => {
  const lettersOf = (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, "");
  for (const { id } of rules) {
    const page = explainRule(id)!;
    expect(lettersOf(renderPage(page, PLAIN)), id).toBe(
      lettersOf(page.replace(/^```\w+$|\]\((http\S+|\S+\.md\S*?)\)/gm, "")),
    );
  }
});
