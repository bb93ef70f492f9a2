// string-width spends 30 ms on Unicode tables as it loads. Most reports hold no character that needs them.

// eslint-disable-next-line no-control-regex
const INVISIBLE = /\x1b\[[\d;]*m|\0/g;
const ONE_COLUMN_EACH = /^[ -~\u2010-\u2027\u2190-\u21ff\u2500-\u257f✖⚠]*$/;

export default function stringWidth(text, options) {
  if (typeof text === "string" && options?.ambiguousIsNarrow !== false) {
    const visible = options?.countAnsiEscapeCodes ? text : text.replace(INVISIBLE, "");
    if (ONE_COLUMN_EACH.test(visible)) return visible.length;
  }
  return require("string-width").default(text, options);
}
