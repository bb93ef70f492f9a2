import { createHash } from "node:crypto";
import { LineIndex } from "../files/lines.js";
import { codeOf } from "./finding-code.js";
import type { LintResult } from "./result.js";

/** One fingerprint for each message of a result, all different. `relativePath` should not depend on the machine. */
export function fingerprints(result: LintResult, relativePath: string): string[] {
  const lines = new LineIndex(result.source ?? "");
  const occurrences = new Map<string, number>();
  return result.messages.map((message) => {
    const key = JSON.stringify([relativePath, message.ruleId, codeOf(lines, message)]);
    const occurrence = (occurrences.get(key) ?? 0) + 1;
    occurrences.set(key, occurrence);
    return createHash("sha256").update(`${key}${occurrence}`).digest("hex").slice(0, 32);
  });
}
