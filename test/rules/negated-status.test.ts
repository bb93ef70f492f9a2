import { ruleTable } from "./table.js";

ruleTable("negated-status", {
  valid: [
    "if make; then :; else exit $?; fi",
    "if ! make; then exit 1; fi",
    "if ! make; then ./recover; exit $?; fi",
    "! make; exit $?",
    "f() { ! grep -q x conf; return $?; }; f",
    'if ! make; then exit "${PIPESTATUS[0]}"; fi',
    'if ! { make; rc=$?; [ "$rc" -eq 0 ]; }; then exit "$rc"; fi',
  ],
  invalid: {
    negated: [
      { code: "if ! make; then exit «$?»; fi", fix: "make || exit" },
      { code: 'if ! make\nthen\n  rc=«$?»\n  exit "$rc"\nfi', fix: 'make || {\n  rc=$?\n  exit "$rc"\n}' },
      { code: 'if ! make; then # failed\n  exit "«${?}»"\nfi', fix: 'make || { # failed\n  exit "${?}"\n}' },
      {
        code: 'if ! sudo A=1 make >log; then echo "status «$?»"; exit 1; fi',
        fix: 'sudo A=1 make >log || { echo "status $?"; exit 1; }',
      },
      { code: "if ! out=$(make); then exit «$?»; fi", fix: "out=$(make) || exit" },
      { code: "if ! out=`make`; then exit «$?»; fi", fix: "out=`make` || exit" },
      { code: "if ! (make); then exit «$?»; fi", fix: "(make) || exit" },
      {
        code: "set -o pipefail; if ! make | tee log; then exit «$?»; fi",
        fix: "set -o pipefail; make | tee log || exit",
      },
      {
        code: "if ! make; then if [[ «$?» -eq 2 ]]; then exit 2; fi; fi",
        fix: "make || { if [[ $? -eq 2 ]]; then exit 2; fi; }",
      },
      { code: "if ! make; then case «$?» in 2) exit 2 ;; esac; fi", fix: "make || { case $? in 2) exit 2 ;; esac; }" },
      {
        code: "if [ -f x ]; then :; elif ! make; then exit «$?»; fi",
        suggestions: ["if [ -f x ]; then :; elif make; then :; else exit $?; fi"],
      },
      { code: "if ! make; then exit «$?»; else echo built; fi", fix: "if make; then echo built; else exit $?; fi" },
      "if ! make; then exit «$?»; elif [ -f x ]; then echo x; fi",
      "if [ -d src ] && ! make; then exit «$?»; fi",
      "if ! make || ! make check; then exit «$?»; fi",
      { code: 'f() { if ! "$@"; then return «$?»; fi; }; f make', fix: 'f() { "$@" || return; }; f make' },
      { code: 'die() { exit "$1"; }; if ! make; then die «$?»; fi', fix: 'die() { exit "$1"; }; make || die $?' },
      'while ! make; do echo "status «$?»"; sleep 1; done',
      { code: "! make && exit «$?»\necho done", fix: "make || exit $?\necho done" },
      { code: "set -e; if ! make; then exit «$?»; fi", fix: "set -e; make || exit" },
      { code: "#!/bin/sh\nif ! make \\\n  all; then exit «$?»; fi", fix: "#!/bin/sh\nmake \\\n  all || exit" },
      { code: "sh -c 'if ! make; then exit «$?»; fi'", fix: "sh -c 'make || exit'" },
    ],
  },
});
