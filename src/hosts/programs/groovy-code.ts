import type { Span } from "../../syntax/tree.js";
import { backslashes, closing, type Quoting, verbatim } from "../strings/quoting.js";
import { appending, callNode, type Code, node, spanOf, stringNode } from "./code.js";
import { closerOf, type Token, Tokenizer } from "./groovy-tokens.js";

// There is no Groovy parser for JavaScript. This one knows calls, sums and assignments, and passes over the rest.

const BRANCH = /^(if|else|for|while|try|catch|finally|switch|do)$/;
const MAX_CHAIN = 50;

const IN_DOLLAR_SLASHES: Quoting = { ...verbatim(/\$/), special: /\$[$/]/g, read: (written) => written.slice(1) };
const IN_SLASHES: Quoting = { ...verbatim(/[/$\n]/), special: /\\\//g, read: () => "/" };

const isSign = (token: Token | undefined, signs: RegExp): boolean => token?.type === "sign" && signs.test(token.text);
const isGroup = (token: Token | undefined, bracket: string): boolean =>
  token?.type === "group" && token.text === bracket;

function split(tokens: readonly Token[], isSeparator: (token: Token, at: number) => boolean): Token[][] {
  const parts: Token[][] = [[]];
  for (const [at, token] of tokens.entries()) {
    if (isSeparator(token, at)) parts.push([]);
    else if (token.text !== "\n") parts.at(-1)!.push(token);
  }
  return parts.filter((part) => part.length > 0);
}

function string(token: Token): Code {
  const quote = token.text;
  const reserved = new RegExp(`${closing(quote)}${quote[0] === '"' ? "|\\$" : ""}`, "g");
  const escapes = backslashes({ controls: "bfnrst", reserved, multiline: quote.length === 3 });
  const quoting = quote === "$/" ? IN_DOLLAR_SLASHES : quote === "/" ? IN_SLASHES : escapes;
  const inside = { start: token.start + quote.length, end: token.end - closerOf(quote).length };
  return stringNode(
    token,
    inside,
    [quoting],
    token.inner.map((each) => node("template", each, items(each.inner))),
  );
}

/** What stands between commas. */
function items(tokens: readonly Token[]): Code[] {
  return split(tokens, (token) => isSign(token, /^,$/)).map((item) =>
    isSign(item[1], /^:$/)
      ? node("entry", spanOf(item), [expression(item.slice(2))], item[0]!.text)
      : expression(item)!,
  );
}

function primary(token: Token): Code {
  if (token.type === "string") return string(token);
  if (token.type !== "group") return node(token.type === "word" ? "name" : "other", token, [], token.text);
  if (token.text === "{") return node("other", token, statements(token.inner));
  const inner = items(token.inner);
  return node(token.text === "(" ? "through" : inner[0]?.kind === "entry" ? "object" : "list", token, inner);
}

/** A value with its members and calls, and the index of the token after it. */
function chain(tokens: readonly Token[], from: number): { code: Code; next: number } {
  let code = primary(tokens[from]!);
  let next = from + 1;
  for (let token; (token = tokens[next]) && next < from + MAX_CHAIN; next++) {
    const span = { start: code.start, end: token.end };
    if (isSign(token, /^\??\.$/) && tokens[next + 1]?.type === "word") {
      code = node("member", spanOf([code, tokens[++next]!]), [code], tokens[next]!.text);
    } else if (token.type !== "group" || code.kind === "other") break;
    else if (token.text === "[") code = node("other", span, [code, primary(token)]);
    else code = callNode(span, code, token.text === "(" ? items(token.inner) : [primary(token)]);
  }
  return { code, next };
}

function expression(tokens: readonly Token[]): Code | undefined {
  if (tokens.length === 0) return undefined;
  const operands: Code[] = [];
  let isSum = true;
  for (let at = 0; at < tokens.length;) {
    if (tokens[at]!.type === "sign") {
      if (tokens[at++]!.text !== "+") isSum = false;
      continue;
    }
    if (at > 0 && tokens[at - 1]!.type !== "sign") isSum = false;
    const { code, next } = chain(tokens, at);
    operands.push(code);
    at = next;
  }
  return operands.length === 1 && isSum ? operands[0] : node(isSum ? "sum" : "other", spanOf(tokens), operands);
}

/** A call that is a whole statement, or all that is assigned, needs no parentheses: `sh "make"`. */
function command(tokens: readonly Token[]): Code | undefined {
  let next = 1;
  while (isSign(tokens[next], /^\??\.$/)) next += 2;
  const isCommand = tokens[0]?.type === "word" && /^(word|string)$/.test(tokens[next]?.type ?? "");
  return isCommand
    ? callNode(spanOf(tokens), expression(tokens.slice(0, next))!, items(tokens.slice(next)))
    : expression(tokens);
}

function statement(tokens: readonly Token[]): Code {
  const span = spanOf(tokens);
  const [first] = tokens as [Token];
  if (first.text === "return") return node("return", span, [command(tokens.slice(1))]);
  if (BRANCH.test(first.text)) {
    const rest = tokens.findIndex((token) => token.type !== "group" && !BRANCH.test(token.text));
    const heads = (rest < 0 ? tokens : tokens.slice(0, rest)).filter(({ type }) => type === "group").map(primary);
    const body = rest < 0 ? undefined : node("other", span, [simpleStatement(tokens.slice(rest))]);
    return node("other", span, [...heads, body], "branch");
  }
  const [name, list, body] = tokens.slice(-3) as [Token, Token?, Token?];
  if (
    tokens.length > 3 &&
    isGroup(list, "(") &&
    isGroup(body, "{") &&
    tokens.slice(0, -2).every(({ type }) => type === "word")
  ) {
    const parameters = split(list!.inner, (token) => isSign(token, /^,$/)).map((each) => {
      const equals = each.findIndex((token) => isSign(token, /^=$/));
      return node("parameter", spanOf(each), [], each.at(equals > 0 ? equals - 1 : -1)!.text);
    });
    const code = statements(body!.inner);
    // The last statement gives the function its value.
    if (code.at(-1)?.kind === "discard") code.at(-1)!.kind = "return";
    return node("function", span, [...parameters, ...code], name.text);
  }
  return simpleStatement(tokens);
}

function simpleStatement(tokens: readonly Token[]): Code {
  const span = spanOf(tokens);
  const equals = tokens.findIndex((token) => isSign(token, /^(\+?=|<<)$/));
  if (equals < 1) return node("discard", span, [command(tokens)]);
  const name = primary(tokens[equals - 1]!);
  const target = isSign(tokens[equals - 2], /\./) ? node("member", name, [], name.name) : name;
  const value = command(tokens.slice(equals + 1));
  return tokens[equals]!.text === "=" ? node("assignment", span, [target, value]) : appending(span, target, value);
}

/** A label such as `script:` becomes an entry without a value. */
function statements(tokens: readonly Token[]): Code[] {
  const endsStatement = (token: Token, at: number): boolean => {
    if (token.text !== "\n") return isSign(token, /^(;|->)$/);
    const [before, after] = [tokens[at - 1], tokens[at + 1]];
    if (before?.text === "\n") return false;
    return !(isSign(before, /^([-+,.?:&|]|\+?=)$/) || isSign(after, /^(\??\.|[?:])$/));
  };
  return split(tokens, endsStatement).flatMap((own) => {
    const labels = [];
    let at = 0;
    for (; own[at]?.type === "word" && isSign(own[at + 1], /^:$/); at += 2)
      labels.push(node("entry", own[at]!, [], own[at]!.text));
    return [...labels, ...(at < own.length ? [statement(own.slice(at))] : [])];
  });
}

export function parseGroovy(text: string): { root: Code; comments: Span[] } {
  const tokenizer = new Tokenizer(text);
  const root = node("other", { start: 0, end: text.length }, statements(tokenizer.read()));
  return { root, comments: tokenizer.comments };
}
