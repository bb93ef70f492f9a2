import { describe, expect, test } from "vitest";
import { inserted, only, summaries, withPipefail } from "./support.js";

describe("Jenkins", () => {
  test.each([
    ["sh 'a $x'", "sh errexit: a $x"],
    ['sh "a $env.X ${f("}")} \\$y"', 'sh errexit: a «$env.X» «${f("}")}» $y'],
    ["sh '#!/bin/bash\\na'", "bash: #!/bin/bash\na"],
    ["sh '''#!/bin/bash -e\na'''", "bash errexit: #!/bin/bash -e\na"],
    ["sh '''\n  #!/bin/bash\n  a'''", "sh errexit: \n  #!/bin/bash\n  a"],
    ["sh '''\\\n  #!/bin/bash\n  a'''.stripIndent()", "bash: #!/bin/bash\na"],
    ["sh '''|a\n  |b'''.stripMargin()", "sh errexit: a\nb"],
    ["sh 'set -o pipefail; a'", "ash errexit: set -o pipefail; a"],
    ["sh label: 'x',\n  script: 'a ' +\n  y", "sh errexit: a «y»"],
    ["sh script: 'a', returnStatus: true", "sh errexit tolerated: a"],
    ["def s = sh script: 'a', returnStatus: true\nif (s) error 'x'", "sh errexit: a"],
    ["if (sh(script: 'a', returnStatus: true) == 0) { b() }", "sh errexit: a"],
    ["x = sh(returnStdout: true, script: 'a').trim()", "sh errexit: a"],
    ["if (x) steps.sh 'a'", "sh errexit: a"],
    ["def c = 'a'\ndir('x') { sh c }", "sh errexit: a"],
    ["def go(String c) {\n  sh c\n}\nnode { go 'a' }", "sh errexit: a"],
    ["sh($/a \\n $$x/$)", "sh errexit: a \\n $x"],
    ["x = y =~ /it's/ // sh 'b'\n/* sh 'c' */ echo \"sh 'd'\"; sh 'a'", "sh errexit: a"],
    ['sh """${header}\na"""', "sh errexit pipefail?: «${header}»\na"],
  ])("%j", async (text, expected) => expect(await summaries("Jenkinsfile", text)).toEqual([expected]));

  test("a script in another language is left alone", async () => {
    expect(await summaries("vars/a.groovy", "sh '''#!/usr/bin/env python3\nprint(1)'''")).toEqual([]);
  });

  test.each(["sh 'a'", 'sh """\n  a\n"""'])("the suggestion for %j keeps errexit", async (text) => {
    const repaired = withPipefail(text, await only("Jenkinsfile", text))!;
    expect(await summaries("Jenkinsfile", repaired)).toEqual([
      expect.stringMatching(/^bash errexit: #!.*\nset -o pipefail\n *a/),
    ]);
  });
});

describe("just", () => {
  test.each([
    ["a:\n  b\n\n  @-c", ["sh: b", "sh tolerated: c"]],
    ["a x='y:':\n\tb \\\n\t  {{ x + '}}' }} {{{{", ["sh: b «{{ x + '}}' }}» {{"]],
    ['a:\n  b\nset shell := [\n"bash", # "x"\n"-euo", "pipefail", "-c"]', ["bash errexit pipefail: b"]],
    ["a:\n  #!/bin/sh\n  b\n    c\n", ["sh: #!/bin/sh\nb\n  c"]],
    ["a:\n  #!/usr/bin/env node\n  b()", []],
    ["[script]\na:\n  b\n  c\nd:\n  e", ["sh errexit: b\nc", "sh: e"]],
    ["[private, script('bash')]\na:\n  b", ["bash: b"]],
    ["set default-script\na:\n  b\n[shell]\nc:\n  d", ["sh errexit: b", "sh: d"]],
    ["set guards\na:\n  ?b", ["sh tolerated: b"]],
    ["x := `a`\ny := '''\nb:\n  `c`\n'''", ["sh: a"]],
    ["set windows-powershell\n[windows]\na:\n  b\n[unix]\na:\n  c", ["sh: c"]],
    ["a:\n  # b\n  c", ["sh: c"]],
  ])("%j", async (text, expected) => expect(await summaries("justfile", text)).toEqual(expected));

  test.each([
    [{ justfile: "set shell := ['bash', '-ec']\nimport 'parts/a.just'" }, "bash errexit: b"],
    [{ justfile: "set shell := ['bash', '-ec']\nmod a 'parts/a.just'" }, "sh: b"],
    [{}, "sh errexit? pipefail?: b"],
  ])("a fragment beside %j", async (others, expected) => {
    expect(await summaries("parts/a.just", "a:\n  b\n", others)).toEqual([expected]);
  });

  test("no blank is put where just would drop it", async () => {
    const text = "a:\n  b\\\n  ;c\n";
    expect(inserted(text, await only("justfile", text), 1, " d")).toBeUndefined();
  });

  test("imports give settings, and may form a cycle", async () => {
    const others = { "a.just": "import 'justfile'\nset shell := ['zsh', '-c']" };
    expect(await summaries("justfile", "import 'a.just'\na:\n  b\n", others)).toEqual(["zsh: b"]);
  });

  test("the suggestion leaves a recipe its description", async () => {
    const text = "# Builds.\na:\n  b\n";
    expect(withPipefail(text, await only("justfile", text))).toBe(
      `set shell := ["bash", "-o", "pipefail", "-cu"]\n\n${text}`,
    );
  });
});

describe("WDL", () => {
  test.each([
    [
      "version 1.0\ncommand <<<\n  a ${x} ~{if b then '}' else \">>>\"}\n    c\n>>>",
      "bash: a ${x} «~{if b then '}' else \">>>\"}»\n  c",
    ],
    ["version 1.0\n# command { b }\ncommand { a ${x} ~{y} \\} $z }", "bash: a «${x}» «~{y}» \\} $z"],
    ["command <<< a ${x} >>>", "bash: a «${x}»"],
    ["command { a }\nruntime {\n  continueOnReturnCode: true\n}", "bash tolerated: a"],
    ["command { a }\ntask b {\nruntime {\n  returnCodes: [0, 1]\n}", "bash: a"],
  ])("%j", async (text, expected) => expect(await summaries("a.wdl", text)).toEqual([expected]));
});

describe("Nextflow", () => {
  const inPipeline = { "nextflow.config": "" };

  test.each([
    ['output:\npath "x"\n"""\n  a $x\n"""', ["bash errexit: a «$x»"]],
    [
      'script:\ndef f = x.collect { "-f $it" }\nif (x) {\n"a $f"\n} else "b"\nstub:\n"c"',
      ["bash errexit: a «$f»", "bash errexit: b"],
    ],
    ["shell:\n'''\n  a $x !{y}\n'''", ["bash errexit: a $x «!{y}»"]],
    ['script:\n"""\n  #!/bin/bash\n  a\n"""', ["bash: #!/bin/bash\na"]],
    ['script:\n"""\n  #!/usr/bin/env Rscript\n  a()\n"""', []],
    ["shell '/bin/bash', '-uo', 'pipefail'\nerrorStrategy 'ignore'\nscript:\n'a'", ["bash pipefail tolerated: a"]],
    ["script:\ntemplate 'a.sh'", []],
  ])("%j", async (body, expected) => {
    expect(await summaries("a.nf", `process A {\n${body}\n}\n`, inPipeline)).toEqual(expected);
  });

  test.each([
    [{ "nextflow.config": 'process.shell = [\n"bash", // or sh\n"-e", "-o", "pipefail"]' }, "bash errexit pipefail: a"],
    [
      {
        "nextflow.config": "includeConfig 'base.config'",
        "base.config": 'process { shell = """\\\nbash\nset -o pipefail # x\n""" }',
      },
      "bash pipefail: a",
    ],
    [{ "modules/a/nextflow.config": "" }, "bash errexit pipefail?: a"],
  ])("a module under %j", async (others, expected) => {
    expect(
      await summaries(
        "/modules/a/main.nf",
        "process A {\n'a'\n}",
        Object.fromEntries(Object.entries(others).map(([name, text]) => [`/${name}`, text])),
      ),
    ).toEqual([expected]);
  });
});

describe("Snakemake", () => {
  test.each([
    ['rule a:\n  shell: "a {input[0]:q} {{x}}"\n  threads: 1', "bash errexit pipefail: a «{input[0]:q}» {x}"],
    ['rule a:\n  shell:\n    """\na\n"""\nrule b:\n  input: "x"', "bash errexit pipefail: \na\n"],
    ['rule a:\n  run:\n    if x:\n      shell(f"a {x} {{y}}")', "bash errexit pipefail: a «{x}» «{y}»"],
    ['shell.prefix("source env; ")\nonerror:\n  shell("a")', "bash: a"],
    ['shell.prefix(config["prefix"])\nrule a:\n  shell: "a"', "bash errexit? pipefail?: a"],
    ['shell.executable("/bin/zsh")\nrule a:\n  shell: "a"', "zsh: a"],
  ])("%j", async (text, expected) => expect(await summaries("Snakefile", text)).toEqual([expected]));

  test("a file of rules takes the prefix of its Snakefile", async () => {
    expect(await summaries("rules/a.smk", 'rule a:\n  shell: "a"', { Snakefile: 'shell.prefix("set -e;")' })).toEqual([
      "bash errexit: a",
    ]);
  });
});
