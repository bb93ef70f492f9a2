import { describe, expect, test } from "vitest";
import type { Options } from "../flow/support.js";
import { traceOf } from "./support.js";

const workIn = (text: string, options?: Options) => traceOf(text, options).find(({ command }) => command === "work")!;
const pathOf = (text: string, options?: Options) =>
  workIn(text, options).path.map(({ line, kind, fate }) => `${line} ${fate ?? kind}`);

describe("the fate of `work`", () => {
  test.for([
    ["stops", "set -e; work; next"],
    ["stops", "set -eo pipefail; work | tee log; next"],
    ["stops", "set -e; x=$(work); next"],
    ["stops", "set -e; f() { work; next; }; f; next"],
    ["stops", "set -e; work & wait $!; next"],
    ["stops", "set -eo pipefail; work | tee log; rc=${PIPESTATUS[0]}"],
    ["handled", "work || exit 1; next"],
    ["handled", "if ! work; then exit 1; fi"],
    ["handled", "until work; do sleep 1; done"],
    ["handled", "work && next || other"],
    ["handled", "work; rc=$?; next; exit $rc"],
    ["handled", "work | tee log; exit ${PIPESTATUS[0]}"],
    ["handled", "check() { [ $? -eq 0 ] || exit 1; }; work; check; next"],
    ["handled", "trap 'exit 1' ERR; work; next"],
    ["result", "next; work"],
    ["result", "work; exit $?"],
    ["result", "work && next"],
    ["result", "f() { work; return; }; (f)"],
    ["result", "sh -c 'next; work'"],
    ["waived", "set -e; work || true"],
    ["waived", "set -e; { next; work; } || :"],
    ["lost", "work; next"],
    ["lost", "work; echo $?; next"],
    ["lost", "set -e; work | tee log"],
    ["lost", "set -e; work && other; next"],
    ["lost", "set -e; ! work; next"],
    ["lost", "set -e; export x=$(work)"],
    ["lost", "set -e; x=$(work)$(next)"],
    ["lost", "set -e; cat <(work)"],
    ["lost", "set -e; work & wait"],
    ["lost", "set -e; sh -c 'work; next'"],
    ["lost", "trap work EXIT; next"],
    ["lost", "trap 'exit 1' ERR; f() { work; next; }; f"],
    ["depends", "join() { wait $1; }; work & join $!"],
  ])("%s: %s", ([fate, text]) => expect(workIn(text).fate).toBe(fate));

  test("is waived where the host tolerates the failure", () => {
    expect(workIn("work", { kind: "tolerated-task" }).fate).toBe("waived");
    expect(workIn("work; next", { kind: "tolerated-task" }).fate).toBe("lost");
  });
});

test.for<[string, string, Options?]>([
  ["set -e\nf() { work; next; }\nf\nf || true\nf", "stops if called from line 3 or line 5; lost if called from line 4"],
  ["f() { work; }\nf || exit 1\nf\nnext", "handled if called from line 2; lost if called from line 3"],
  ["for x in a b; do work; done", "result if this is the last iteration; lost if another iteration follows"],
  ["work\nnext", "stops if errexit is on; lost if errexit is off", { kind: "library" }],
  ["set -e\nf() { work; next; }\nnext", "stops if no caller tests the function"],
  ["work | cat\nnext", "stops if pipefail is on and errexit is on; lost otherwise", { kind: "library" }],
  [`set -e\nf() { ${"other; ".repeat(60)}work; next; }\nnext`, "stops if no caller tests the function"],
  ["f() { work; }\nnext", "`f` returns it, and no call of `f` is in sight"],
  ["ask && set -o pipefail\nwork | tee log", "result if pipefail is on; lost if pipefail is off"],
])("says how it depends: %j", ([text, summary, options]) => {
  expect(workIn(text, options)).toMatchObject({ fate: "depends", summary });
});

describe("the path", () => {
  test("names where the option was set, each hop and who overwrites the status", () => {
    const text = "set -o pipefail\nf() {\n  work | tee log\n}\nx=$(f)\nnext\n";
    expect(pathOf(text)).toEqual(["1 option", "3 passed", "5 passed", "5 passed", "5 option", "6 overwritten"]);
  });

  test("leads to the shebang that sets errexit", () => {
    expect(pathOf("#!/bin/sh -e\nwork\nnext")).toEqual(["1 option", "2 result"]);
  });

  test("leads to the caller that makes the shell ignore errexit", () => {
    const text = "set -e\nf() {\n  work\n  next\n}\ng() { f; }\nif g; then :; fi";
    expect(pathOf(text)).toEqual(["1 option", "7 ignored", "4 overwritten"]);
  });

  test("gives the shared start once, and then each way", () => {
    const text = "set -e\nf() { work; next; }\nf\nf || true";
    expect(pathOf(text).join()).toBe("1 option,2 stops,3 passed,3 result,2 lost,4 ignored,2 overwritten");
  });

  test("shows that errexit cuts a subshell short on the way to a lost status", () => {
    expect(pathOf("set -e\nf() { work; next; }\nf | cat")).toContain("3 errexit");
  });
});

test("a question before && is handled, unless its answer goes on to count", () => {
  expect(traceOf("[ -f x ] && echo yes; next")[0].fate).toBe("handled");
  expect(traceOf("set -e; f() { [ -f x ] && echo yes; }; f; next")[0].fate).toBe("stops");
});

test("lists what can fail by itself, and no command that only passes a status on or never runs", () => {
  const text = "die() { exit 1; }\necho hi\nx=$(work)\n{ echo a; } >file\ndie\nnext";
  expect(traceOf(text).map(({ command, fate }) => `${fate} ${command}`)).toEqual([
    "stops exit 1",
    "lost work",
    "lost >file",
    "stops die",
  ]);
});

test("stays small when every function is called from several places", () => {
  const layers = Array.from({ length: 40 }, (_, at) => `f${at + 1}() { if ask; then f${at}; else f${at}; fi; }`);
  const { fate, path } = workIn(["f0() { work; }", ...layers, "f40"].join("\n"));
  expect([fate, path.length]).toEqual(["result", 42]);
});
