// Draws the real output of `exitlint trace` as docs/trace.svg. Build first.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { dist, root } from "./project.js";

const ARGUMENTS = ["trace", "release.sh"];
const CELL = { width: 8.4, height: 21 };
const PADDING = 20;
const COLORS = { 31: "#ff8592", 32: "#63d195", 33: "#efbb55", 34: "#8fa6ff", 36: "#5ccfe0", 90: "#9aa4b5" };
const DIM = "#7d8798";

const escaped = (text) => text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);

/** The words of a line of terminal output, each with its column and style. */
function wordsOf(line) {
  const words = [];
  let [column, color, weight] = [0, undefined, undefined];
  // eslint-disable-next-line no-control-regex
  for (const [text, code] of line.matchAll(/\x1b\[(\d+)m|[^\x1b ]+| +/g)) {
    if (code === undefined) {
      if (text.trim()) words.push({ text, column, fill: color ?? (weight === "2" ? DIM : undefined), weight });
      column += text.length;
    } else if (["1", "2", "22"].includes(code)) weight = code;
    else color = COLORS[code];
  }
  return words;
}

/** Each word is placed and stretched to its cells, since the reader's font may have any width. */
function draw({ text, column, fill, weight }, row) {
  const size = (cells) => (cells * CELL.width).toFixed(1);
  const place = `x="${size(column)}" y="${(row + 0.7) * CELL.height}" textLength="${size(text.length)}"`;
  return `<text ${place}${fill ? ` fill="${fill}"` : ""}${weight === "1" ? ' font-weight="700"' : ""}>${escaped(text)}</text>`;
}

export function tracePicture() {
  const cwd = path.join(root, "fixtures/trace");
  const output = execFileSync(process.execPath, [path.join(dist, "cli/main.js"), ...ARGUMENTS, "--color"], { cwd });
  const rows = `\x1b[2m$\x1b[22m exitlint ${ARGUMENTS.join(" ")}\n${output}`.trimEnd().split("\n").map(wordsOf);
  const columns = Math.max(...rows.flat().map(({ column, text }) => column + text.length));
  const [width, height] = [Math.ceil(columns * CELL.width), rows.length * CELL.height].map(
    (size) => size + 2 * PADDING,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<rect width="100%" height="100%" rx="10" fill="#171b23"/>
<g transform="translate(${PADDING} ${PADDING})" fill="#e3e7ee" font-size="14" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace">
${rows.map((words, row) => words.map((word) => draw(word, row)).join("")).join("\n")}
</g>
</svg>
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(path.join(root, "docs/trace.svg"), tracePicture());
