import { Source } from "./lower/source.js";
import { readScript } from "./statements.js";
import type { Dialect, Script, TemplateHole } from "./tree.js";

export interface ParseOptions {
  dialect: Dialect;
  path?: string;
  /** Spans of `text`, each filled with a plain word. */
  holes?: readonly TemplateHole[];
}

/**
 * Parses text that has LF line ends and no byte-order mark. Bad shell is reported in `problems`.
 * @throws LimitError when the script is nested too deeply.
 */
export function parse(text: string, { dialect, path, holes = [] }: ParseOptions): Script {
  const placeholders = holes
    .filter(({ start, end }) => start < end)
    .map((hole) => ({ start: hole.start, end: hole.end, content: hole }))
    .sort((a, b) => a.start - b.start);
  return readScript(new Source(text, placeholders), dialect, { text, path, start: 0, end: text.length });
}
