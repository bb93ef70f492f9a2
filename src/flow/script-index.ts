import type { Assignment, FunctionDefinition, Node, Script, Word } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { memoised } from "./memoised.js";

/** What one pass over a tree finds, whatever the order in which it runs. */
export interface ScriptIndex {
  functions: FunctionDefinition[];
  assignments: Map<string, Assignment[]>;
  /** The literal names in command position. */
  commandNames: Set<string>;
  /** Variables that somewhere get a status, a count or a small constant. */
  tracked: Set<string>;
}

export const SMALL_CONSTANT = /^(-?\d{1,3}|true|false|yes|no)$/i;

export function isStatusName(name: string): boolean {
  return name === "?" || name === "PIPESTATUS" || name === "pipestatus";
}

function isTrackedValue(word: Word | undefined): boolean {
  if (word?.literal !== undefined) return SMALL_CONSTANT.test(word.literal);
  const part = word?.parts.length === 1 ? word.parts[0] : undefined;
  return part?.type === "ArithmeticExpansion" || (part?.type === "Parameter" && isStatusName(part.name));
}

function record(index: ScriptIndex, node: Node): boolean {
  switch (node.type) {
    case "Word":
      return node.literal === undefined;
    case "FunctionDefinition":
      index.functions.push(node);
      break;
    case "Simple":
      if (node.words[0]?.literal !== undefined) index.commandNames.add(node.words[0].literal);
      break;
    case "Assignment":
      append(index.assignments, node.name, node);
      if (isTrackedValue(node.value ?? node.elements?.[0]) || /fail|errors/i.test(node.name))
        index.tracked.add(node.name);
      break;
    case "Unary":
      if (node.postfix && node.operand.type === "Word" && node.operand.literal) index.tracked.add(node.operand.literal);
      break;
    default:
  }
  return true;
}

export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}

export const indexScript = memoised((script: Script): ScriptIndex => {
  const index: ScriptIndex = { functions: [], assignments: new Map(), commandNames: new Set(), tracked: new Set() };
  walk(script, (node) => record(index, node));
  return index;
});

export function scriptOf(node: Node): Script {
  let root = node;
  while (root.parent) root = root.parent;
  return root;
}
