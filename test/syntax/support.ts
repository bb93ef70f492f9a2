import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parse } from "../../src/syntax/parse.js";
import type { Dialect, Node, Script, Span } from "../../src/syntax/tree.js";
import { forEachChild, walk } from "../../src/syntax/walk.js";

export function parseAs(text: string, dialect: Dialect = "bash") {
  return parse(text, { dialect });
}

export function nodesOf<Type extends Node["type"]>(root: Node, type: Type) {
  const found: Extract<Node, { type: Type }>[] = [];
  walk(root, (node) => {
    if (node.type === type) found.push(node as Extract<Node, { type: Type }>);
  });
  return found;
}

export function textsOf(script: Script, spans: Span[]) {
  return spans.map(({ start, end }) => script.text.slice(start, end));
}

function label(node: Node) {
  switch (node.type) {
    case "Parameter":
      return `$${node.length ? "#" : ""}${node.indirect ? "!" : ""}${node.name}${node.operator ?? ""}`;
    case "Hole":
      return `Hole<${node.hole.display}>`;
    case "Assignment":
      return `${node.name}${node.append ? "+" : ""}${node.bare ? "" : "="}`;
    case "Redirect":
      return `${node.descriptor ?? ""}${node.operator}`;
    case "Binary":
    case "Unary":
      return node.operator;
    case "Declaration":
    case "ArithmeticCommand":
      return node.keyword === "((" ? "Arithmetic" : node.keyword;
    case "FunctionDefinition":
      return `Function<${node.name}>`;
    default:
      return node.type;
  }
}

/** A tree on one line: `Pipeline(Simple(a) Simple(b $x))`. */
export function outline(node: Node): string {
  if (node.type === "Text") return node.value;
  const children: string[] = [];
  forEachChild(node, (child) => children.push(outline(child)));
  if (node.type === "Word") return children.join("");
  if (node.type === "Script") return children.join("; ");
  return children.length === 0 ? label(node) : `${label(node)}(${children.join(" ")})`;
}

/** What is wrong with a tree's spans and parents. */
export function faultsOf(script: Script) {
  const faults: string[] = [];
  const check = (name: string, span: Span, within: Span) => {
    const { start, end } = span;
    if (within.start <= start && start <= end && end <= within.end) return;
    faults.push(`${name} ${start}-${end} is outside ${within.start}-${within.end}`);
  };
  check("Script", script, { start: 0, end: script.text.length });
  for (const span of [...script.comments, ...script.problems]) check("a comment or problem", span, script);
  walk(script, (node) => {
    const rest = { start: node.start, end: node.end };
    forEachChild(node, (child) => {
      if (child.parent !== node) faults.push(`${child.type} at ${child.start} has the wrong parent`);
      const isBody = node.type === "Redirect" && child === node.hereDocument;
      check(`${child.type} in ${node.type}`, child, isBody ? { start: node.end, end: script.end } : rest);
      if (!isBody) rest.start = child.start;
    });
  });
  return faults;
}

export function fixture(name: string) {
  return readFileSync(new URL(`../../fixtures/syntax/${name}`, import.meta.url), "utf8");
}

/** Whether a shell, given as its command line, finds no syntax error. */
export function accepts(shell: string, text: string) {
  const [program, ...args] = shell.split(" ");
  return spawnSync(program, [...args, "-n"], { input: text }).status === 0;
}
