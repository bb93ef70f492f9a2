import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import type { Dialect } from "../../src/syntax/tree.js";
import { needs } from "../support/programs.js";
import { accepts, faultsOf, fixture, nodesOf, outline, parseAs, textsOf } from "./support.js";

function expectOutline(text: string, dialect: Dialect, expected: string) {
  const script = parseAs(text, dialect);
  expect(script.problems).toEqual([]);
  expect(outline(script)).toBe(expected);
  expect(faultsOf(script)).toEqual([]);
}

describe("valid bash that mvdan-sh refuses", () => {
  test.for([
    ["((a) | b)", "Subshell(Pipeline(Subshell(Simple(a)) Simple(b)))"],
    [
      "(((a; echo $? >&3) | b) 3>&1)",
      "Subshell(Subshell(Pipeline(Subshell(Simple(a) Simple(echo $? >&(3))) Simple(b)) 3>&(1)))",
    ],
    ["a $((cd b; ls) | wc)", "Simple(a CommandSubstitution(Pipeline(Subshell(Simple(cd b) Simple(ls)) Simple(wc))))"],
    ["a ${m[b c]} ${m[$d e]:-f}", "Simple(a $m(b c) $m:-($d e f))"],
    ["m[a b]=1 m=([c;d]=2 [a-z]*)", "Simple(m=(a b 1) m=([c;d]=2 [a-z]*))"],
    ["! ! a", "Not(Not(Simple(a)))"],
    ["!", "Not(Simple)"],
    ["time ! a", "Timed(Not(Simple(a)))"],
    ["a <<E", "Simple(a <<(E))"],
    ["a <<$E\nb\n$E\nc", "Simple(a <<($E b\n)); Simple(c)"],
    ["a <<E\n$(b\nE\nc", "Simple(a <<(E $)); Simple(c)"],
    ["a=$(b <<E\nc\nE)", "Simple(a=(CommandSubstitution(Simple(b <<(E c\n)))))"],
    ["a <<E | (\n)\nE\nb)", "Pipeline(Simple(a <<(E )\n)) Subshell(Simple(b)))"],
    ["a <<E && [[ b ]]\n)\nE", "AndOr(Simple(a <<(E )\n)) Conditional(b))"],
    ["a $(($b $operator 1)) $(())", "Simple(a ArithmeticExpansion($b $operator 1) ArithmeticExpansion)"],
    ["(($a = 1))", "Arithmetic($a = 1)"],
    ["for ((; $a $b; )); do c; done", "For( $a $b Simple(c))"],
    ["a ${b@k} ${c~} ${}", "Simple(a $($b@k) $($c~) $)"],
    ["a `b (`", "Simple(a CommandSubstitution(Unparsed))"],
    ['a "`b \\"(\\"`"', "Simple(a CommandSubstitution(Simple(b ()))"],
    ["a[1] b", "Simple(a[1] b)"],
    ["a=(b) c", "Simple(a=(b) c)"],
    ['export a-b=c 2>d e=f "g"', "export(a-b=c 2>(d) e=(f) g)"],
    ["let a=(1+2) >b # c", "let(=(a +(1 2)) >(b))"],
    ["eval a=(b c)", "Simple(eval a=(b c))"],
    ["a >&2>b", "Simple(a >&(2) >(b))"],
    ["a[b]() { c; }", "Function<a[b]>(Group(Simple(c)))"],
    ["function a (b)", "Function<a>(Subshell(Simple(b)))"],
    ["[[ $a =~ (^${b} ) ]] || [[ $a =~ (^${b}$) ]]", "AndOr(Conditional(=~($a (^$b ))) Conditional(=~($a (^$b$))))"],
    [
      '[[ a =~ ("b" ;&<$(c) #)|d && (e =~ f) ]]',
      "Conditional(&&(=~(a (b ;&<CommandSubstitution(Simple(c)) #)|d) =~(e f)))",
    ],
    ["a &\\\n& b |\\\n\\\n| c", "AndOr(Simple(a) Simple(b) Simple(c))"],
    ["a >\\\n> b 2>\\\n&1 <\\\n<\\\n< c", "Simple(a >>(b) 2>&(1) <<<(c))"],
    ["a <\\\n<E\n)\nE", "Simple(a <<(E )\n))"],
    [
      'a $\\\n(b) "$\\\n{c}" $(\\\n(1 * (2)))',
      "Simple(a CommandSubstitution(Simple(b)) $c ArithmeticExpansion(*(1 2)))",
    ],
    ["case a in b) c ;\\\n; esac", "Case(a b Simple(c))"],
    ["a |\\\nb &\\\n(c)", "Background(Pipeline(Simple(a) Simple(b))); Subshell(Simple(c))"],
    ["let() { a; }", "Function<let>(Group(Simple(a)))"],
  ])("%j", ([text, expected]) => {
    expect(accepts("bash", text)).toBe(true);
    expectOutline(text, "bash", expected);
  });

  test("a split operator keeps its whole span and its meaning", () => {
    const script = parseAs("a &\\\n& b >\\\n(c)");
    expect(textsOf(script, nodesOf(script, "AndOr")[0].operators)).toEqual(["&\\\n&"]);
    expect(nodesOf(script, "ProcessSubstitution")[0].form).toBe(">(");
  });

  test("any number of them in one function", () => {
    const script = parseAs(`f() {\n${"((a) | b); c ${m[d e]}\n".repeat(2000)}}`);
    expect(script.problems).toEqual([]);
    expect(nodesOf(script, "Pipeline")).toHaveLength(2000);
  });
});

describe("what mvdan-sh misreads without an error", () => {
  test.for([
    ["echo a # b \\\necho c", "a\nc\n", "Simple(echo a); Simple(echo c)"],
    ['echo "a"#b $c#d $(:)#e', "a#b #d #e\n", "Simple(echo a#b $c#d CommandSubstitution(Simple(:))#e)"],
    ["(echo a)#b", "a\n", "Subshell(Simple(echo a))"],
    ["!(false) && echo a", "a\n", "AndOr(Not(Subshell(Simple(false))) Simple(echo a))"],
    ["f() { :; } && echo a", "a\n", "AndOr(Function<f>(Group(Simple(:))) Simple(echo a))"],
  ])("%j", ([text, output, expected]) => {
    expect(execFileSync("bash", { input: text, encoding: "utf8" })).toBe(output);
    expectOutline(text, "bash", expected);
  });
});

describe("valid POSIX text that is not bash", () => {
  test.for([
    ["((cd a; ls))", "Subshell(Subshell(Simple(cd a) Simple(ls)))"],
    [`a "\${b:-it's}"; c "\${d:-it's}"`, "Simple(a $($b:-it's)); Simple(c $($d:-it's))"],
    ["select a", "Simple(select a)"],
    ["function; export a", "Simple(function); export(a)"],
    ["time() { a; }", "Function<time>(Group(Simple(a)))"],
    ["[[ a b c ]]", "Simple([[ a b c ]])"],
    ["a $[ b", "Simple(a $[ b)"],
    ["a $'\\'", "Simple(a $\\)"],
  ])("%j", ([text, expected]) => {
    expect(accepts("dash", text)).toBe(true);
    expectOutline(text, "sh", expected);
  });
});

describe("ksh", () => {
  test.for([
    ['a "${ b; c; }d"', "Simple(a CommandSubstitution(Simple(b) Simple(c))d)"],
    ["a ${.sh.version}", "Simple(a $(.sh.version))"],
    ["a |&\nb", "Background(Simple(a)); Simple(b)"],
  ])("%j", ([text, expected], context) => {
    needs(context, "ksh");
    expect(accepts("ksh", text)).toBe(true);
    expectOutline(text, "ksh", expected);
  });

  test("bash 5.3 has taken over ${ list; }", () => {
    const script = parseAs("a=${ { b; } | c; } d=${| e; }");
    const substitutions = nodesOf(script, "CommandSubstitution");
    expect(textsOf(script, substitutions)).toEqual(["${ { b; } | c; }", "${| e; }"]);
    expect(substitutions.map(({ form }) => form)).toEqual(["${", "${"]);
  });
});

describe("zsh", () => {
  test.for([
    ["a ${(f)b} ${=c} ${${d#e}%f}", "Simple(a $($b) $($c) $($d#(e)%f))"],
    ['a ${(s:,:)"$(b)"}', "Simple(a $(CommandSubstitution(Simple(b))))"],
    ["a $pipestatus[1] $#b $+c[d] $e[(I)f]", "Simple(a $pipestatus(1) $#b $($c(d)) $e((I)f))"],
    ["{ a ${b:-{c}} }", "Group(Simple(a $($b:-{c})))"],
    ["{ a }; {b}; { c {d,$e} }", "Group(Simple(a)); Group(Simple(b)); Group(Simple(c {d,$e}))"],
    ["a {\\\n'b',c} && d", "AndOr(Simple(a {b,c}) Simple(d))"],
    ["a *(N) b(.) (c|d) <1-9> =(e)", "Simple(a *(N) b(.) (c|d) <1-9> ProcessSubstitution(Simple(e)))"],
    ["a >! b &! c &|", "Background(Simple(a >|(b))); Background(Simple(c))"],
    ["if [[ a ]] { b } else { c } && d", "AndOr(If(Conditional(a) Group(Simple(b)) Group(Simple(c))) Simple(d))"],
    ["if (( a )) b; c", "If(Arithmetic(a) Simple(b)); Simple(c)"],
    ["if a; then; b; elif c; then d; else e; fi", "If(Simple(a) Simple(b) Simple(c) Simple(d) Simple(e))"],
    ["for a b (c\nd) e; f", "For(c d Simple(e)); Simple(f)"],
    ["for a in b; c", "For(b Simple(c))"],
    ["foreach a (b)\nc\nend", "For(b Simple(c))"],
    ["repeat 3 a", "For(3 Simple(a))"],
    ["while [[ a ]] { b }", "While(Conditional(a) Group(Simple(b)))"],
    ["case a { (b|c)*) d ;| (e|) f }", "Case(a (b|c)* Simple(d) e Simple(f))"],
    ["[[ a = (b|c)* && -prefix $d ]]", "Conditional( a = (b|c)* && -prefix $d )"],
    ["() { a } b", "Group(Function<(anon)>(Group(Simple(a))) Simple((anon) b))"],
    ["function { a }", "Group(Function<(anon)>(Group(Simple(a))) Simple((anon)))"],
    ["function a b { c }; d e () {}", "Function<a>(Group(Simple(c))); Function<d>(Group)"],
    ["1=a b[2]=(c)", "Simple(1=(a) b=(2 c))"],
  ])("%j", ([text, expected], context) => {
    needs(context, "zsh");
    expect(accepts("zsh", text)).toBe(true);
    expectOutline(text, "zsh", expected);
  });

  test("a whole plugin", (context) => {
    needs(context, "zsh");
    const script = parseAs(fixture("plugin.zsh"), "zsh");
    expect(accepts("zsh", script.text)).toBe(true);
    expect([...script.problems, ...faultsOf(script)]).toEqual([]);
    expect(textsOf(script, nodesOf(script, "For")).map((text) => text.slice(-6))).toEqual([
      "$value",
      "ff\nend",
      "reak }",
    ]);
  });

  test("an always block is a handler, so the status is that of the block before it", () => {
    const expected = "Group(Function<(always)>(Group(Simple(c))) Group(Pipeline(Simple(a) Simple(b)))); Simple(d)";
    expectOutline("{ a | b } always { c }; d", "zsh", expected);
  });
});

describe.for([
  ["bash", "bash"],
  ["dash", "dash"],
  ["ash", "busybox ash"],
  ["ksh", "ksh"],
  ["zsh", "zsh"],
] as const)("%s takes or refuses as the real shell does", ([dialect, shell]) => {
  test.for([
    "if a; then\nfi",
    "if a; then ; fi",
    "if\nthen b; fi",
    "if a; then b; else\n# c\nfi",
    "while a; do\ndone",
    "for a in b; do\ndone",
    "f() {\n}",
    "( )",
    "a $( ); case a in b) ;; esac",
  ])("%j", (text, context) => {
    needs(context, shell.split(" ")[0]);
    const { problems } = parseAs(text, dialect);
    expect(problems.map(({ emptyBody }) => emptyBody)).toEqual(accepts(shell, text) ? [] : [true]);
  });
});

test("sh may be FreeBSD's, which takes an empty group", () => {
  expectOutline("f() { }", "sh", "Function<f>(Group)");
  expect(parseAs("if a; then\nfi", "sh").problems).toHaveLength(1);
});

describe("bats", () => {
  test("a title may be several bare words", () => {
    const [node] = nodesOf(parseAs("@test adds two  'numbers' {\n  a\n}", "bats"), "BatsTest");
    expect(node.title.literal).toBe("adds two  numbers");
  });

  test.for([
    ['@test "x" {:;}', "BatsTest(x Group(Simple(:)))"],
    ["@test\ta {b,c} \t{d\n}", "BatsTest(a {b,c} Group(Simple(d)))"],
    ["@test ' {:;}\n@test 'a {' { b; }", "BatsTest(' Group(Simple(:))); BatsTest(a { Group(Simple(b)))"],
    ['@test "x" {\n}\ny() { # @test\n}', "BatsTest(x Group); BatsTest(y Group)"],
  ])("%j", ([text, expected]) => expectOutline(text, "bats", expected));

  test("a function marked by a comment is a test", () => {
    expectOutline(
      "function adds { # @test\n  a\n}\nb() { #@test\n  c\n}\nd() { # @testing\n e\n}",
      "bats",
      "BatsTest(adds Group(Simple(a))); BatsTest(b Group(Simple(c))); Function<d>(Group(Simple(e)))",
    );
  });
});
