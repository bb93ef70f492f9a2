import { LineIndex } from "../../files/lines.js";
import type { Node, Script, Span } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";

/** Lines joined by `\`, by a trailing `|`, `&&` or `||`, by a string or by a here-document count as one. */
export class LogicalLines {
  private readonly lines: LineIndex;
  /** For each line, the first and the last line of its logical line. */
  private readonly first: number[] = [];
  private readonly last: number[] = [];

  constructor(script: Script) {
    const lines = (this.lines = new LineIndex(script.text));
    const reach = new Int32Array(lines.count + 1);
    walk(script, (node) => {
      for (const { start, end } of joinsOf(node)) {
        const line = lines.lineAt(start);
        reach[line] = Math.max(reach[line]!, lines.lineAt(end));
      }
    });
    const commented = new Set(script.comments.map(({ start }) => lines.lineAt(start)));
    for (let line = 1, first = 1, last = 1; line <= lines.count; line++) {
      if (line > last) first = line;
      const continued = script.text[lines.endOf(line) - 1] === "\\" && !commented.has(line);
      last = Math.min(lines.count, Math.max(last, reach[line]!, continued ? line + 1 : line));
      this.first[line] = first;
      this.last[first] = last;
    }
  }

  /** From the first character that is not a blank. */
  around(offset: number): Span {
    const first = this.first[this.lines.lineAt(offset)]!;
    const indent = Math.max(0, this.lines.textOf(first).search(/\S/));
    return { start: this.lines.startOf(first) + indent, end: this.lines.endOf(this.last[first]!) };
  }
}

function joinsOf(node: Node): Span[] {
  switch (node.type) {
    case "Pipeline":
      return node.operators.map(({ start }, i) => ({ start, end: node.stages[i + 1]!.start }));
    case "AndOr":
      return node.operators.map(({ start }, i) => ({ start, end: node.operands[i + 1]!.start }));
    case "Redirect":
      return node.hereDocument ? [{ start: node.start, end: node.hereDocument.end }] : [];
    case "Text":
    case "Parameter":
    case "ArithmeticExpansion":
    case "ArithmeticCommand":
    case "Conditional":
      return [node];
    default:
      return [];
  }
}
