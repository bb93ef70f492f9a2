import { describe, expect, test } from "vitest";
import { applyFixes } from "../../src/linter/fix-text.js";
import type { LintMessage } from "../../src/linter/result.js";
import { RULES_BY_PRECEDENCE } from "../../src/rules/registry.js";
import { alone, messagesOf, type Setting, shebangFor } from "./support.js";

interface Case extends Pick<Setting, "file" | "files"> {
  /** In an invalid case, « and » mark the place that is reported. */
  code: string;
  /** The whole text after the fix. Without it, there must be no fix. */
  fix?: string;
  /** The whole text after each suggestion. Without it, there must be none. */
  suggestions?: string[];
}

interface Table {
  valid: (string | Case)[];
  /** By message id. */
  invalid: Record<string, (string | Case)[]>;
}

const toCase = (each: string | Case): Case => (typeof each === "string" ? { code: each } : each);

function withMarks(text: string, { line, column, endLine, endColumn }: LintMessage) {
  const lines = text.split("\n");
  lines[endLine - 1] = lines[endLine - 1]!.slice(0, endColumn - 1) + "»" + lines[endLine - 1]!.slice(endColumn - 1);
  lines[line - 1] = lines[line - 1]!.slice(0, column - 1) + "«" + lines[line - 1]!.slice(column - 1);
  return lines.join("\n");
}

/** Matches what a message's template can become, so that the tables need not repeat any wording. */
export function patternOf(template: string) {
  const parts = template.split(/\{\{\w+\}\}/).map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${parts.join(".+")}$`, "i");
}

/**
 * In an invalid case the rule's mechanism holds, whatever the judge makes of it; in a valid one the rule says nothing
 * at any confidence. A case without a shebang or a file name is a bash script.
 */
export function ruleTable(id: string, { valid, invalid }: Table) {
  const rule = RULES_BY_PRECEDENCE.find((each) => each.id === id)!;

  async function lint(code: string, setting: Setting) {
    const head = setting.file ? "" : shebangFor(code);
    const text = `${head}${code}\n`;
    const messages = await messagesOf(text, { ...alone(id), ...setting });
    return { text, messages, body: (whole: string) => whole.slice(head.length, -1) };
  }

  describe(id, () => {
    test("has a case for every message", () => {
      const reached = Object.keys(invalid).filter((messageId) => invalid[messageId]!.length > 0);
      expect(reached.sort()).toEqual(Object.keys(rule.messages).sort());
    });

    for (const { code, ...setting } of valid.map(toCase)) {
      test(`valid: ${JSON.stringify(code)}`, async () => {
        expect((await lint(code, setting)).messages).toEqual([]);
      });
    }

    for (const [messageId, cases] of Object.entries(invalid)) {
      for (const { code, fix, suggestions, ...setting } of cases.map(toCase)) {
        test(`${messageId}: ${JSON.stringify(code)}`, async () => {
          const { text, messages, body } = await lint(code.replace(/[«»]/g, ""), setting);
          expect(messages.map(({ ruleId }) => ruleId)).toEqual([id]);
          const message = messages[0]!;
          expect(message.message).toMatch(patternOf(rule.messages[messageId]!.message));
          expect({
            code: body(withMarks(text, message)),
            fix: message.fix && body(applyFixes(text, [message.fix])),
            suggestions: message.suggestions?.map((each) => body(applyFixes(text, [each.fix]))),
          }).toEqual({ code, fix, suggestions });
          if (fix) expect((await lint(fix, setting)).messages).toEqual([]);
          for (const suggested of suggestions ?? []) {
            const left = (await lint(suggested, setting)).messages;
            expect(
              left.filter((each) => each.fatal ?? each.message === message.message),
              suggested,
            ).toEqual([]);
          }
        });
      }
    }
  });
}
