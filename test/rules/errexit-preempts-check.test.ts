import { ruleTable } from "./table.js";

ruleTable("errexit-preempts-check", {
  valid: [
    "make; if [ $? -ne 0 ]; then echo failed; exit 1; fi",
    'set -e; rc=0; make || rc=$?; exit "$rc"',
    'set -e; set +e; make; rc=$?; set -e; exit "$rc"',
    "set -e; make; exit $?",
    "set -e; make && true; if [ $? -ne 0 ]; then echo failed; exit 1; fi",
    "set -e; f() { make; if [ $? -ne 0 ]; then echo failed; return 1; fi; }; f || exit 1",
    "set -e; trap 'rc=$?; [ \"$rc\" -eq 0 ] || echo failed' EXIT; make",
    'set -e; v=$(grep x conf || true); [ -n "$v" ] || v=none',
    'set -e; v=$(grep x conf | cut -d= -f2); if [ -z "$v" ]; then v=none; fi',
    'set -e; v=$(sed -n 1p conf); if [ -z "$v" ]; then v=none; fi',
    'set -e; v=$(grep x conf); echo "$v"',
    "set -e; make >log; cat log",
    'set -e; trap "cat log" ERR; make >log 2>&1; cat log',
    "set -e; make >log 2>&1; cat other.txt",
    "set -e; n=$(xmllint --xpath 'string(/a/@b)' f); echo \"$n\"",
    'set -e; a=$(make 2>&1 | grep done); echo "$a"',
    'set -e; a=$(findmnt -T /var -n); echo "$a"',
  ],
  invalid: {
    status: [
      {
        code: "set -e\nmake\nif [ «$?» -ne 0 ]; then echo failed; exit 1; fi",
        fix: "set -e\nif ! make; then echo failed; exit 1; fi",
      },
      {
        code: 'set -e; make; if [[ "«${?}»" != 0 ]]; then ./rollback; fi',
        suggestions: ["set -e; if ! make; then ./rollback; fi"],
      },
      {
        code: "set -e; make; if ((«$?»)); then ./rollback; fi",
        suggestions: ["set -e; if ! make; then ./rollback; fi"],
      },
      { code: "set -e; make; test «$?» -eq 0 || ./rollback", suggestions: ["set -e; make || ./rollback"] },
      {
        code: "set -e; make; case «$?» in 0) echo ok ;; 2) echo retry ;; esac",
        suggestions: ["set -e; rc=0; make || rc=$?; case $rc in 0) echo ok ;; 2) echo retry ;; esac"],
      },
      {
        code: 'set -e; make; rc=«$?»; rm -f tmp; exit "$rc"',
        suggestions: ['set -e; rc=0; make || rc=$?; rm -f tmp; exit "$rc"'],
      },
      {
        code: "set -e; sudo A=1 timeout 9 make >log; if [ «$?» -eq 124 ]; then echo slow; fi",
        suggestions: ["set -e; rc=0; sudo A=1 timeout 9 make >log || rc=$?; if [ $rc -eq 124 ]; then echo slow; fi"],
      },
      {
        code: 'set -e; out=$(make); if [ «$?» -ne 0 ]; then echo "$out"; fi',
        suggestions: ['set -e; if ! out=$(make); then echo "$out"; fi'],
      },
      {
        code: 'set -e; out=`make`; if [ «$?» -ne 0 ]; then echo "$out"; fi',
        suggestions: ['set -e; if ! out=`make`; then echo "$out"; fi'],
      },
      {
        code: "set -e; grep -q x conf; if [ «$?» -eq 0 ]; then echo yes; else echo no; fi",
        fix: "set -e; if grep -q x conf; then echo yes; else echo no; fi",
      },
      {
        code: "set -eo pipefail; make | tee log; if [ «$?» -ne 0 ]; then ./rollback; fi",
        suggestions: ["set -eo pipefail; if ! make | tee log; then ./rollback; fi"],
      },
      {
        code: "set -e\npsql <<EOF\nselect 1;\nEOF\nif [ «$?» -ne 0 ]; then ./rollback; fi",
        suggestions: ["set -e\nrc=0\npsql <<EOF || rc=$?\nselect 1;\nEOF\nif [ $rc -ne 0 ]; then ./rollback; fi"],
      },
      {
        code: "set -e; f() { make; if [ «$?» -ne 0 ]; then ./rollback; fi; }; f",
        suggestions: ["set -e; f() { if ! make; then ./rollback; fi; }; f"],
      },
      "set -e; f() { make; make check; }; f; if [ «$?» -ne 0 ]; then ./rollback; fi",
      {
        code: 'set -e; check() { [ "$1" -eq 0 ] || echo failed; }; make; check «$?»',
        suggestions: ['set -e; check() { [ "$1" -eq 0 ] || echo failed; }; rc=0; make || rc=$?; check $rc'],
      },
      {
        code: "#!/bin/sh -e\nmake\nif [ «$?» -ne 0 ]; then ./rollback; fi",
        suggestions: ["#!/bin/sh -e\nif ! make; then ./rollback; fi"],
      },
      {
        code: ". ./lib.sh; make; if [ «$?» -ne 0 ]; then ./rollback; fi",
        files: { "lib.sh": "set -e" },
        suggestions: [". ./lib.sh; if ! make; then ./rollback; fi"],
      },
      {
        code: "bash -ec 'make; if [ «$?» -ne 0 ]; then ./rollback; fi'",
        suggestions: ["bash -ec 'if ! make; then ./rollback; fi'"],
      },
      {
        code: "set -e; make; if [ «$?» -eq 2 ]; then echo two; fi; make install",
        suggestions: ["set -e; rc=0; make || rc=$?; if [ $rc -eq 2 ]; then echo two; fi; make install"],
      },
      {
        code: "set -e; . ./other.sh; if [ «$?» -ne 0 ]; then echo failed; exit 1; fi",
        suggestions: ["set -e; if ! . ./other.sh; then echo failed; exit 1; fi"],
      },
      "set -e; make; if [ «$?» -eq 0 ]; then echo built; fi; echo done",
      {
        code: 'set -e; if [ -f a ]; then make a; else make b; fi; rc=«$?»; if [ "$rc" -ne 0 ]; then ./rollback; fi',
        suggestions: [
          'set -e; rc=0; if [ -f a ]; then make a || rc=$?; else make b || rc=$?; fi; if [ "$rc" -ne 0 ]; then ./rollback; fi',
        ],
      },
    ],
    empty: [
      {
        code: 'set -e; «v=$(grep x conf)»; if [ -z "$v" ]; then v=none; fi',
        fix: 'set -e; v=$(grep x conf) || true; if [ -z "$v" ]; then v=none; fi',
      },
      {
        code: 'set -e; «v=`which jq`»; [[ -n $v ]] || echo "need jq"',
        fix: 'set -e; v=`which jq` || true; [[ -n $v ]] || echo "need jq"',
      },
      {
        code: 'set -e; «v=$(command -v jq)»; if test -z "$v"; then echo "need jq"; fi',
        fix: 'set -e; v=$(command -v jq) || true; if test -z "$v"; then echo "need jq"; fi',
      },
      {
        code: 'set -e; «v=$(pgrep nginx)»; if [ "$v" = "" ]; then echo stopped; fi',
        fix: 'set -e; v=$(pgrep nginx) || true; if [ "$v" = "" ]; then echo stopped; fi',
      },
      {
        code: 'set -eo pipefail; «v=$(grep x conf | cut -d= -f2)»; if [ -z "$v" ]; then v=none; fi',
        fix: 'set -eo pipefail; v=$(grep x conf | cut -d= -f2) || true; if [ -z "$v" ]; then v=none; fi',
      },
      {
        code: 'set -eo pipefail; «v=$(./report | grep x)»; if [ -z "$v" ]; then v=none; fi',
        suggestions: [
          'set -eo pipefail; v=$(./report | { grep x || true; }); if [ -z "$v" ]; then v=none; fi',
          'set -eo pipefail; v=$(./report | grep x) || true; if [ -z "$v" ]; then v=none; fi',
        ],
      },
      {
        code: 'set -e; «d=$(diff a b)»; if [ -n "$d" ]; then echo "$d"; fi',
        fix: 'set -e; d=$(diff a b) || true; if [ -n "$d" ]; then echo "$d"; fi',
      },
      {
        code: 'set -e; «v=$(git describe --exact-match 2>/dev/null)»; if [ -z "$v" ]; then v=dev; fi',
        fix: 'set -e; v=$(git describe --exact-match 2>/dev/null) || true; if [ -z "$v" ]; then v=dev; fi',
      },
    ],
    failed: [
      {
        code: 'set -e; «v=$(./report 2>/dev/null)»; if [ -z "$v" ]; then v=none; fi',
        suggestions: ['set -e; v=$(./report 2>/dev/null) || true; if [ -z "$v" ]; then v=none; fi'],
      },
    ],
    report: [
      {
        code: "set -e; «make >log 2>&1»; cat log",
        suggestions: ["set -e; make >log 2>&1 || { cat log; exit 1; }; cat log"],
      },
      {
        code: 'set -e; «out=$(make 2>&1)»; echo "$out"',
        suggestions: ['set -e; out=$(make 2>&1) || { echo "$out"; exit 1; }; echo "$out"'],
      },
      "set -e; f() { make || return; }; «f >log 2>&1»; tail log",
    ],
  },
});
