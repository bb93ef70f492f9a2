import { readFileSync } from "node:fs";
import { ruleIds } from "../config/known-rules.js";

export { knownRules as rules } from "../config/known-rules.js";
export type { RuleInfo } from "../rules/finding.js";

// src/linter, dist/linter and the bundle in dist/cli all lie two folders below the package.
function readPackaged(file: string): string {
  return readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");
}

export const version = (JSON.parse(readPackaged("package.json")) as { version: string }).version;

/** The rule's manual page in Markdown, or undefined when there is no such rule. */
export function explainRule(id: string): string | undefined {
  return ruleIds.includes(id) ? readPackaged(`docs/rules/${id}.md`) : undefined;
}
