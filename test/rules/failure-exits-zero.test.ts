import { ruleTable } from "./table.js";

ruleTable("failure-exits-zero", {
  valid: [
    'make; rc=$?; all=$((all + rc)); if [ $rc -ne 0 ]; then echo "error: no build"; fi; frob; exit "$all"',
    'if [ -z "$1" ]; then echo "usage: a FILE"; exit; fi; make',
    'case $1 in config) frob ;; *) echo "failed.value $n" ;; esac',
    'case $1 in a) make ;; *) err 1 "unknown command" ;; esac',
    "if ! make; then echo nothing to build; exit; fi; make install",
    "git for-each-ref >refs || exit; make",
    "f() { make; if [ $? -eq 141 ]; then return; fi; frob; }; f || exit",
    "f() { if ! make; then return; fi; frob; }; f",
    'if [ $# -eq 0 ]; then echo "usage: a FILE"; exit 0; fi; make',
    'usage() { echo "usage: a"; exit "$1"; }; case $1 in -h) usage 0 ;; a) make ;; *) usage 2 ;; esac',
    'usage() { echo "usage: a"; return 2; }; [ $# -eq 2 ] || { usage; exit; }; make',
    'case $1 in a) make ;; -h | *) echo "usage: a"; exit 0 ;; esac',
    'case $(uname) in Linux) make ;; *) echo "usage: a" ;; esac',
    'failed=0; for d in a b; do make "$d" || failed=$((failed + 1)); done; echo "$failed failed"; [ "$failed" -eq 0 ]',
    'failed=0; make || failed=1; if [ "$failed" -ne 0 ]; then echo "some failed"; exit 1; fi',
    'die() { echo "$1"; exit 1; }; make || die "no build"',
    '. ./lib.sh; make || die "no build"',
    'set -e; make || die "no build"',
    "for try in 1 2 3; do pg_isready && break; sleep 1; done; psql",
    'if ! make; then echo "error: no build"; exit 1; fi; echo "all done"',
    'rc=0; make || rc=1; exit "$rc"',
    'for try in 1 2 3; do make && break; [ "$try" -lt 3 ] || exit 1; done',
    "make || exit; echo done",
    'make || { echo "error: no build"; exit 1; }; echo done',
    'make || { echo "error: no build"; false; }',
    'make || { rc=$?; echo "error: no build"; exit "$rc"; }',
    'if [ "$1" = -h ]; then echo "usage: build"; exit 0; fi; make',
    'usage() { echo "usage: build [--fail-fast]"; exit; }; [ "$1" = -h ] && usage; make',
    'if [ ! -d docs ]; then echo "docs not found, skipping"; exit 0; fi; make',
    'make || echo "warning: the build failed"',
    'make || echo "build failed, continuing"',
    'if ! make; then echo "error: no build"; ./fallback; exit; fi',
    "for n in 1 2; do make && break; done",
    'for d in a b; do make "$d" || { rc=1; break; }; done; exit "${rc:-0}"',
    "while :; do ./poll || break; done",
    'set -e; ./app "$@"; exit 0',
    './app "$@" || true; exit 0',
    'echo "0 tests failed"; exit 0',
    'if grep -q x log; then echo "no error found"; exit 0; fi; exit 1',
    'if ./convert bad; then exit 1; else echo "conversion failed as expected"; exit 0; fi',
    'echo "Passed: $p Failed: $f"; exit',
    'echo "checking error log"; exit',
    'finish() { echo "Done, $failed failed"; exit; }; make; finish',
    'if grep -q x log; then echo "Error log is clean"; exit 0; fi',
    'case $1 in -h) echo "  -e FILE   error file"; exit ;; esac',
    'case $1 in -h) echo "  --fail  fail on error"; exit 0 ;; esac',
    'if [ -z "$failed" ]; then echo "No tests failed"; exit 0; fi; exit 1',
    'make || { echo "Build failed, but this is not fatal"; exit 0; }',
    'if make; then echo "Failed jobs were restarted"; exit 0; fi; exit 1',
    "make check || { cat test.log; exit 1; }",
    'has() { if [ -f "$1" ]; then return 0; fi; return 1; }; has a || exit',
    "f() { if [ -f a ]; then if [ -f b ]; then return 0; fi; make; fi; }; f || exit",
    'f() { make && return 0; echo "Error: no build"; }; f; frob',
    'if ! make; then echo "error: no build" >>results; fi; echo done',
    'set -e; make; if [ $? -ne 0 ]; then echo "error: no build"; fi; echo done',
    'make && echo "$error" && exit; frob',
    "f() { if [ -f a ]; then make || return 0; fi; }; f || exit",
    'set -e; make; if [ $? -ne 0 ]; then echo "error: no build"; exit; fi; make install',
  ],
  invalid: {
    afterFailure: [
      {
        code: "make; if [ $? -ne 0 ]; then «exit»; fi; make install",
        suggestions: ["make; if [ $? -ne 0 ]; then exit 1; fi; make install"],
      },
      {
        code: "f() { if ! make; then echo oh dear; «return»; fi; frob; }; f || exit",
        suggestions: ["f() { if ! make; then echo oh dear; return 1; fi; frob; }; f || exit"],
      },
    ],
    wrongUsage: [
      {
        code: 'if [ $# -ne 2 ]; then echo "Usage: a FROM TO"; «exit 0»; fi; make',
        suggestions: ['if [ $# -ne 2 ]; then echo "Usage: a FROM TO"; exit 2; fi; make'],
      },
      {
        code: "usage() { cat help.txt; }; [ $# -eq 1 ] || { usage; «exit»; }; make",
        suggestions: ["usage() { cat help.txt; }; [ $# -eq 1 ] || { usage; exit 2; }; make"],
      },
      {
        code: 'usage() { echo "a"; exit 0; }; while getopts ah o; do case $o in a) ;; h) usage ;; *) «usage» ;; esac; done',
        suggestions: [
          'usage() { echo "a"; exit 0; }; while getopts ah o; do case $o in a) ;; h) usage ;; *) (usage); exit 2 ;; esac; done',
        ],
      },
      {
        code: 'case $1 in a) make ;; *) «echo "unknown command $1"» ;; esac',
        suggestions: ['case $1 in a) make ;; *) echo "unknown command $1"; exit 1 ;; esac'],
      },
    ],
    onlyCounted: [
      {
        code: 'failed=0; for d in a b; do make "$d" || ((failed++)); done; «echo "$failed failed"»',
        suggestions: [
          'failed=0; for d in a b; do make "$d" || ((failed++)); done; echo "$failed failed"; [ "${failed:-0}" -eq 0 ]',
        ],
      },
    ],
    undefinedExit: [
      {
        code: 'make || «die "no build"»; make install',
        suggestions: ['make || { echo "no build" >&2; exit 1; }; make install'],
      },
      { code: "make || «exit1»; make install", suggestions: ["make || exit 1; make install"] },
      {
        code: "make || «die»; die() { exit 1; }; make install",
        suggestions: ["make || exit 1; die() { exit 1; }; make install"],
      },
    ],
    afterMessage: [
      {
        code: "make || { printf 'FATAL: no build'; «exit 0»; }; echo done",
        suggestions: ["make || { printf 'FATAL: no build'; exit 1; }; echo done"],
      },
      {
        code: 'f() { make || { echo "error: no build"; «return 0»; }; echo built; }; if f; then echo ok; fi',
        suggestions: ['f() { make || { echo "error: no build"; return 1; }; echo built; }; if f; then echo ok; fi'],
      },
      {
        code: '[ -f conf ] || { echo "conf not found"; «exit 0»; }',
        suggestions: ['[ -f conf ] || { echo "conf not found"; exit 1; }'],
      },
    ],
    bareExit: [
      {
        code: 'case $1 in a) make ;; *) echo "unknown option $1"; «exit» ;; esac',
        suggestions: ['case $1 in a) make ;; *) echo "unknown option $1"; exit 1 ;; esac'],
      },
      {
        code: 'if ! make; then echo "error: no build" >&2; «exit»; fi; echo done',
        fix: 'if ! make; then echo "error: no build" >&2; exit 1; fi; echo done',
      },
      {
        code: 'make || { echo "Build failed"; «exit»; }; echo done',
        fix: 'make || { echo "Build failed"; exit 1; }; echo done',
      },
      {
        code: 'make || { echo "error: no build"; rm -f tmp; «exit»; }; echo done',
        fix: 'make || { echo "error: no build"; rm -f tmp; exit 1; }; echo done',
      },
      {
        code: 'make; if [ $? -ne 0 ]; then echo "error: no build"; «exit»; fi; echo done',
        fix: 'make; if [ $? -ne 0 ]; then echo "error: no build"; exit 1; fi; echo done',
      },
      {
        code: '[[ -f conf ]] || { echo "conf not found"; «exit»; }; make',
        suggestions: ['[[ -f conf ]] || { echo "conf not found"; exit 1; }; make'],
      },
      {
        code: '[ ! -f conf ] && echo "error: no conf" && «exit»; make',
        suggestions: ['[ ! -f conf ] && echo "error: no conf" && exit 1; make'],
      },
      {
        code: 'die() { echo "error: $*" >&2; «exit»; }; make || die "no build"',
        fix: 'die() { echo "error: $*" >&2; exit 1; }; make || die "no build"',
      },
      {
        code: 'die() { echo "$*" >&2; «exit»; }; make || die "no build"; echo done',
        fix: 'die() { echo "$*" >&2; exit 1; }; make || die "no build"; echo done',
      },
      {
        code: 'log() { echo "$*" >&2; }; make || { log "error: no build"; «exit»; }; echo done',
        fix: 'log() { echo "$*" >&2; }; make || { log "error: no build"; exit 1; }; echo done',
      },
      {
        code: '. ./lib.sh; make || { log_error "no build"; «exit»; }; echo done',
        files: { "lib.sh": 'log_error() { echo "$*" >&2; }' },
        fix: '. ./lib.sh; make || { log_error "no build"; exit 1; }; echo done',
      },
      {
        code: '#!/bin/sh\nmake || { echo "error: no build"; «exit»; }; echo done',
        fix: '#!/bin/sh\nmake || { echo "error: no build"; exit 1; }; echo done',
      },
      {
        code: "sh -c 'make || { echo \"error: no build\"; «exit»; }; echo done'",
        fix: "sh -c 'make || { echo \"error: no build\"; exit 1; }; echo done'",
      },
      {
        code: 'die() { echo "$*"; «exit»; }; make || die "no build"; die "all done"',
        suggestions: ['die() { echo "$*"; exit 1; }; make || die "no build"; die "all done"'],
      },
      {
        code: 'git commit -m x || { echo "error: no commit"; «exit»; }; make',
        suggestions: ['git commit -m x || { echo "error: no commit"; exit 1; }; make'],
      },
    ],
    onlyAnnounced: [
      { code: "make || «echo FAILED»", suggestions: ["make || { echo FAILED; exit 1; }"] },
      {
        code: "make && echo PASSED || «echo FAILED»",
        suggestions: ["make && echo PASSED || { echo FAILED; exit 1; }"],
      },
      {
        code: 'if sudo make; then echo passed; else «echo "build failed"»; fi',
        suggestions: ['if sudo make; then echo passed; else echo "build failed"; exit 1; fi'],
      },
      {
        code: 'if ! make; then\n  «echo "error: no build" >&2»\nfi',
        suggestions: ['if ! make; then\n  echo "error: no build" >&2\n  exit 1\nfi'],
      },
      {
        code: 'f() { make || «echo "build failed"»; }; f || exit 1',
        suggestions: ['f() { make || { echo "build failed"; return 1; }; }; f || exit 1'],
      },
    ],
    fallsThrough: [
      {
        code: 'if ! make; then «echo "error: no build"»; fi; echo "all done"',
        suggestions: ['if ! make; then echo "error: no build"; exit 1; fi; echo "all done"'],
      },
    ],
    onlyCleaned: [
      {
        code: "out:\n\t./render >$@ || «rm -f $@»",
        file: "Makefile",
        suggestions: ["out:\n\t./render >$@ || { rm -f $@; exit 1; }"],
      },
      {
        code: "cleanup() { rm -f tmp; }; make || «cleanup»",
        suggestions: ["cleanup() { rm -f tmp; }; make || { cleanup; exit 1; }"],
      },
    ],
    onlyLogged: [
      { code: "make check || «cat test.log»", suggestions: ["make check || { cat test.log; exit 1; }"] },
      {
        code: "all:\n\t./test || «cat test.log»",
        file: "Makefile",
        suggestions: ["all:\n\t./test || { cat test.log; exit 1; }"],
      },
    ],
    eitherWay: [
      { code: "(pytest && ./chart) || «./chart»", suggestions: ["(pytest && ./chart) || { ./chart; exit 1; }"] },
    ],
    exitUnreached: [
      { code: "make || { «cat log» || exit 1; }; ./deploy", fix: "make || { cat log; exit 1; }; ./deploy" },
      {
        code: "git commit -m x || { «cat log» || exit 1; }; ./deploy",
        suggestions: ["git commit -m x || { cat log; exit 1; }; ./deploy"],
      },
    ],
    recordsZero: [{ code: 'rc=0; make || «rc=0»; exit "$rc"', suggestions: ['rc=0; make || rc=1; exit "$rc"'] }],
    break: [
      {
        code: 'for d in a b; do make "$d" || «break»; done',
        suggestions: ['for d in a b; do make "$d" || exit 1; done'],
      },
      {
        code: 'f() { for d in a b; do make "$d" || «break»; done; }; f || exit 1',
        suggestions: ['f() { for d in a b; do make "$d" || return 1; done; }; f || exit 1'],
      },
      {
        code: 'for d in a b; do if ! make "$d"; then echo "error in $d"; «break»; fi; done',
        suggestions: ['for d in a b; do if ! make "$d"; then echo "error in $d"; exit 1; fi; done'],
      },
    ],
    retries: [
      {
        code: "FROM debian\nRUN «for n in 1 2 3; do make && break || sleep 5; done»",
        file: "Dockerfile",
        suggestions: ['FROM debian\nRUN for n in 1 2 3; do make && break || sleep 5; [ "$n" -lt 3 ] || exit 1; done'],
      },
      {
        code: "FROM debian\nRUN «for n in 1 2 3; do make && break; sleep 5; done»",
        file: "Dockerfile",
        suggestions: ['FROM debian\nRUN for n in 1 2 3; do make && break; [ "$n" -lt 3 ] || exit 1; sleep 5; done'],
      },
      {
        code: 'set -e\n«for try in {1..3}; do»\n  curl -fo tool "$url" && break\n  sleep 1\ndone\n./tool',
        fix: 'set -e\nfor try in {1..3}; do\n  curl -fo tool "$url" && break\n  [ "$try" -lt 3 ] || exit 1\n  sleep 1\ndone\n./tool',
      },
      {
        code: 'set -e; «for try in $(seq 30); do curl -f "$url" && break; sleep 1; done»; make',
        suggestions: [
          'set -e; for try in $(seq 30); do curl -f "$url" && break; [ "$try" -lt 30 ] || exit 1; sleep 1; done; make',
        ],
      },
      {
        code: 'retry() { «for n in 1 2 3; do "$@" && break; sleep 1; done»; }; retry make || exit 1',
        fix: 'retry() { for n in 1 2 3; do "$@" && return 0; sleep 1; done; return 1; }; retry make || exit 1',
      },
      {
        code: "set -e; «for _ in 1 2 3; do if make; then break; fi; sleep 1; done»; ./deploy",
        fix: 'set -e; succeeded=false; for _ in 1 2 3; do if make; then succeeded=true; break; fi; sleep 1; done; [ "$succeeded" = true ] || exit 1; ./deploy',
      },
    ],
    wrapper: [
      { code: './app "$@"\n«exit 0»', suggestions: ['./app "$@"\nexit $?'] },
      { code: "env A=1 java -jar app.jar $*; «exit 0»", suggestions: ["env A=1 java -jar app.jar $*; exit $?"] },
      { code: "pytest; «exit 0»", suggestions: ["pytest; exit $?"] },
      { code: "make; «exit 0»", suggestions: ["make; exit $?"] },
      'finish() { rm -f tmp; exit 0; }; ./app "$@"; «finish»',
    ],
    stillZero: [
      {
        code: 'rc=0; if ! make; then echo "error: no build"; rc=1; elif ! make check; then «echo "error: no check"»; fi; exit "$rc"',
        suggestions: [
          'rc=0; if ! make; then echo "error: no build"; rc=1; elif ! make check; then echo "error: no check"; rc=1; fi; exit "$rc"',
        ],
      },
    ],
    bareReturn: [
      {
        code: 'f() { make || { echo "error: no build"; «return»; }; echo built; }; f || exit 1',
        suggestions: ['f() { make || { echo "error: no build"; return 1; }; echo built; }; f || exit 1'],
      },
    ],
    endsInError: [
      {
        code: 'make && exit 0; «echo "Error: no build"»',
        suggestions: ['make && exit 0; echo "Error: no build"; exit 1'],
      },
      {
        code: 'f() { make && return; «echo "Error: no build"»; }; f || exit',
        suggestions: ['f() { make && return; echo "Error: no build"; return 1; }; f || exit'],
      },
    ],
    fallsOff: [
      {
        code: 'is_there() { «if [ -f "$1" ]; then return 0; fi»; }; is_there a || exit',
        suggestions: ['is_there() { if [ -f "$1" ]; then return 0; fi; return 1; }; is_there a || exit'],
      },
      {
        code: 'has() { «for a in "$@"; do if [ "$a" = x ]; then return 0; fi; done»; }; has a || exit',
        suggestions: ['has() { for a in "$@"; do if [ "$a" = x ]; then return 0; fi; done; return 1; }; has a || exit'],
      },
    ],
  },
});
