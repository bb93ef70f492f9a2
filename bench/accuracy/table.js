export const share = (part, whole) => (whole === 0 ? "-" : `${part}/${whole} ${percent(part / whole)}`);

const percent = (ratio) => `${Math.round(100 * ratio)}%`.padStart(4);

/** Text for rows of cells: names to the left, figures to the right. */
export function table(header, rows) {
  const lines = [header, ...rows].map((cells) => cells.map(String));
  const widths = header.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const align = (cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]));
  return lines.map((cells) => cells.map(align).join("   ")).join("\n");
}
