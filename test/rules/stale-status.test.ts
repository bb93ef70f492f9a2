import { ruleTable } from "./table.js";

ruleTable("stale-status", {
  valid: [
    'make; ssh host "echo $? >status"',
    "make; cat >report <<END\nname=build\ncode=$?\nEND",
    "ssh host 'make; exit $?'",
    'make; echo "built; exit $?"',
    'make; rc=$?; echo done; exit "$rc"',
    "make; exit $?",
    "make || exit $?",
    "out=$(make); exit $?",
    'f() { make; local rc=$?; return "$rc"; }; f',
    "f() { local out; out=$(make); return $?; }; f",
    "make; [ -f out ]; exit $?",
    "make; grep -q x out; if [ $? -eq 0 ]; then echo found; fi",
    "make; echo 1 >/proc/sys/x; if [ $? -ne 0 ]; then exit 1; fi",
    "make; case $? in 0) echo ok ;; *) exit 1 ;; esac",
    "make; if [ $? -eq 1 -o $? -eq 2 ]; then exit 1; fi",
    "if make; then echo built; else exit $?; fi",
    "make & wait $!; exit $?",
    'make && rc=0 || rc=$?; exit "$rc"',
    'make; echo "status $? at $(date)"',
    '#!/bin/dash\nmake; echo "$(date): $?"',
    "make; rm out; if [ $? -ne 0 ]; then exit 1; fi",
    "check() { [ $? -eq 0 ] || exit 1; }; make; check",
    { code: '@test "x" {\n  run make\n  [ "$status" -eq 0 ]\n}', file: "main.bats" },
    { code: "lib.a: a.o\n\tar r $@ $?", file: "Makefile" },
    { code: "all:\n\t./build; exit $$?", file: "Makefile" },
    'retry() { until "$@"; do rc=$?; n=$((n + 1)); [ "$n" -lt 3 ] || return "$rc"; done; }; retry make',
    "for n in 1 2 3; do make && s=0 && break || s=$? && sleep 15; done; (exit $s)",
    "if [ -f a ]; then make; else echo skipped; fi; exit $?",
    "hook() { :; }; make || exit; hook; if [ $? -ne 0 ]; then exit 1; fi",
  ],
  invalid: {
    replaced: [
      { code: "make\necho finished\nexit «$?»", fix: "make\nrc=$?\necho finished\nexit $rc" },
      { code: 'make; echo finished; exit "«${?}»"', fix: 'make; rc=$?; echo finished; exit "$rc"' },
      {
        code: "make; printf 'done'; if [ «$?» -ne 0 ]; then exit 1; fi",
        fix: "make; rc=$?; printf 'done'; if [ $rc -ne 0 ]; then exit 1; fi",
      },
      {
        code: "make; echo; if [[ «$?» != 0 ]]; then exit 1; fi",
        fix: "make; rc=$?; echo; if [[ $rc != 0 ]]; then exit 1; fi",
      },
      { code: "make; echo; if ((«$?»)); then exit 1; fi", fix: "make; rc=$?; echo; if (($rc)); then exit 1; fi" },
      { code: "make; echo; test «$?» -eq 0 || exit 1", fix: "make; rc=$?; echo; test $rc -eq 0 || exit 1" },
      {
        code: "make; echo; case «$?» in 0) ;; *) exit 1 ;; esac",
        fix: "make; rc=$?; echo; case $rc in 0) ;; *) exit 1 ;; esac",
      },
      { code: 'make; echo "status $?"; exit «$?»', fix: 'make; rc=$?; echo "status $rc"; exit $rc' },
      { code: "make; if [ $? -ne 0 ]; then exit «$?»; fi", fix: "make; rc=$?; if [ $rc -ne 0 ]; then exit $rc; fi" },
      { code: "make; [ $? -eq 0 ] || exit «$?»", fix: "make; rc=$?; [ $rc -eq 0 ] || exit $rc" },
      {
        code: "make; if [ $? -eq 0 ]; then echo ok; elif [ «$?» -eq 2 ]; then echo two; fi",
        suggestions: ["make; rc=$?; if [ $rc -eq 0 ]; then echo ok; elif [ $rc -eq 2 ]; then echo two; fi"],
      },
      {
        code: 'make; rc=$?; if [ "$rc" -ne 0 ]; then exit «$?»; fi',
        fix: 'make; rc=$?; if [ "$rc" -ne 0 ]; then exit $rc; fi',
      },
      { code: "make || { echo failed; exit «$?»; }", fix: "make || { rc=$?; echo failed; exit $rc; }" },
      { code: "make; name=app; exit «$?»", fix: "make; rc=$?; name=app; exit $rc" },
      { code: "make; end=$(date +%s); exit «$?»", fix: "make; rc=$?; end=$(date +%s); exit $rc" },
      { code: "make; end=`date +%s`; exit «$?»", fix: "make; rc=$?; end=`date +%s`; exit $rc" },
      { code: "make; export A=1; exit «$?»", fix: "make; rc=$?; export A=1; exit $rc" },
      { code: "set +e; make; set -e; exit «$?»", fix: "set +e; make; rc=$?; set -e; exit $rc" },
      {
        code: 'set -x; make; set +x; rc=«$?»; exit "$rc"',
        fix: 'set -x; make; exit_code=$?; set +x; rc=$exit_code; exit "$rc"',
      },
      { code: "make; sleep 1; exit «$?»", fix: "make; rc=$?; sleep 1; exit $rc" },
      { code: "make; rm -f tmp; exit «$?»", fix: "make; rc=$?; rm -f tmp; exit $rc" },
      { code: "pushd src; make; popd; exit «$?»", fix: "pushd src; make; rc=$?; popd; exit $rc" },
      { code: "cd src; make; cd -; exit «$?»", fix: "cd src; make; rc=$?; cd -; exit $rc" },
      {
        code: 'make; if [ -n "$V" ]; then echo done; fi; exit «$?»',
        fix: 'make; rc=$?; if [ -n "$V" ]; then echo done; fi; exit $rc',
      },
      {
        code: 'f() { make; local rc; rc=«$?»; return "$rc"; }; f',
        fix: 'f() { local rc; make; rc=$?; return "$rc"; }; f',
      },
      {
        code: "f() {\n  make\n  echo done\n  return «$?»\n}\nf",
        fix: "f() {\n  make\n  local rc=$?\n  echo done\n  return $rc\n}\nf",
      },
      {
        code: "#!/bin/sh\nf() { make; echo done; return «$?»; }; f",
        fix: "#!/bin/sh\nf() { make; rc=$?; echo done; return $rc; }; f",
      },
      { code: "#!/bin/ksh\nmake; print done; exit «$?»", fix: "#!/bin/ksh\nmake; rc=$?; print done; exit $rc" },
      { code: "#!/bin/zsh\nmake; print done; exit «$?»", fix: "#!/bin/zsh\nmake; rc=$?; print done; exit $rc" },
      {
        code: "sudo env A=1 make >log 2>&1; echo done; exit «$?»",
        fix: "sudo env A=1 make >log 2>&1; rc=$?; echo done; exit $rc",
      },
      {
        code: "make \\\n  all # build\necho done\nexit «$?»",
        fix: "make \\\n  all # build\nrc=$?\necho done\nexit $rc",
      },
      {
        code: 'log() { echo "$*" >&2; }; make; log done; exit «$?»',
        fix: 'log() { echo "$*" >&2; }; make; rc=$?; log done; exit $rc',
      },
      {
        code: ". ./lib.sh; make; info done; exit «$?»",
        files: { "lib.sh": "info() { printf '%s' \"$*\"; }" },
        fix: ". ./lib.sh; make; rc=$?; info done; exit $rc",
      },
      {
        code: "grep -q x conf; echo checked; exit «$?»",
        suggestions: ["grep -q x conf; rc=$?; echo checked; exit $rc"],
      },
      { code: "sh -c 'make; echo done; exit «$?»'", fix: "sh -c 'make; rc=$?; echo done; exit $rc'" },
      'bash -c "make; echo done; exit «\\$?»"',
      {
        code: "trap 'echo bye; rc=«$?»; echo \"$rc\"' EXIT; make",
        fix: "trap 'exit_code=$?; echo bye; rc=$exit_code; echo \"$rc\"' EXIT; make",
      },
      {
        code: "case $1 in a) make; echo done; exit «$?» ;; esac",
        fix: "case $1 in a) make; rc=$?; echo done; exit $rc ;; esac",
      },
      { code: "[ -f a ] && make; echo done; exit «$?»", suggestions: ["[ -f a ] && make; rc=$?; echo done; exit $rc"] },
      {
        code: "make; echo done; cat <<EOF\nstatus «$?»\nEOF",
        fix: "make; rc=$?; echo done; cat <<EOF\nstatus $rc\nEOF",
      },
      {
        code: 'f() { make; echo done; return «$?»; }; rc=5; f; echo "$rc"',
        fix: 'f() { make; local exit_code=$?; echo done; return $exit_code; }; rc=5; f; echo "$rc"',
      },
      { code: "make | tee log; echo done; exit «$?»", suggestions: ["make | tee log; rc=$?; echo done; exit $rc"] },
    ],
    checker: ["check() { [ $? -eq 0 ] || exit 1; }; make; echo done; «check»"],
    fresh: [{ code: "all:\n\t-./build\n\texit «$$?»", file: "Makefile" }],
    forced: [
      {
        code: "set -e; make || true; if [ «$?» -ne 0 ]; then exit 1; fi",
        fix: "set -e; rc=0; make || rc=$?; if [ $rc -ne 0 ]; then exit 1; fi",
      },
      { code: 'set -e\nmake || :\nrc=«$?»\nexit "$rc"', fix: 'set -e\nrc=0\nmake || rc=$?\nexit "$rc"' },
      {
        code: "f() { out=$(make) || true; [ «$?» -eq 0 ]; }; f",
        fix: "f() { local rc=0; out=$(make) || rc=$?; [ $rc -eq 0 ]; }; f",
      },
      "out=$(make || true); if [ «$?» -ne 0 ]; then exit 1; fi",
    ],
    noBranch: ["if make; then echo built; fi; exit «$?»", "f() { if make; then return 0; fi; return «$?»; }; f"],
    job: [
      {
        code: "make & if [ «$?» -ne 0 ]; then exit 1; fi",
        suggestions: ['make & wait "$!"; if [ $? -ne 0 ]; then exit 1; fi'],
      },
      {
        code: 'make & pid=$!; rc=«$?»; wait "$pid"; exit "$rc"',
        suggestions: ['make & pid=$!; wait "$!"; rc=$?; wait "$pid"; exit "$rc"'],
      },
    ],
    batsRun: [
      {
        code: '@test "x" {\n  run make\n  [ «$?» -eq 0 ]\n}',
        file: "main.bats",
        fix: '@test "x" {\n  run make\n  [ $status -eq 0 ]\n}',
      },
    ],
    substituted: [
      { code: 'make; echo "$(date): «$?»"', fix: 'make; rc=$?; echo "$(date): $rc"' },
      { code: 'make; echo "`basename "$0"` got «${?}»"', fix: 'make; rc=$?; echo "`basename "$0"` got $rc"' },
    ],
    handedOn: [
      { code: 'ssh host "make; exit «$?»"', suggestions: ['ssh host "make; exit \\$?"'] },
      { code: 'sudo bash -c "make; echo «$?» >status"', suggestions: ['sudo bash -c "make; echo \\$? >status"'] },
      { code: "ssh host <<END\nmake\nrc=«$?»\nEND", suggestions: ["ssh host <<END\nmake\nrc=\\$?\nEND"] },
      {
        code: "cat >run.sh <<END\nmake\nif [ «$?» -ne 0 ]; then exit 1; fi\nEND",
        suggestions: ["cat >run.sh <<END\nmake\nif [ \\$? -ne 0 ]; then exit 1; fi\nEND"],
      },
    ],
    shadowed: [{ code: "all:\n\t./build || exit «$?»", file: "Makefile", fix: "all:\n\t./build || exit $$?" }],
  },
});
