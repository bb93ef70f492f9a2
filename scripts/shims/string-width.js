// string-width spends 30 ms on Unicode tables as it loads. Most reports hold no character that needs them.

// eslint-disable-next-line no-control-regex
const INVISIBLE = /\x1b\[[\d;]*m|\0/g;
const ONE_COLUMN_EACH = /^[ -~\u2010-\u2027\u2190-\u21ff\u2500-\u257f✖⚠]*$/;

export default function stringWidth(text, options) {
  const plain = typeof text === "string" && !options ? text.replace(INVISIBLE, "") : undefined;
  return plain !== undefined && ONE_COLUMN_EACH.test(plain)
    ? plain.length
    : require("string-width").default(text, options);
}
