import { describe, expect, test } from "vitest";
import { Cause } from "../../src/flow/facts.js";
import type { SourceRequest } from "../../src/flow/setup.js";
import { MAX_SOURCE_DEPTH } from "../../src/flow/interpreter/sources.js";
import { atHere, flowOf, sourcesOf, usesOf, visitsOf } from "./support.js";

const errexitAt = (text: string, files: Record<string, string> = {}) =>
  atHere(flowOf(text, { readSource: sourcesOf(files) }), ({ settings }) => settings.errexit);

describe("source", () => {
  test.for([
    [". ./lib.sh", "./lib.sh", "none"],
    ["source -- lib.sh", "lib.sh", "none"],
    ['. "$(dirname "$0")/lib.sh"', "lib.sh", "script"],
    ['. "`dirname $0`"/sub/lib.sh', "sub/lib.sh", "script"],
    ['. "${BASH_SOURCE%/*}/lib.sh"', "lib.sh", "script"],
    ['. "${0%/*}/../lib.sh"', "../lib.sh", "script"],
    ['dir=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd); . "$dir/lib.sh"', "lib.sh", "script"],
    ['. "$ROOT/lib.sh"', "lib.sh", "unknown"],
    ['# shellcheck source=sub/lib.sh\n. "$1"', "sub/lib.sh", "none"],
    ['# shellcheck source=SCRIPTDIR/lib.sh\n# why\n  . "$x/other.sh"', "lib.sh", "none"],
  ])("`%s` asks for %s", ([text, path, anchor]) => {
    const requests: SourceRequest[] = [];
    flowOf(text, { readSource: (request) => void requests.push(request) });
    expect(requests[0]).toEqual({ path, anchor, from: "main.sh" });
  });

  test("a directive holds only for the command below it", () => {
    expect(errexitAt('# shellcheck source=lib.sh\necho\n. "$1"; here', { "lib.sh": "set -e" })).toEqual(["off"]);
  });

  test("the file's options and functions take effect, and its commands are not listed", () => {
    const readSource = sourcesOf({ "lib.sh": "set -e; die() { exit 1; }" });
    const flow = flowOf(". ./lib.sh; here; die; never", { readSource });
    expect(flow.visits.map(({ invocation, stops }) => `${invocation?.name} ${stops}`).slice(1)).toEqual([
      "here on",
      "die on",
    ]);
    expect(flow.hasHiddenCode).toBe(false);
  });

  test("a missing file leaves the options alone, and is noted unless it holds settings", () => {
    const flow = flowOf(". ./.env; . ./lib.sh; . ./other.sh");
    expect(flow.unresolvedSource).toBe(visitsOf(flow, ". ./lib.sh")[0]);
    expect(errexitAt(". ./lib.sh; here")).toEqual(["off"]);
    expect(errexitAt("set -e; . ./lib.sh; here")).toEqual(["on"]);
    expect(flowOf(". ./lib.sh").hasHiddenCode).toBe(true);
  });

  test.for(["venv/bin/activate", ".env", "/etc/default/app", '"$HOME/.profile"', "<(tool completion)"])(
    "%s leaves options alone",
    (file) => expect(errexitAt(`. ${file}; here`)).toEqual(["off"]),
  );

  test("a huge function in another file is not followed, and the options that it sets become unknown", () => {
    const lib = (commands: number) => ({ "lib.sh": `f() { set -e; ${"make; ".repeat(commands)}}` });
    expect(errexitAt(". lib.sh; f; here", lib(500))).toEqual(["on"]);
    expect(errexitAt(". lib.sh; f; here", lib(2000))).toEqual(["unknown"]);
    expect(errexitAt(`${lib(2000)["lib.sh"]}; f; here`)).toEqual(["on"]);
  });

  test("a short function is followed however much else has been", () => {
    const others = Array.from({ length: 20 }, (_, at) => `f${at}() { ${"make; ".repeat(200)}}; f${at}`);
    expect(errexitAt(". lib.sh; strict; here", { "lib.sh": `${others.join("\n")}\nstrict() { set -e; }` })).toEqual([
      "on",
    ]);
  });

  test("a file's own calls are followed while it is sourced, except in a subshell", () => {
    const readSource = sourcesOf({ "lib.sh": "f() { set -e; }; x=$(f); f" });
    const [library] = flowOf(". lib.sh", { readSource }).visits[0].callees;
    const calls = library.visits.filter(({ invocation }) => invocation?.name === "f");
    expect(calls.map(({ callees }) => callees.length)).toEqual([0, 1]);
  });

  test("a cycle ends", () => {
    expect(errexitAt(". a.sh; here", { "a.sh": ". b.sh", "b.sh": ". a.sh; set -e" })).toEqual(["on"]);
  });

  test("a chain is followed up to the limit", () => {
    const chain = (length: number) =>
      Object.fromEntries(
        Array.from({ length }, (_, at) => [`${at}.sh`, at === length - 1 ? "set -e" : `. ${at + 1}.sh`]),
      );
    expect(errexitAt(". 0.sh; here", chain(MAX_SOURCE_DEPTH))).toEqual(["on"]);
    expect(errexitAt(". 0.sh; here", chain(MAX_SOURCE_DEPTH + 1))).toEqual(["unknown"]);
  });
});

describe("a new shell", () => {
  test.for([
    ["set -e; sh -c 'here'", "sh off"],
    ["bash -ec 'here'", "bash on"],
    ["if /bin/bash -o errexit -c 'here'; then :; fi", "bash on"],
    ['sudo -u app env A=1 timeout 5 bash -e -c "cd $dir; here"', "bash on"],
    ["su - app -c 'here'", "sh off"],
    ["docker run --rm image dash -c 'set -e; here'", "dash on"],
    ["export SHELLOPTS; bash -c 'here'", "bash unknown"],
  ])("`%s` runs as %s", ([text, expected]) => {
    expect(atHere(flowOf(text), ({ scope, stops }) => `${scope.dialect} ${stops}`)).toEqual([expected]);
  });

  test.for(["echo sh -c 'here'", "sh script.sh -c 'here'", "sh -c 'here ('"])("`%s` runs no string", (text) => {
    expect(atHere(flowOf(text), () => true)).toEqual([]);
  });

  test("its last status is that of the command, and its exit ends only itself", () => {
    const flow = flowOf("sudo sh -c 'first; last; exit' || here");
    expect([usesOf(flow, "first"), usesOf(flow, "last")]).toEqual([[], ["or"]]);
  });
});

describe("traps", () => {
  test.for([
    ["trap 'a' EXIT", ["EXIT"]],
    ["trap -- 'a' 0 2 sigterm", ["EXIT", "INT", "TERM"]],
    ["trap - EXIT; trap '' INT; trap -p", undefined],
  ] as const)("`%s` handles %s", ([text, signals]) => expect(flowOf(text).traps[0]?.signals).toEqual(signals));

  test("a handler may call a function that is defined after the trap", () => {
    const flow = flowOf("trap cleanup EXIT; cleanup() { here; exit; }; make");
    expect(atHere(flow, ({ scope }) => `${scope.trapped} ${scope.frame.assumed}`)).toEqual(["exit false"]);
    expect(visitsOf(flow, "exit")[0].departure?.form).toBe("kept");
  });

  test("a handler's options are known only when they hold to the end", () => {
    expect(errexitAt("set -e; trap here EXIT; make")).toEqual(["on"]);
    expect(errexitAt("trap here EXIT; set -e; make")).toEqual(["unknown"]);
  });

  test.for([
    ["trap a ERR; make; :", true],
    ["trap a ERR; trap - ERR; make; :", false],
    ["trap a ERR; make && :; :", false],
    ["trap a ERR; f() { make; :; }; f", false],
    ["trap a ERR; set -E; f() { make; :; }; f", true],
    ["trap a ERR; f() { set -o pipefail; }; f; make; :", true],
    ["f() { trap a ERR; }; f; make; :", true],
    ["trap a ERR; ( make; : )", false],
  ] as const)("in `%s` make fires the ERR trap: %s", ([text, fires]) => {
    expect(usesOf(flowOf(text), "make").includes("err-trap")).toBe(fires);
  });
});

describe("roles from the config", () => {
  const causeOf = (text: string, commands = {}) =>
    flowOf(text, { commands }).visits[0].results.find(({ failed }) => failed)?.cause;

  test("they say how a command fails, and outrank the table", () => {
    expect(causeOf("tool")).toBe(Cause.work);
    expect(causeOf("tool", { tool: "harmless" })).toBeUndefined();
    expect(causeOf("sudo tool", { tool: "question" })).toBe(Cause.answer);
    expect(causeOf("grep a", { grep: "work" })).toBe(Cause.work);
    expect(causeOf("retry grep a", { retry: "wrapper" })).toBe(Cause.answer);
  });

  test("a fatal command ends the shell", () => {
    expect(atHere(flowOf("stop; here", { commands: { stop: "fatal" } }), () => true)).toEqual([]);
  });
});

describe("bats", () => {
  const bats = (text: string, files = {}) => flowOf(text, { dialect: "bats", readSource: sourcesOf(files) });

  test("a test runs under errexit, and its status is a result", () => {
    expect(usesOf(bats('@test "t" {\n  make\n  :\n}'), "make")).toEqual(["errexit", "result"]);
  });

  test("`run` always succeeds", () => {
    expect(usesOf(bats('@test "t" {\n  run make\n}'), "run make")).toEqual([]);
  });

  test("a test sees what is loaded or defined after it", () => {
    const flow = bats('@test "t" {\n  one\n  two\n}\nload helper\ntwo() { :; }', { "helper.bash": "one() { :; }" });
    expect(["one", "two"].map((name) => visitsOf(flow, name)[0].callees.length)).toEqual([1, 1]);
  });
});
