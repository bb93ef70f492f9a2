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
      { code: "if ! make; then exit «$?»; fi", fix: "if make; then :; else exit $?; fi" },
      { code: 'if ! make\nthen\n  rc=«$?»\n  exit "$rc"\nfi', fix: 'if make\nthen :; else\n  rc=$?\n  exit "$rc"\nfi' },
      {
        code: 'if ! make; then # failed\n  exit "«${?}»"\nfi',
        fix: 'if make; then :; else # failed\n  exit "${?}"\nfi',
      },
      {
        code: 'if ! sudo A=1 make >log; then echo "status «$?»"; exit 1; fi',
        fix: 'if sudo A=1 make >log; then :; else echo "status $?"; exit 1; fi',
      },
      { code: "if ! out=$(make); then exit «$?»; fi", fix: "if out=$(make); then :; else exit $?; fi" },
      { code: "if ! out=`make`; then exit «$?»; fi", fix: "if out=`make`; then :; else exit $?; fi" },
      { code: "if ! (make); then exit «$?»; fi", fix: "if (make); then :; else exit $?; fi" },
      {
        code: "set -o pipefail; if ! make | tee log; then exit «$?»; fi",
        fix: "set -o pipefail; if make | tee log; then :; else exit $?; fi",
      },
      {
        code: "if ! make; then if [[ «$?» -eq 2 ]]; then exit 2; fi; fi",
        fix: "if make; then :; else if [[ $? -eq 2 ]]; then exit 2; fi; fi",
      },
      {
        code: "if ! make; then case «$?» in 2) exit 2 ;; esac; fi",
        fix: "if make; then :; else case $? in 2) exit 2 ;; esac; fi",
      },
      {
        code: "if [ -f x ]; then :; elif ! make; then exit «$?»; fi",
        fix: "if [ -f x ]; then :; elif make; then :; else exit $?; fi",
      },
      "if ! make; then exit «$?»; else echo built; fi",
      "if ! make; then exit «$?»; elif [ -f x ]; then echo x; fi",
      "if [ -d src ] && ! make; then exit «$?»; fi",
      "if ! make || ! make check; then exit «$?»; fi",
      {
        code: 'f() { if ! "$@"; then return «$?»; fi; }; f make',
        fix: 'f() { if "$@"; then :; else return $?; fi; }; f make',
      },
      {
        code: 'die() { exit "$1"; }; if ! make; then die «$?»; fi',
        fix: 'die() { exit "$1"; }; if make; then :; else die $?; fi',
      },
      'while ! make; do echo "status «$?»"; sleep 1; done',
      { code: "! make && exit «$?»\necho done", fix: "make || exit $?\necho done" },
      { code: "set -e; if ! make; then exit «$?»; fi", fix: "set -e; if make; then :; else exit $?; fi" },
      {
        code: "#!/bin/sh\nif ! make \\\n  all; then exit «$?»; fi",
        fix: "#!/bin/sh\nif make \\\n  all; then :; else exit $?; fi",
      },
      { code: "sh -c 'if ! make; then exit «$?»; fi'", fix: "sh -c 'if make; then :; else exit $?; fi'" },
    ],
  },
});
