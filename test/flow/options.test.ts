import { describe, expect, test } from "vitest";
import { atHere, flowOf, type Options, textOf } from "./support.js";

const errexitAt = (text: string, options?: Options) =>
  atHere(flowOf(text, options), ({ settings }) => settings.errexit);
const stopsAt = (text: string, options?: Options) => atHere(flowOf(text, options), ({ stops }) => stops);

describe("options follow the flow", () => {
  test.for([
    ["here", "off"],
    ["here; set -e", "off"],
    ["set -e; here", "on"],
    ["set -o errexit; here", "on"],
    ["set -xeu; here", "on"],
    ["set -e; set +e; here", "off"],
    ["set -- -e; here", "off"],
    ["( set -e ); here", "off"],
    ["set -e; x=$(set +e); here", "on"],
    ["set -e | cat; here", "off"],
    ["{ set -e; }; here", "on"],
    ["if a; then set -e; fi; here", "unknown"],
    ["if a; then set -e; else set -e; fi; here", "on"],
    ["if a; then set -e; exit; fi; here", "off"],
    ['set "$flags"; here', "unknown"],
    ['set -e; eval "$saved_opts"; here', "unknown"],
    ['set -e; eval set -- "$opts"; here', "on"],
    ["strict() { set -e; }; strict; here", "on"],
    ["strict() { local -; set -e; }; strict; here", "off"],
    ["set -e; x=$(here)", "off"],
    ["set -e; shopt -s inherit_errexit; x=$(here)", "on"],
  ])("errexit in `%s` is %s", ([text, expected]) => expect(errexitAt(text)).toEqual([expected]));

  test("a loop that changes an option is seen under both settings", () => {
    expect(errexitAt("for i in $list; do here; set -e; done")).toEqual(["off", "unknown"]);
  });

  test("the command that set an option is remembered", () => {
    const flow = flowOf("set -e\nset -eo pipefail\nhere");
    const [setAt] = atHere(flow, ({ settings }) => settings.setAt);
    expect([setAt.errexit?.start, setAt.pipefail?.start]).toEqual([0, 7]);
  });
});

describe("the first settings", () => {
  test.for([
    ["#!/bin/bash -e", "on"],
    ["#!/bin/sh -eu", "on"],
    ["#!/usr/bin/env -S bash -o errexit", "on"],
    ["#!/bin/bash -x", "off"],
  ])("`%s` starts with errexit %s", ([shebang, expected]) => expect(errexitAt(`${shebang}\nhere`)).toEqual([expected]));

  test("a host gives options, and its step has no shebang", () => {
    expect(errexitAt("here", { kind: "task", options: { errexit: "on" } })).toEqual(["on"]);
    expect(errexitAt("#!/bin/bash -e\nhere", { kind: "task" })).toEqual(["off"]);
  });

  test("a library knows only what it sets", () => {
    expect(errexitAt("here", { kind: "library" })).toEqual(["unknown"]);
    expect(errexitAt("set -e; here", { kind: "library" })).toEqual(["on"]);
  });
});

describe("zsh and ksh", () => {
  test.for([
    ["setopt errexit; here", "on"],
    ["setopt ERR_EXIT; here", "on"],
    ["set -e; setopt no_err_exit; here", "off"],
    ["set -e; unsetopt errexit; here", "off"],
    ["setopt err_return; here", "unknown"],
    ["f() { setopt local_options err_exit; }; f; here", "off"],
    ["f() { emulate -L zsh; setopt err_exit; }; f; here", "off"],
    ["true | set -e; here", "on"],
  ])("errexit in zsh's `%s` is %s", ([text, expected]) => {
    expect(errexitAt(text, { dialect: "zsh" })).toEqual([expected]);
  });

  test("only ksh's keyword functions keep their options to themselves", () => {
    expect(errexitAt("function f { set -e; }; f; here", { dialect: "ksh" })).toEqual(["off"]);
    expect(errexitAt("f() { set -e; }; f; here", { dialect: "ksh" })).toEqual(["on"]);
  });
});

describe("calling contexts", () => {
  test("a function is analysed once for each context, however often it is called", () => {
    const flow = flowOf("f() { here; }; f; f; set -e; f; f; if f; then :; fi; f || :");
    const frames = [...flow.frames.values()].flat();
    expect(frames.map(({ callers }) => callers.length)).toEqual([2, 2, 2]);
    expect(frames.map(({ visits }) => visits.at(-1)?.stops)).toEqual(["off", "on", "off"]);
  });

  test("a condition reaches through calls", () => {
    expect(stopsAt("set -e; g() { here; }; f() { g; :; }; ! f")).toEqual(["off"]);
  });

  test("a function that nobody calls gets the options at the end of the file", () => {
    const flow = flowOf("f() { here; }; make; set -e");
    expect(atHere(flow, ({ stops, scope }) => `${stops} ${scope.frame.assumed}`)).toEqual(["on true"]);
  });

  test("a later definition replaces an earlier one, unless it is conditional", () => {
    const calleesOfLast = (text: string) => flowOf(text).main.visits.at(-1)?.callees.length;
    expect(calleesOfLast("f() { a; }; f() { b; }; f")).toBe(1);
    expect(calleesOfLast("f() { a; }; if c; then f() { b; }; fi; f")).toBe(2);
    expect(calleesOfLast("f() { a; }; command f")).toBe(0);
  });

  test("nothing runs after a function that always exits", () => {
    expect(stopsAt("die() { echo no; exit 1; }; die; here")).toEqual([]);
    expect(stopsAt("die() { echo no; exit 1; }; x=$(die); here")).toEqual(["off"]);
  });

  test.for(["f() { a && f; }; f; here", "f() { g; }; g() { a || f; }; f; here"])("`%s` is cut off", (text) => {
    const flow = flowOf(text);
    const opaque = flow.visits.filter(({ invocation }) => invocation?.role === "opaque");
    expect(opaque.map((visit) => textOf(flow, visit))).toEqual(["f"]);
    expect(atHere(flow, ({ stops }) => stops)).toEqual(["off"]);
  });
});
