import { describe, expect, test } from "vitest";
import { accepts, faultsOf, nodesOf, outline, parseAs, textsOf } from "./support.js";

const BEFORE = "first | one\n";
const AFTER = '\nsecond "two"\nlast() {\n  if a; then b "c d"; fi\n}\n';

describe.for(["bash", "sh", "zsh"] as const)("in %s, a broken statement costs only itself", (dialect) => {
  test.for([
    "a )",
    "a 'b",
    'a "b',
    "a `b",
    "a $(b",
    "a $((b",
    "a | | b",
    "a >",
    "fi",
    "else",
    "a=(b",
    "(a",
    "{ a",
    "if a; then",
    "if a; then\n  b\n  c",
    "while a; do\n  b\n\n  # c\n  d",
    "case a in",
    "f() {\n  a\n  b )\n  return 1\n}",
    "f()\n{\n  if a; then\n    return 1\n}",
    'f() {\n  a "b\n  c "d"\n  return 1\n}',
    "f() {\n  a )\n  b <<E\nit's\nE\n  return 1\n}",
    "f() {\n  b <<E\nc\nE\n  a )\n}",
    "if a; then\nb )\nc\nelse\nd\nfi",
    "a ) \\\nb",
  ])("%j", (broken) => {
    const script = parseAs(BEFORE + broken + AFTER, dialect);
    expect(accepts("bash", script.text)).toBe(false);
    expect(script.body.map(({ type }) => type)).toEqual(["Pipeline", "Unparsed", "Simple", "FunctionDefinition"]);
    expect(textsOf(script, [script.body[1]])).toEqual([broken]);
    expect(script.problems).toHaveLength(1);
    expect(script.problems[0].start).toBeGreaterThanOrEqual(script.body[1].start);
    expect(script.problems[0].end).toBeLessThanOrEqual(script.body[3].start);
    expect(faultsOf(script)).toEqual([]);
  });
});

test.for([
  ["é; if a; then b", "if", 'if statement must end with "fi"'],
  ["a 🎉 'b c", "'b", "this ' has no closing '"],
  ['a "b\nc "d e"', '"b', 'this " seems to lack its closing quote'],
  ["a $(b", "$(b", "this $( has no closing )"],
  ["{ a", "{", "reached the end of the script without matching { with }"],
  ["a b (c)", "(c)", "unexpected ( in a command; quote it if it is meant as text"],
  ["[[ a 日本 b ]]", "日本", "not a valid test operator: 日本"],
  ["a <<${b\nc", "${b", "this ${ has no closing }"],
  ["[[ a =~ (b ]]", "(b", "this ( has no closing )"],
  ["if a; then\nfi", "then", '"then" must be followed by a command; ":" is one that does nothing'],
  ["a &&", "&&", "&& must be followed by a statement"],
  ["a;; b", ";;", ";; can only be used in a case clause"],
])("%j has a position and a cause", ([text, place, message]) => {
  const script = parseAs(text);
  expect(script.problems.map((problem) => problem.message)).toEqual([message]);
  expect(textsOf(script, script.problems)).toEqual([place]);
});

test.for(["a ${b", 'a "${b"', "a ${"])("%j is not closed by the brace of a later function", (broken) => {
  const script = parseAs(BEFORE + broken + AFTER);
  expect(script.body.map(({ type }) => type)).toEqual(["Pipeline", "Unparsed", "Simple", "FunctionDefinition"]);
});

test("each broken statement is reported", () => {
  const script = parseAs("if a; then\n  b )\nfi\nc\nd )\ne\nf() {\n  g )\n}\nh");
  expect(outline(script)).toBe("Unparsed; Simple(c); Unparsed; Simple(e); Unparsed; Simple(h)");
  expect(script.problems).toHaveLength(3);
});

test("comments around a broken statement are kept, once each", () => {
  const script = parseAs("# a\nb # c\nif d; then\n# e\nf # g\n", "sh");
  expect(script.comments.map(({ text }) => text)).toEqual([" a", " c", " e", " g"]);
});

test("a flood of errors ends with the rest unparsed", () => {
  const script = parseAs("a )\n".repeat(5000));
  expect(script.problems).toHaveLength(100);
  expect(script.body.at(-1)).toMatchObject({ type: "Unparsed", end: script.text.length });
});

describe("what the shell never reads", () => {
  const PAYLOAD = "\nset x 1\nproc f {a} { puts (\0\u{fffd} }\n";

  test.for([
    '# restart \\\nexec tclsh "$0" "$@"',
    'tail -n +3 "$0" | tar x; exit',
    "exec a || exit 1",
    "{ a; exit 0; }",
    "if a; then exec b; else exit 1; fi",
    "eval 'exec perl -S $0'",
    `'''exec' python "$0"`,
  ])("is no error after %j", (head) => {
    const script = parseAs(head + PAYLOAD, "sh");
    expect(script.problems).toEqual([]);
    expect(textsOf(script, nodesOf(script, "Unparsed"))).toEqual([PAYLOAD.slice(1)]);
  });

  test.for(["exec >log", "a || exit", "(exit)", "exit &", "if a; then exit; fi", "f() { exit; }"])(
    "does not start after %j",
    (head) => expect(parseAs(head + PAYLOAD).problems).toHaveLength(1),
  );

  test("is kept when it is shell", () => {
    expect(outline(parseAs("exit\na"))).toBe("Simple(exit); Simple(a)");
  });

  test("may be nested without limit", () => {
    expect(outline(parseAs(`exit\n${"(".repeat(50_000)}`))).toBe("Simple(exit); Unparsed");
  });

  test("does not start at an exit that may belong to a broken statement", () => {
    expect(outline(parseAs("if a; then\nb )\nexit\nfi\nc"))).toBe("Unparsed; Simple(c)");
  });
});
