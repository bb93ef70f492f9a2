import { literalEnd, partEnd, wordEnd, wordStart } from "../parser/extent.js";
import { present, tagged, toArray, toSlice } from "../parser/go.js";
import type * as Raw from "../parser/raw.js";
import { joinedEnd, withoutContinuations } from "../parser/reader.js";
import { tokenText } from "../parser/tokens.js";
import type {
  ArithmeticExpansion,
  CommandSubstitution,
  Node,
  Parameter,
  ProcessSubstitution,
  Text,
  Word,
} from "../tree.js";
import { lowerList } from "./commands.js";
import { descend, NO_NODES } from "./context.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { copyUnescaped } from "./quoting.js";
import type { Quoting } from "./quoting.js";
import { SourceBuilder } from "./source.js";
import { addText } from "./text.js";

function newWord({ source }: Context, parent: Node, start: number, end: number): Word {
  return {
    type: "Word",
    parent,
    start: source.start(start),
    end: source.end(end, start),
    parts: [],
    literal: undefined,
  };
}

function finish(word: Word): Word {
  // An array that was pushed to keeps room for 17 elements, which would double the size of the tree.
  word.parts = word.parts.slice();
  let literal = "";
  for (const part of word.parts) {
    if (part.type !== "Text") return word;
    literal += part.value;
  }
  word.literal = literal;
  return word;
}

/** A short cut for most words: one run of text, with nothing to remove or to map. */
function lowerPlainWord({ source }: Context, { Parts }: Raw.Word, parent: Node): Word | undefined {
  const only = Parts.$array[Parts.$offset];
  if (Parts.$length !== 1 || only?.kind !== "Lit" || !source.isPlain) return undefined;
  const value = only.Value;
  const start = only.ValuePos.offs;
  const end = only.ValueEnd.offs;
  if (value.length !== end - start || value.includes("\\")) return undefined;
  const text: Text = { type: "Text", parent, start, end, quoted: false, value };
  return (text.parent = { type: "Word", parent, start, end, parts: [text], literal: value });
}

export function lowerWord(context: Context, raw: Raw.Word, parent: Node, quoting: Quoting = "none"): Word {
  const plain = quoting === "none" ? lowerPlainWord(context, raw, parent) : undefined;
  if (plain) return plain;
  const word = newWord(context, parent, wordStart(raw), wordEnd(raw, context.source.text));
  addParts(context, word, toArray(raw.Parts), quoting);
  return finish(word);
}

export function lowerWords(context: Context, raws: readonly Raw.Word[], parent: Node): Word[] {
  return raws.map((raw) => lowerWord(context, raw, parent));
}

export function lowerDocument(context: Context, raw: Raw.Document, parent: Node, stripsTabs: boolean): Word {
  const word = newWord(context, parent, raw.start, raw.end);
  if (raw.expands) addParts(context, word, raw.parts, stripsTabs ? "documentWithTabs" : "document");
  else addText(word, context.source, raw.start, raw.end, stripsTabs ? "verbatimWithTabs" : "single");
  return finish(word);
}

function addParts(context: Context, word: Word, parts: readonly Raw.Part[], quoting: Quoting): void {
  const { source } = context;
  for (const raw of parts) {
    const part = tagged(raw);
    switch (part.kind) {
      case "Lit":
        addText(word, source, part.ValuePos.offs, literalEnd(part, source.text), quoting);
        break;
      case "DoubleQuoted":
        if (part.parts.length === 0) addText(word, source, part.end - 1, part.end - 1, "double");
        else addParts(context, word, part.parts, "double");
        break;
      case "SingleQuoted":
        if (source.text[part.start] === "'") addText(word, source, part.start + 1, part.end - 1, "single");
        else addText(word, source, part.start + 2, part.end - 1, "dollarSingle");
        break;
      case "Pattern":
        addParts(context, word, part.parts, quoting);
        break;
      default:
        descend(context);
        word.parts.push(lowerExpansion(context, part, word, quoting));
        context.depth--;
    }
  }
}

type Expansion = Parameter | CommandSubstitution | ProcessSubstitution | ArithmeticExpansion;

function lowerExpansion(context: Context, raw: Exclude<Raw.Part, Raw.Lit>, parent: Word, quoting: Quoting): Expansion {
  const { source } = context;
  const from = raw.kind === "ParamExp" ? raw.Dollar.offs : raw.start;
  const start = source.start(from);
  const end = source.end(partEnd(raw, source.text), from);
  const quoted = quoting !== "none";
  if (raw.kind === "Substitution" || raw.kind === "Backticks") {
    const opener = withoutContinuations(source.text.slice(from, joinedEnd(source.text, from, 2)));
    const node: CommandSubstitution | ProcessSubstitution =
      raw.kind === "Backticks" || opener.startsWith("$")
        ? { type: "CommandSubstitution", parent, start, end, quoted, form: commandForm(opener), body: [] }
        : { type: "ProcessSubstitution", parent, start, end, quoted, form: opener === ">(" ? ">(" : "<(", body: [] };
    if (raw.kind === "Substitution") node.body = lowerList(context, raw.body, node);
    else {
      const inner = new SourceBuilder();
      copyUnescaped(inner, source, from + 1, raw.end - 1, quoting === "double" ? "backticksInDouble" : "backticks");
      node.body = context.readNested({ ...context, source: inner.build() }, node);
    }
    return node;
  }
  if (raw.kind === "Arithmetic") {
    const node: ArithmeticExpansion = {
      type: "ArithmeticExpansion",
      parent,
      start,
      end,
      quoted,
      expression: undefined,
    };
    node.expression = raw.expression && lowerExpression(context, raw.expression, node);
    return node;
  }
  const node: Parameter = {
    type: "Parameter",
    parent,
    start,
    end,
    quoted,
    name: "",
    length: false,
    indirect: false,
    index: undefined,
    operator: undefined,
    operands: NO_NODES,
  };
  const inner = quoted ? "double" : "none";
  if (raw.kind === "ParamExp") fillParameter(context, node, raw, inner);
  else if (raw.kind === "Reference") {
    setName(context, node, source.text.slice(raw.name.start, raw.name.end), raw.name.start);
    node.length = raw.length;
    node.index = raw.index && lowerExpression(context, raw.index, node);
  } else if (raw.kind === "Unknown" && raw.parts.length > 0) {
    node.operands = [lowerWord(context, { kind: "Word", Parts: toSlice(raw.parts) }, node, inner)];
  }
  return node;
}

function commandForm(opener: string): CommandSubstitution["form"] {
  if (opener.startsWith("`")) return "`";
  return opener === "${" ? "${" : "$(";
}

/** A name with a hole in it could be any name. */
function setName(context: Context, node: Parameter, name: string, start: number): void {
  if (!context.source.placeholderIn(start, start + name.length)) node.name = name;
}

function fillParameter(context: Context, node: Parameter, raw: Raw.ParamExp, quoting: Quoting): void {
  setName(context, node, raw.Param.Value, raw.Param.ValuePos.offs);
  node.length = raw.Length;
  node.indirect = raw.Excl;
  const index = present(raw.Index)?.expression;
  if (index) node.index = lowerExpression(context, index, node);
  if (raw.Short) return;
  const expansion = present(raw.Exp);
  const replacement = present(raw.Repl);
  const slice = present(raw.Slice);
  let operands: Raw.Expression[] = [];
  if (expansion) {
    node.operator = tokenText(expansion.Op);
    operands = [expansion.Word];
  } else if (replacement) {
    node.operator = replacement.All ? "//" : "/";
    operands = [replacement.Orig, replacement.With];
  } else if (slice) {
    node.operator = ":";
    operands = [slice.Offset, slice.Length];
  } else if (raw.Names !== 0) node.operator = tokenText(raw.Names);
  for (const operand of operands) {
    if (!present(operand)) continue;
    const isWord = !slice && operand.kind === "Word";
    const lowered = isWord ? lowerWord(context, operand, node, quoting) : lowerExpression(context, operand, node);
    node.operands = [...node.operands, lowered];
  }
}
