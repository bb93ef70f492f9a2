import fc from "fast-check";
import { BENIGN_CALLS } from "./sandbox.js";

/**
 * How a program's good run goes. With "yes", every question is answered so that no false failure comes to pass. With
 * "mixed", some answers are no, and some of the work has a benign status. With "false failures", it also has statements that go wrong in every run.
 */
export type Flavour = "yes" | "mixed" | "false failures";
export type Dialect = "bash" | "dash";
type Text = fc.Arbitrary<string>;

// In a template, a word in capitals stands for a generated part. ⏎ separates statements, and · may break the line.
const PARTS = {
  WORK: [
    "make",
    "pytest all",
    "A=1 wget 'a b'",
    "env make",
    "command make",
    "make 2>&1",
    "wget >>log",
    "pytest \\\n  --all",
    'make "$(echo a)"',
    "helper",
  ],
  SAY: ["echo finished", "printf '%s\\n' step", "log step", 'echo "step $((1 + 1))" >&2', "name=value"],
  ALARM: ['echo "error: no build" >&2', "echo failed", 'log "build failed"'],
  STATUS: ["$?", '"$?"', '"${?}"'],
  FAILED: ["[ $? -ne 0 ]", '[ "$?" != 0 ]', "test ${?} -gt 0"],
};
const YES = ["[ -f data ]", "test -n x", "grep -q present data", "[ ! -e absent ]"];
const NO = ["[ -f absent ]", "test -z x", "grep -q absent data"];

const POSIX = [
  "WORK",
  "SAY",
  "ASK && WORK",
  "WORK ·| tee log",
  "WORK ·| sed s/a/b/ >log ·|| exit 1",
  "if WORK | tee log; then SAY; fi",
  "make <<EOF | tee log\ntext $name\nEOF\n",
  "WORK ·&& WORK",
  "WORK ·&& WORK ·&& SAY",
  'value=$(WORK) ·&& publish "$value"',
  "make <<EOF && WORK\ntext\nEOF\n",
  "WORK⏎SAY⏎if FAILED; then ALARM; exit 1; fi",
  "WORK⏎SAY⏎echo status STATUS",
  "WORK⏎SAY⏎cat <<EOF\nstatus $?\nEOF\n",
  "WORK⏎if FAILED; then exit STATUS; fi",
  "WORK⏎FAILED && exit STATUS⏎SAY",
  "WORK⏎rm -f log⏎code=STATUS⏎[ $code -eq 0 ] || exit 1",
  "ASK && WORK⏎SAY⏎echo status STATUS",
  "WORK ·|| true⏎[ $? -eq 0 ] || exit 1",
  "WORK ·|| :⏎if FAILED; then rollback; fi",
  "WORK ·|| { ALARM; exit STATUS; }",
  "make <<EOF\ntext\nEOF\n⏎if FAILED; then rollback; fi",
  "WORK⏎case $? in 0) SAY ;; *) rollback ;; esac",
  "WORK⏎if [ $? ]; then SAY; fi",
  "if ! WORK; then exit STATUS; fi",
  "if ! WORK\nthen # failed\n  code=STATUS; exit $code\nfi",
  "if ASK && ! WORK; then exit STATUS; fi",
  "! WORK ·&& exit STATUS⏎SAY",
  'export value=$(WORK)⏎echo "$value"',
  'export value="`wget`" ·|| exit⏎echo "$value"',
  "WORK ·|| (ALARM⏎exit 1)",
  "WORK ·|| ( ALARM && exit 1 )",
  'value=$(WORK || exit 1)⏎echo "$value"',
  "cat data | while read -r line; do WORK || exit 1; done",
  "WORK ·|| { ALARM; exit; }",
  "WORK ·|| exit 256",
  "WORK ·|| exit -1",
  "ASK ·&& WORK ·|| WORK",
  "! grep -q absent data",
  "! grep absent <<EOF\ntext\nEOF\n",
  "mkdir -p out⏎(cd out⏎rm -rf ./*)",
  'mkdir -p out⏎folder=$(cd out⏎pwd)⏎echo "${folder##*/}"',
  "build() { WORK⏎SAY; }⏎build || exit 1",
  "build() { WORK⏎SAY⏎return STATUS; }⏎build",
  'build() { local value=$(WORK)⏎echo "$value"; }⏎build',
  "debug() { ASK ·&& SAY; }⏎debug",
  'count=$(grep -c present data)⏎echo "$count"',
  'count=$(cat data | grep -c present ·|| echo 0)⏎echo "$count"',
  'line=$(grep present data)⏎if [ -z "$line" ]; then rollback; fi',
  "set -e",
  "set +e",
  "make all⏎if FAILED; then ALARM; exit 1; fi",
  "WORK⏎if FAILED; then rollback; else SAY; fi",
  "(WORK⏎SAY) || exit 1",
  "ASK && ASK ·&& { WORK; } ·|| { WORK; }",
  'WORK ·| while read -r line; do echo "$line"; done',
  "set –e",
  "for try in 1 2; do WORK && break⏎done",
  'retry() { for try in 1 2; do "$@" && break⏎done; }⏎retry make || exit 1⏎retry npm outdated',
  "WORK ·|| { cat data || exit 1; }",
  "WORK⏎if [ $? -eq 1 ]; then exit 1; fi",
  "build() { WORK⏎WORK⏎rm -f log; }⏎build || exit 1",
  "{ WORK⏎SAY; } || exit 1",
  "if ! WORK; then exit STATUS; else SAY; fi",
  "build() { WORK⏎local code⏎code=$?⏎return $code; }⏎build",
  "sh -c 'cd .; git commit -m docs; make'",
  "sh <<'EOF'\nmake\nnpm outdated\npytest\nEOF\n",
];
const BASH = [
  "WORK |& tee log",
  "WORK ·| tee log⏎SAY⏎[[ ${PIPESTATUS[0]} -eq 0 ]] || exit 1",
  "WORK ·| cat⏎first=${PIPESTATUS[0]}⏎second=${PIPESTATUS[1]}⏎echo $((first + second))",
  "WORK⏎SAY⏎(($? == 0)) || exit 1",
  'build() { local -r value="$(WORK)"⏎echo "$value"; }⏎build',
  'declare -x value=$(WORK) ·|| exit⏎echo "$value"',
  'count=0⏎[ -f data ] && count=1⏎((count++))⏎echo "$count"',
  'let "odd = 3 % 2"⏎echo "$odd"',
  "if find data | grep -q data; then SAY; fi",
  "time WORK 2>/dev/null ·&& WORK",
  "set -e pipefail",
  'text=$(cat data)⏎if echo "$text" | grep -q present; then SAY; fi',
  "seq 100000 | head -n 1 >/dev/null || true",
];
const FALSE_FAILURES = [
  "WORK ·|| ALARM; exit 1",
  "WORK ·|| ALARM ·&& exit 1",
  "WORK⏎if [ $? > 0 ]; then exit 1; fi",
  "WORK⏎if $?; then SAY; fi",
  "WORK || result=$?⏎[ $result -eq 0 ] && SAY",
  "read -r -d '' text <<EOF\ntext\nEOF\n",
];

const singleQuoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;
const doubleQuoted = (text: string) => `"${text.replace(/[\\"$`]/g, "\\$&")}"`;

/** Each takes a block, which ends in a separator. Functions are named by depth, so that none calls itself. */
function nestings(dialect: Dialect, depth: number): ((block: string) => string)[] {
  const name = `part${depth}`;
  return [
    (block) => `{ ${block}}`,
    (block) => `( ${block})`,
    (block) => `{\n${block}} | cat`,
    (block) => `if [ -f data ]; then\n  ${block}fi`,
    (block) => `if [ -f absent ]; then :; else ${block}fi`,
    (block) => `if ${block}then echo yes; else echo no; fi`,
    (block) => `for item in a b; do ${block}done`,
    (block) => `case a in\n  b) ;;\n  a) ${block};;\nesac`,
    (block) => `${name}() {\n  ${block}}\n${name}`,
    (block) => `${name}() { ${block}}; ${name} || exit`,
    (block) => `output="$( ${block})"; echo "$output"`,
    (block) => `output=\`${block.replace(/[\\`]/g, "\\$&")}\`; echo "$output"`,
    (block) => `cat <<END${depth}\n$( ${block})\nEND${depth}\n`,
    (block) => `${dialect} -ec ${singleQuoted(HELPERS + block)}`,
    (block) => `${dialect} -c ${doubleQuoted(HELPERS + block)}`,
    (block) => `trap ${singleQuoted(block)} EXIT`,
  ];
}

const HELPERS = 'log() { echo "$*"; }; helper() { make helper; }; ';
const SEPARATORS = ["\n", "\n", "; ", ";", "\n  ", " # note\n", "\n\n# note\n\t"];
const TRAPS = [
  "",
  "",
  "",
  "trap 'rm -f log; exit $?' EXIT\n",
  "finish() {\n  rm -f log\n  exit $?\n}\ntrap finish EXIT\n",
];

function fromTemplate(template: string, flavour: Flavour): Text {
  const choices: Record<string, string[]> = {
    ...PARTS,
    WORK: flavour === "mixed" ? [...PARTS.WORK, ...Object.keys(BENIGN_CALLS)] : PARTS.WORK,
    ASK: flavour === "yes" ? YES : [...YES, ...NO],
    "⏎": SEPARATORS,
    "·": ["", "", "", "\\\n  "],
  };
  const pieces = template.replaceAll("\n⏎", "\n").split(/(\b(?:WORK|SAY|ALARM|STATUS|FAILED|ASK)\b|[⏎·])/);
  return fc.tuple(...pieces.map((piece) => fc.constantFrom(...(choices[piece] ?? [piece])))).map((all) => all.join(""));
}

function blockOf(statement: Text, maxLength: number): Text {
  const ended = fc
    .tuple(statement, fc.constantFrom(...SEPARATORS.filter((separator) => separator !== ";")))
    .map(([text, separator]) => (text.endsWith("\n") ? text : text + separator));
  return fc.array(ended, { minLength: 1, maxLength }).map((statements) => statements.join(""));
}

/** Scripts in which no stub fails, rich in the mistakes that have fixes. */
export function programs(dialect: Dialect, flavour: Flavour): Text {
  const templates = [...POSIX, ...(dialect === "bash" ? BASH : [])];
  const oneOf = (list: string[]) => fc.oneof(...list.map((template) => fromTemplate(template, flavour)));
  const plain = flavour === "false failures" ? fc.oneof(oneOf(templates), oneOf(FALSE_FAILURES)) : oneOf(templates);
  let statement = plain;
  for (const depth of [2, 1]) {
    const nested = fc.tuple(fc.constantFrom(...nestings(dialect, depth)), blockOf(statement, 3));
    statement = fc.oneof(
      plain,
      nested.map(([nest, block]) => nest(block)),
    );
  }
  const options = fc.constantFrom("", "set -e\n", "set -e\n", dialect === "bash" ? "set -eo pipefail\n" : "");
  return fc
    .tuple(options, fc.constantFrom(...TRAPS), blockOf(statement, 4))
    .map(([set, trap, block]) => `#!/bin/${dialect}\n${set}${HELPERS}\n${trap}${block}\n`);
}
