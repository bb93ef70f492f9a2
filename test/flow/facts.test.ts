import { describe, expect, test } from "vitest";
import { possibleValues } from "../../src/flow/values.js";
import { atHere, authorsOf, flowOf, type Options, textOf, usesOf } from "./support.js";

describe("PIPESTATUS", () => {
  const authors = (text: string, options?: Options) => {
    const flow = flowOf(text, options);
    return authorsOf(flow, flow.pipeStatusReads[0].outcomes);
  };

  test.for([
    ["a | b; x=${PIPESTATUS[0]}", ["a"]],
    ["a | b; x=${PIPESTATUS[1]}", ["b"]],
    ['a | b; x=("${PIPESTATUS[@]}")', ["a", "b"]],
    ["a | b; c; x=${PIPESTATUS[0]}", ["c"]],
    ["if a | b; then x=${PIPESTATUS[0]}; fi", ["a"]],
    ["f() { x=${PIPESTATUS[0]}; }; a | b; f; c | d; f", ["a", "c"]],
    ["g() { x=${PIPESTATUS[0]}; }; f() { g; }; a | b; f", ["a"]],
    ["a | b; for i in 1 2; do x=${PIPESTATUS[0]}; c | d; done", ["a", "c"]],
  ] as const)("in `%s` comes from %s", ([text, expected]) => expect(authors(text)).toEqual(expected));

  test("a read in a helper function counts as a use", () => {
    expect(usesOf(flowOf("check() { return ${PIPESTATUS[0]}; }; make | tee log; check"), "make")).toEqual(["read"]);
  });

  test("zsh keeps it over an assignment and a test", () => {
    expect(authors("a | b; y=1; [[ -n $y ]]; x=${pipestatus[1]}", { dialect: "zsh" })).toEqual(["a"]);
  });
});

describe("variables", () => {
  const held = (text: string, options?: Options) => {
    const flow = flowOf(text, options);
    const { value } = flow.variableReads.find(({ reader }) => reader.invocation?.name === "here")!;
    const leaves = possibleValues(value).filter(({ inputs }) => inputs.length === 0);
    return leaves.flatMap(({ read, text, kind }) => (read ? authorsOf(flow, read.outcomes) : (text ?? kind))).sort();
  };

  test.for([
    ["a; rc=$?; b; here $rc", ["a"]],
    ["rc=0; a || rc=$?; here $rc", ["0", "a"]],
    ["rc=0; for i in $x; do here $rc; a; rc=$?; done", ["0", "a"]],
    ["rc=0; while a; do rc=1; b && break; rc=2; done; here $rc", ["0", "1", "2"]],
    ["rc=0; for i in 1; do for j in 1; do rc=1; break 2; done; rc=2; done; here $rc", ["1"]],
    ["f() { rc=1; }; rc=0; f; here $rc", ["1"]],
    ["f() { local rc=1; }; rc=0; f; here $rc", ["0"]],
    ["f() { here $rc; }; rc=0; f; rc=1; f", ["0", "1"]],
    ["f() { rc=1; for i in 1; do return; done; }; rc=0; f; here $rc", ["1"]],
    ["rc=0; ( rc=1 ); a | rc=2; here $rc", ["0"]],
    ["rc=0; shopt -s lastpipe; a | rc=1; here $rc", ["1"]],
    ["rc=0; read rc; here $rc", ["unknown"]],
  ] as const)("in `%s` may hold %s", ([text, expected]) => expect(held(text)).toEqual(expected));

  test("`typeset` is local only in ksh's keyword functions", () => {
    expect(held("f() { typeset rc=1; }; rc=0; f; here $rc", { dialect: "ksh" })).toEqual(["1"]);
    expect(held("function f { typeset rc=1; }; rc=0; f; here $rc", { dialect: "ksh" })).toEqual(["0"]);
  });

  test.for([
    ["a; rc=$?", false],
    ["a; rc=$?; rc=0; exit $rc", false],
    ["a; rc=$?; export rc", true],
    ["trap 'exit $rc' EXIT; a; rc=$?", true],
    ["while b; do echo $rc; a; rc=$?; done", true],
    ["f() { echo $rc; a; rc=$?; b && f; rc=0; }; f", true],
  ] as const)("the status saved in `%s` is used: %s", ([text, used]) => {
    expect(flowOf(text).definitions.map((value) => value.used)).toEqual([used]);
  });
});

describe("the failure that is being handled", () => {
  test.for([
    ["a || here", ["a"]],
    ["a && here", []],
    ["if ! a; then here; fi", ["a"]],
    ["if a; then :; else here; fi", ["a"]],
    ["a || b; here", []],
    ["a; if [ $? -ne 0 ]; then here; fi", ["a"]],
    ["a; rc=$?; b; (( rc )) && here", ["a"]],
    ["until a; do here; done", ["a"]],
    ["while a; do :; done; here", []],
  ] as const)("in `%s` is %s", ([text, expected]) => {
    const flow = flowOf(text);
    expect(atHere(flow, ({ handling }) => authorsOf(flow, handling?.failures ?? []))).toEqual([expected]);
  });
});

describe("the jobs at the last `wait`", () => {
  test.for([
    ["a & b & wait", ["a &", "b &"]],
    ["f() { a & }; f; wait", ["a &"]],
    ["for i in $x; do a & done; wait", ["a &"]],
    ["a & ( wait )", []],
    ["a & kill $!; wait", []],
    ['reap() { wait "$1"; }; a & reap $!; wait', []],
    ['a & pids=$!; for p in $pids; do wait "$p"; done; wait', []],
  ] as const)("of `%s` are %s", ([text, expected]) => {
    const flow = flowOf(text);
    expect(flow.waits.at(-1)?.jobs.map(({ owner }) => textOf(flow, owner))).toEqual(expected);
  });
});
