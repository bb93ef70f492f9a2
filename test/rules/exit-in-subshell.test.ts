import { ruleTable } from "./table.js";

ruleTable("exit-in-subshell", {
  valid: [
    "make || { echo failed; exit 1; }; echo done",
    "set -e; make || (echo failed; exit 1); echo done",
    "make || (echo failed; exit 1) || exit; echo done",
    "make || (echo failed; exit 1)",
    "(cd src || exit; ls); echo done",
    '(exit 3); echo "$?"',
    '(make || exit 1); rc=$?; exit "$rc"',
    'ls | while read -r d; do make "$d" || exit 1; done || exit; echo done',
    'set -e; ls | while read -r d; do make "$d" || exit 1; done; echo done',
    'while read -r d; do make "$d" || exit 1; done < <(ls); echo done',
    'shopt -s lastpipe; ls | while read -r d; do make "$d" || exit 1; done; echo done',
    '#!/bin/zsh\nls | while read -r d; do make "$d" || exit 1; done; echo done',
    '#!/bin/ksh\nls | while read -r d; do make "$d" || exit 1; done; echo done',
    'get() { make || exit 1; }; out=$(get) || exit; echo "$out"',
    "f() (make || exit 1; echo built); f || exit",
  ],
  invalid: {
    handler: [
      { code: "make || (echo failed; «exit 1»); echo done", fix: "make || { echo failed; exit 1; }; echo done" },
      { code: "make || (echo failed && «exit 1»); echo done", fix: "make || { echo failed && exit 1; }; echo done" },
      { code: "make || ( echo failed; «exit 1» )\necho done", fix: "make || { echo failed; exit 1; }\necho done" },
      {
        code: "make || (\n  echo failed\n  «exit 1» # stop\n)\necho done",
        fix: "make || {\n  echo failed\n  exit 1 # stop\n}\necho done",
      },
      { code: "make || (echo failed; «exit 1»;); echo done", fix: "make || { echo failed; exit 1;}; echo done" },
      { code: "make ||(«exit 1»); echo done", fix: "make ||{ exit 1; }; echo done" },
      {
        code: "make || (cd logs; cat last; «exit 1»); echo done",
        suggestions: ["make || { cd logs; cat last; exit 1; }; echo done"],
      },
      "make || (echo failed; «exit 1») >&2; echo done",
      {
        code: "[ -f lock ] && (echo locked; «exit 1»); echo done",
        suggestions: ["[ -f lock ] && { echo locked; exit 1; }; echo done"],
      },
      {
        code: '[ -f done ] && (echo "nothing to do"; «exit 0»); make',
        suggestions: ['[ -f done ] && { echo "nothing to do"; exit 0; }; make'],
      },
      {
        code: "f() { make || (echo failed; «return 1»); echo done; }; f",
        fix: "f() { make || { echo failed; return 1; }; echo done; }; f",
      },
      {
        code: 'die() { echo "$*" >&2; exit 1; }; make || («die failed»); echo done',
        fix: 'die() { echo "$*" >&2; exit 1; }; make || { die failed; }; echo done',
      },
      {
        code: '#!/bin/sh\ntest -f conf || (echo "no conf"; «exit 1»); echo done',
        suggestions: ['#!/bin/sh\ntest -f conf || { echo "no conf"; exit 1; }; echo done'],
      },
      {
        code: "sh -c 'make || (echo failed; «exit 1»); echo done'",
        fix: "sh -c 'make || { echo failed; exit 1; }; echo done'",
      },
      {
        code: "git commit -m x || (echo failed; «exit 1»); echo done",
        suggestions: ["git commit -m x || { echo failed; exit 1; }; echo done"],
      },
    ],
    contained: [
      {
        code: 'ls | while read -r d; do make "$d" || «exit 1»; done; echo done',
        fix: 'ls | while read -r d; do make "$d" || exit 1; done || exit; echo done',
      },
      {
        code: '#!/bin/sh\nls | while read -r d; do make "$d" || «exit 1»; done; echo done',
        fix: '#!/bin/sh\nls | while read -r d; do make "$d" || exit 1; done || exit; echo done',
      },
      {
        code: 'f() { ls | while read -r d; do make "$d" || «return 1»; done; echo done; }; f',
        fix: 'f() { ls | while read -r d; do make "$d" || return 1; done || return; echo done; }; f',
      },
      'f() { ls | while read -r d; do [ -d "$d" ] && «return 0»; done; return 1; }; f',
      'for d in a b; do make "$d" || «exit 1»; done | tee log; echo done',
      "{ make || «exit 1»; } 2>&1 | tee log; echo done",
      {
        code: '(make || { echo "error: no build"; «exit 1»; }); echo done',
        fix: '(make || { echo "error: no build"; exit 1; }) || exit; echo done',
      },
      {
        code: 'get() { make || exit 1; }; out=$(«get»); echo "$out"',
        fix: 'get() { make || exit 1; }; out=$(get) || exit; echo "$out"',
      },
      {
        code: 'get() { make || exit 1; }; out=`«get»`; echo "$out"',
        fix: 'get() { make || exit 1; }; out=`get` || exit; echo "$out"',
      },
      { code: 'out=$(make || «exit 1»); echo "$out"', fix: 'out=$(make || exit 1) || exit; echo "$out"' },
      {
        code: 'die() { echo "$*" >&2; exit 1; }; out=$(make || «die failed»); echo "$out"',
        fix: 'die() { echo "$*" >&2; exit 1; }; out=$(make || die failed) || exit; echo "$out"',
      },
      {
        code: '. ./lib.sh; ls | while read -r d; do make "$d" || «die failed»; done; echo done',
        files: { "lib.sh": 'die() { echo "$*" >&2; exit 1; }' },
        fix: '. ./lib.sh; ls | while read -r d; do make "$d" || die failed; done || exit; echo done',
      },
      'get() { make || exit 1; }; echo "$(«get»)"',
      {
        code: 'run() { "$@" || { echo "error: $*"; exit 1; }; }; («run make a»; run make b); echo done',
        fix: 'run() { "$@" || { echo "error: $*"; exit 1; }; }; (run make a; run make b) || exit; echo done',
      },
    ],
    called: [
      {
        code: 'log() { echo "$2"; if [ "$1" = error ]; then exit 1; fi; }; (make || «log "$level" failed»); echo done',
        fix: 'log() { echo "$2"; if [ "$1" = error ]; then exit 1; fi; }; (make || log "$level" failed) || exit; echo done',
      },
      {
        code: 'get() { make || exit 1; echo ok; }; out=$(«get»); echo "$out"',
        fix: 'get() { make || exit 1; echo ok; }; out=$(get) || exit; echo "$out"',
      },
    ],
  },
});
