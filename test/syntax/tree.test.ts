import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { forEachChild, walk } from "../../src/syntax/walk.js";
import { factsOfPublicWalk, factsOfTree } from "./public-walk.js";
import { faultsOf, fixture, nodesOf, outline, parseAs, textsOf } from "./support.js";

test.for([
  ["commands.bash", "bash", 0],
  ["words.sh", "sh", 0],
  ["suite.bats", "bats", 3],
] as const)("%s has the nodes that mvdan-sh's public Walk finds", ([name, dialect, variant]) => {
  const script = parseAs(fixture(name), dialect);
  expect(script.problems).toEqual([]);
  expect(faultsOf(script)).toEqual([]);
  expect(factsOfTree(script)).toEqual(factsOfPublicWalk(script.text, variant));
});

test.for([
  ["a && b || c && d", "AndOr(Simple(a) Simple(b) Simple(c) Simple(d))"],
  ["a | b |& c", "Pipeline(Simple(a) Simple(b) Simple(c))"],
  ["a | b && c | d", "AndOr(Pipeline(Simple(a) Simple(b)) Pipeline(Simple(c) Simple(d)))"],
  ["! a | b", "Not(Pipeline(Simple(a) Simple(b)))"],
  ["! a && b", "AndOr(Not(Simple(a)) Simple(b))"],
  ["a && b &", "Background(AndOr(Simple(a) Simple(b)))"],
  ["time a | b && c", "AndOr(Timed(Pipeline(Simple(a) Simple(b))) Simple(c))"],
  ["coproc a b", "Background(Simple(a b))"],
  ["coproc name { a; }", "Background(Group(Simple(a)))"],
  ["f() { a; } >log && b", "AndOr(Function<f>(Group(Simple(a) >(log))) Simple(b))"],
  [">out A=1 a 2>&1 b", "Simple(>(out) A=(1) a 2>&(1) b)"],
  ["local -r a b=1 c+=(x y) $d", "local(-r a b=(1) c+=(x y) $d)"],
  ["A=1 export B=$(c)", "export(A=(1) B=(CommandSubstitution(Simple(c))))"],
  ["a[i+1]=x", "Simple(a=(+(i 1) x))"],
  ["a b=c", "Simple(a b=c)"],
  ["nameref a=b", "Simple(nameref a=b)"],
  ["[[ ! a && b || c && ! -h d ]]", "Conditional(||(&&(!(a) b) &&(c !(-h(d)))))"],
  ["[[ a && (b || c) ]]", "Conditional(&&(a ||(b c)))"],
  ["[[ !(a == b) ]]", "Conditional(!(==(a b)))"],
  ["[[ 1<2 ]] 2>log", "Conditional(<(1 2) 2>(log))"],
  ["((n++, a[i] = -1))", "Arithmetic(,(++(n) =($a(i) -(1))))"],
  [`let n++ "a = $b + 1" 'c *= 2'`, "let(++(n) =(a +($b 1)) *=(c 2))"],
  ["let 'a b' '$c'", "let(a b $c)"],
  ["a ${b:-c$d} ${#e} ${!f} ${g[@]} ${h//i/j} ${k:1:2}", "Simple(a $b:-(c$d) $#e $!f $g(@) $h//(i j) $k:(1 2))"],
  ["@(a|b) c", "Simple(@(a|b) c)"],
  ["a @(b|$c)", "Simple(a @(b|$c))"],
])("%s", ([text, expected]) => {
  const script = parseAs(text);
  expect(outline(script)).toBe(expected);
  expect(faultsOf(script)).toEqual([]);
});

test.for(["sh", "dash", "ash", "ksh", "zsh"] as const)("%s has declarations, and bashisms are no error", (dialect) => {
  const script = parseAs("export a=$(b); local c=(d); [[ e ]]; function f { g <<<h; }", dialect);
  expect(script.problems).toEqual([]);
  expect(script.body.map(({ type }) => type)).toEqual([
    "Declaration",
    "Declaration",
    "Conditional",
    "FunctionDefinition",
  ]);
});

test("compound commands keep their parts apart", () => {
  const { body } = parseAs(`if a; then b; elif c; then d; else e; fi; if a; then b; fi
    until a; do b; done; for x; do a; done; for x in; do a; done; select x in a; do b; done
    case a in b) ;& c|d) ;;& e) f; esac; function f { a; }; g() (a)`);
  expect(body).toMatchObject([
    { branches: { length: 2 }, otherwise: { length: 1 } },
    { branches: { length: 1 }, otherwise: undefined },
    { until: true },
    { variable: "x", items: undefined, select: false },
    { items: [] },
    { select: true },
    { arms: [{ terminator: ";&" }, { terminator: ";;&", patterns: { length: 2 } }, { terminator: ";;" }] },
    { name: "f", keyword: true },
    { name: "g", keyword: false },
  ]);
});

test("a word's literal is what bash passes on", () => {
  const words = String.raw`a\ b 'a\b' "a\b\$\"\\" "" a""'b' $'a\tb\x41\101\u00e9\'\q\cA' "a\
b" a\
b 'a\
b' \🎉 a$ "$" a#b "a"#b $"a" \\ '\' "'"`;
  const printed = execFileSync("bash", ["-c", `printf '%s\\0' ${words}`], {
    env: { ...process.env, LC_ALL: "C.UTF-8" },
  });
  const literals = nodesOf(parseAs(`printf ${words}`), "Word").map(({ literal }) => literal);
  expect(literals.slice(1)).toEqual(printed.toString().split("\0").slice(0, -1));
});

test("each part says whether it is quoted", () => {
  const [word] = nodesOf(parseAs(String.raw`a*\*"b$c"$d'e'`), "Word");
  expect(word.literal).toBeUndefined();
  expect(word.parts.map(({ quoted }) => quoted)).toEqual([false, true, true, true, false, true]);
});

test.for([
  ["<<E\n a\\$b \\c\\\nd\nE", " a$b \\cd\n"],
  ["<<'E'\n$a \\\nE", "$a \\\n"],
  ["<<-E\n\t\ta\n\t b\n\tE", "a\n b\n"],
  ["<<-\\E\n\t$a\n\tb\n\tE", "$a\nb\n"],
  ["<<E\na\\\nE\nE", "aE\n"],
  ["<<終\nあ\n終", "あ\n"],
  ["<<E\nE", ""],
  ["<<''\na\n\n", "a\n"],
])("the here-document %j holds what cat prints", ([document, expected]) => {
  expect(execFileSync("bash", ["-c", `cat ${document}`], { encoding: "utf8" })).toBe(expected);
  expect(nodesOf(parseAs(`cat ${document}`), "Redirect")[0].hereDocument?.literal).toBe(expected);
});

describe("positions", () => {
  test("count UTF-16 units", () => {
    const script = parseAs('é=🎉 日本 "🎉$a" | b\u0080\u0081 # 🎉 c\nd');
    expect(textsOf(script, nodesOf(script, "Word"))).toEqual(["é=🎉", "日本", '"🎉$a"', "b\u0080\u0081", "d"]);
    expect(textsOf(script, nodesOf(script, "Pipeline")[0].operators)).toEqual(["|"]);
    expect(script.comments).toEqual([{ start: 21, end: 27, text: " 🎉 c" }]);
  });

  test("pass through backticks", () => {
    const script = parseAs('🎉 "`a \\"é b\\" \\$c \\`d \\\\\\$e\\` # f\n`"');
    expect(textsOf(script, nodesOf(script, "Parameter"))).toEqual(["\\$c", "\\\\\\$e"]);
    expect(textsOf(script, nodesOf(script, "Simple")).at(-1)).toBe("d \\\\\\$e");
    expect(nodesOf(script, "Simple")[1].words[1].literal).toBe("é b");
    expect(textsOf(script, script.comments)).toEqual(["# f"]);
  });

  test("of a command cover its redirections, but no separator or here-document", () => {
    const script = parseAs("{ a; } >b ; c <<E d; e &\n🎉 $(f)\nE\ng\\\n ;h= ; ! i; j=(k) ; l ${m} $n\\\n");
    const expected = ["{ a; } >b", "c <<E d", "e &", "g", "h=", "! i", "j=(k)", "l ${m} $n"];
    expect(textsOf(script, script.body)).toEqual(expected);
    expect(textsOf(script, [nodesOf(script, "Redirect")[1].hereDocument!])).toEqual(["🎉 $(f)\n"]);
    expect(textsOf(script, nodesOf(script, "CommandSubstitution")[0].body)).toEqual(["f"]);
  });

  test("of an operation cover its parentheses", () => {
    const script = parseAs("(( (a + b) * -(c) )); let 'd += 1'");
    expect(textsOf(script, nodesOf(script, "Binary"))).toEqual(["(a + b) * -(c)", "a + b", "d += 1"]);
  });

  test("are right on a very long line", () => {
    const script = parseAs(`a ${"é".repeat(70_000)} && b`);
    expect(textsOf(script, nodesOf(script, "Simple")).at(-1)).toBe("b");
  });
});

test("walk skips the children of a node for which the visitor says false", () => {
  const types: string[] = [];
  walk(parseAs("(a) | b"), ({ type }) => types.push(type) > 0 && type !== "Subshell");
  expect(types).toEqual(["Script", "Pipeline", "Subshell", "Simple", "Word", "Text"]);
});

test("forEachChild follows the source", () => {
  const script = parseAs("export -x a=1 >b $c d");
  const children = [];
  forEachChild(script.body[0], (child) => children.push(child));
  expect(textsOf(script, children)).toEqual(["-x", "a=1", ">b", "$c", "d"]);
});
