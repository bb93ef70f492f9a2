import { printableJson } from "./escape.js";
import type { Formatter } from "./formatter.js";

// Reports get uploaded, and whole scripts do not belong in them.
export const format: Formatter = (results) =>
  printableJson(results.map((result) => ({ ...result, source: undefined })));
