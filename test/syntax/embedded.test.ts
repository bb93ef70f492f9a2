import { describe, expect, test } from "vitest";
import { parseEmbedded } from "../../src/syntax/embedded.js";
import { parse } from "../../src/syntax/parse.js";
import type { Script, TemplateHole } from "../../src/syntax/tree.js";
import { faultsOf, nodesOf, outline, parseAs, textsOf } from "./support.js";

/** Parses the last word of the first command. */
function inner(outer: Script) {
  const script = parseEmbedded(nodesOf(outer, "Simple")[0].words.at(-1)!, outer, "sh");
  if (script) expect(faultsOf(script)).toEqual([]);
  return script!;
}

/** Each `HOLE` is one. */
function withHoles(text: string) {
  const holes = [...text.matchAll(/HOLE/g)].map(({ index }, count): TemplateHole => ({
    start: index,
    end: index + 4,
    display: `${count}`,
    role: "work",
  }));
  return parse(text, { dialect: "bash", holes: holes.reverse() });
}

describe("parseEmbedded", () => {
  test("shares the outer text and path", () => {
    const outer = parse("# 🎉\ntrap 'é | b # c'", { dialect: "bash", path: "x.sh" });
    const script = inner(outer);
    expect(script).toMatchObject({ text: outer.text, path: "x.sh" });
    expect(textsOf(script, [...nodesOf(script, "Simple"), ...script.comments])).toEqual(["é", "b", "# c"]);
  });

  test.for([
    [String.raw`"🎉 \"a b\"; exit \$?"`, "Simple(🎉 a b); Simple(exit $?)", ["🎉", '\\"a b\\"', "exit", "\\$?"]],
    [String.raw`'a '"b "c\ d`, "Simple(a b c d)", ["a", "b", "c", "d"]],
    [String.raw`'a '\''b c'\'`, "Simple(a b c)", ["a", String.raw`\''b c'\'`]],
    [String.raw`$'a\n\x62 c'`, "Simple(a); Simple(b c)", ["a", "\\x62", "c"]],
    ['"a \\\n b"', "Simple(a b)", ["a", "b"]],
    ["'a `b`'", "Simple(a CommandSubstitution(Simple(b)))", ["a", "`b`", "b"]],
    ["''", "", []],
  ] as const)("maps %s back", ([word, expected, words]) => {
    const script = inner(parseAs(`sh -c ${word}`));
    expect(outline(script)).toBe(expected);
    expect(textsOf(script, nodesOf(script, "Word"))).toEqual(words);
  });

  test("makes holes of what the outer shell expands", () => {
    const script = inner(parseAs(`sh -c "$(a) '\${b}c' \\$(($d + 1))"`));
    expect(outline(script)).toBe("Simple(Hole<$(a)> Hole<${b}>c ArithmeticExpansion(+(Hole<$d> 1)))");
    expect(textsOf(script, nodesOf(script, "Hole"))).toEqual(["$(a)", "${b}", "$d"]);
    expect(nodesOf(script, "Hole")[0].hole.role).toBe("opaque");
  });

  test("keeps the holes of a host", () => {
    expect(nodesOf(inner(withHoles("sh -c 'HOLE | a'")), "Hole")[0].hole).toMatchObject({ display: "0", role: "work" });
  });

  test("nests", () => {
    const script = inner(inner(parseAs(String.raw`sh -c "su -c \"🎉 \\\"a b\\\" $c \$d | e \\\$?\""`)));
    expect(outline(script)).toBe("Pipeline(Simple(🎉 a b Hole<$c> Hole<\\$d>) Simple(e $?))");
    expect(textsOf(script, nodesOf(script, "Word"))).toEqual([
      "🎉",
      '\\\\\\"a b\\\\\\"',
      "$c",
      "\\$d",
      "e",
      "\\\\\\$?",
    ]);
  });

  test.for(["'a ('", "'if a'", '"$a"', '"$a $(b)"', "$a"])("gives nothing for %s", (word) => {
    expect(inner(parseAs(`sh -c ${word}`))).toBeUndefined();
  });
});

describe("a host's holes", () => {
  test.for([
    ["HOLE aHOLEb", "Simple(Hole<0> aHole<1>b)"],
    [`a "b HOLE" 'HOLE' $'HOLE\\n'`, "Simple(a b Hole<0> Hole<1> Hole<2>\n)"],
    ["((HOLE + 1)); let a=HOLE", "Arithmetic(+(Hole<0> 1)); let(=(a Hole<1>))"],
    ["a=HOLE b ${c:-HOLE} >HOLE", "Simple(a=(Hole<0>) b $c:-(Hole<1>) >(Hole<2>))"],
    ["a `b \\$c HOLE`", "Simple(a CommandSubstitution(Simple(b $c Hole<0>)))"],
    ["a <<'E'\nHOLE\nE", "Simple(a <<(E Hole<0>\n))"],
    ["a $HOLE ${bHOLE}", "Simple(a $ $)"],
  ])("%j", ([text, expected]) => {
    const script = withHoles(text);
    expect(outline(script)).toBe(expected);
    expect(faultsOf(script)).toEqual([]);
    for (const hole of nodesOf(script, "Hole")) {
      expect(textsOf(script, [hole])).toEqual(["HOLE"]);
      expect(hole.parent).toMatchObject({ type: "Word", literal: undefined });
    }
  });

  test("say whether they are quoted", () => {
    expect(nodesOf(withHoles(`HOLE "HOLE" 'HOLE'`), "Hole").map(({ quoted }) => quoted)).toEqual([false, true, true]);
  });
});
