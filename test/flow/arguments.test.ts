import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { atHere, flowOf, sourcesOf, usesOf, visitsOf } from "./support.js";

const reachesHere = (text: string) => atHere(flowOf(text), () => true).length > 0;
const bashReachesHere = (text: string) =>
  spawnSync("bash", ["-c", `here() { echo HERE; }; ${text}`], { encoding: "utf8" }).stdout.includes("HERE");

describe("literal arguments decide a helper's branches", () => {
  const BODIES = [
    'if [ "$1" = error ]; then exit 1; fi',
    '[ "x$1" != xerror ] || exit 1',
    "[[ $1 == err* && $# -gt 1 ]] && exit 1",
    'local level=$1; shift; case $level in warn) ;; e????|fatal) exit 1 ;; *) echo "$@" ;; esac',
    'local level="${1^^}"; test ! "$level" = ERROR || exit',
    'shift; [ -z "${1:-}" ] || exit 1',
    "(( $# < 2 )) || exit 1",
    'inner() { [ "$2" != error ] || exit 1; }; inner first "$@"',
  ];

  test.for(BODIES)("`%s`, as in bash", (body) => {
    for (const [calls, reaches] of [
      ["log info; log info", true],
      ['log info; log error "it broke"', false],
    ] as const) {
      const text = `log() { ${body}; }; ${calls}; here`;
      expect([reachesHere(text), bashReachesHere(text)]).toEqual([reaches, reaches]);
    }
  });

  test.for([
    ['[ "$1" = error ] && exit 1', 'log "$level"'],
    ['[ "$2" = error ] && exit 1', "log $flags error"],
    ['[ -n "$x" ] && shift; [ "$1" = error ] && exit 1', "log error"],
    ['while [ "$1" = error ]; do shift; done', "log error"],
    ['set -- other; [ "$1" = error ] && exit 1', "log error"],
    ['local level=$1; read -r level; [ "$level" = error ] && exit 1', "log error"],
    ['local level=$1; [ -t 1 ] && level=info; [ "$level" = error ] && exit 1', "log error"],
    ["case $1 in [a-z]*) ;; error) exit 1 ;; esac", "log error"],
  ])("`%s` stays open for `%s`", ([body, call]) => expect(reachesHere(`log() { ${body}; }; ${call}; here`)).toBe(true));

  test("calls that decide alike share one frame", () => {
    const flow = flowOf('log() { [ "$1" != error ] || exit 1; }; log info a; log debug b; (log error c)');
    expect([...flow.frames.values()][0].map(({ callers }) => callers.length)).toEqual([2, 1]);
  });

  test("a branch that no call selects is visited once, in an assumed frame", () => {
    const flow = flowOf('f() { first; if [ "$1" = a ]; then here; fi; }; f b');
    expect(atHere(flow, ({ scope }) => scope.frame.assumed)).toEqual([true]);
    expect(visitsOf(flow, "first").map(({ scope }) => scope.frame.assumed)).toEqual([false]);
  });

  test.for([
    ['exit "${1:-0}"', "finish", "constant 0"],
    ['exit "${1:-0}"', "finish 3", "constant 3"],
    ['exit "${1:-0}"', "finish $?", "other undefined"],
    ['local code=${2:-1}; exit "$code"', "finish why", "constant 1"],
    ["exit $1", "finish", "bare undefined"],
  ])("`%s` after `%s` is %s", ([body, call, expected]) => {
    const { departure } = flowOf(`finish() { ${body}; }; ${call}`).visits.find((visit) => visit.departure)!;
    expect(`${departure!.form} ${departure!.code}`).toBe(expected);
  });

  test("helpers that each hand their arguments on twice stay cheap", () => {
    const chain = Array.from({ length: 40 }, (_, n) => `f${n + 1}() { f${n} "$@"; f${n} "$@"; }`).join("\n");
    expect(reachesHere(`f0() { [ "$1" != error ] || exit; }\n${chain}\nf40 info; f40 error; here`)).toBe(false);
  });
});

describe("a command that is handed to a function", () => {
  test.for([
    '"$@"',
    "$*",
    'sudo "$@"',
    'for n in 1 2; do "$@" && return; done',
    'local -a command=("$@"); "${command[@]}"',
    'local program=$1; shift; "$program" "$@"',
    'eval "$*"',
    'inner() { "${@:2}"; }; inner 3 "$@"',
  ])("is what `%s` runs", (body) => {
    const flow = flowOf(`retry() { ${body}; }; retry here -x`);
    const seen = atHere(flow, ({ invocation, writtenAt }) => `${invocation!.args[0].literal} ${writtenAt?.type}`);
    expect(seen).toEqual(["-x Simple"]);
  });

  test("may be a function, which then runs in that context", () => {
    const flow = flowOf('set -e; build() { here; }; try() { "$@" || echo no; }; try build');
    expect(atHere(flow, ({ stops, scope }) => `${stops} ${scope.frame.assumed}`)).toEqual(["off false"]);
  });

  test("keeps each call's status apart", () => {
    const flow = flowOf('run() { "$@"; }; run make || stop; run npm; :');
    const uses = visitsOf(flow, '"$@"').map(({ results }) => results[1].targets[0].uses.length);
    expect(uses).toEqual([1, 0]);
    expect(usesOf(flow, "run make")).toEqual(["or"]);
  });

  test("is followed through a sourced helper", () => {
    const readSource = sourcesOf({ "lib.sh": 'retry() { until "$@"; do sleep 1; done; }' });
    const flow = flowOf("set -e; . lib.sh; build() { here; }; retry build", { readSource });
    expect(atHere(flow, ({ stops }) => stops)).toEqual(["off"]);
  });

  test("hundreds of calls share a frame past the limit", () => {
    const calls = Array.from({ length: 500 }, (_, n) => `run tool${n}`).join("\n");
    const flow = flowOf(`run() { "$@"; }\n${calls}`);
    expect([...flow.frames.values()][0].length).toBe(65);
  });
});
