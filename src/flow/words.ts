import type { Arithmetic, Command, Parameter, Word } from "../syntax/tree.js";

/** The parameter that is the whole of a word, as in `"$rc"`. */
export function soleParameter(word: Word | undefined): Parameter | undefined {
  if (!word || word.literal !== undefined) return undefined;
  const parts =
    word.parts.length > 1 ? word.parts.filter((part) => part.type !== "Text" || part.value !== "") : word.parts;
  return parts.length === 1 && parts[0]?.type === "Parameter" && !parts[0].length ? parts[0] : undefined;
}

/** `true`, `:` or a group that holds nothing else. */
export function isNoOp(command: Command | undefined): boolean {
  if (command?.type === "Group" || command?.type === "Subshell") return command.body.every(isNoOp);
  return command?.type === "Simple" && /^(:|((\/usr)?\/bin\/)?true)$/.test(command.words[0]?.literal ?? "");
}

/** The stage that `PIPESTATUS[index]` means, counted from 0; undefined for all of them. */
export function stageIndex(node: Parameter): number | undefined {
  const base = node.name === "pipestatus" ? 1 : 0;
  if (!node.index) return base === 0 ? 0 : undefined;
  const text = node.index.type === "Word" ? node.index.literal : undefined;
  return text !== undefined && /^\d+$/.test(text) ? Number(text) - base : undefined;
}

/** The operands of an expression from left to right. A loop, because `a + b + ...` can be very deep. */
export function operandsOf(expression: Arithmetic | undefined): Word[] {
  const words: Word[] = [];
  const pending = expression ? [expression] : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.type === "Word") words.push(next);
    else if (next.type === "Unary") pending.push(next.operand);
    else pending.push(next.right, next.left);
  }
  return words;
}
