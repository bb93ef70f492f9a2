import { ruleTable } from "./table.js";

ruleTable("indirect-status-check", {
  valid: [
    "if ! make; then exit 1; fi",
    "make; if [ $? -eq 2 ]; then exit 1; fi",
    'make; rc=$?; if [ "$rc" -ne 0 ]; then exit "$rc"; fi',
    "make; if [ $? -ne 0 ] && [ -f log ]; then exit 1; fi",
    "check() { if [ $? -ne 0 ]; then exit 1; fi; }; make; check",
  ],
  invalid: {
    indirect: [
      { code: "make\nif «[ $? -ne 0 ]»; then exit 1; fi", fix: "if ! make; then exit 1; fi" },
      { code: 'make; if «[ "${?}" = 0 ]»; then echo ok; fi', fix: "if make; then echo ok; fi" },
      {
        code: "sudo A=1 make >log; if «[[ $? -gt 0 ]]»; then exit 1; fi",
        fix: "if ! sudo A=1 make >log; then exit 1; fi",
      },
      { code: "out=`make`; if «test $? != 0»; then exit 1; fi", fix: "if ! out=`make`; then exit 1; fi" },
      { code: "make; if «(($? == 0))»; then echo ok; else exit 1; fi", fix: "if make; then echo ok; else exit 1; fi" },
      { code: "make; if «(($?))»; then exit 1; fi", fix: "if ! make; then exit 1; fi" },
      { code: "make; if «[ 0 -ne $? ]»; then exit 1; fi", fix: "if ! make; then exit 1; fi" },
      { code: "make; if «[ ! $? -eq 0 ]»; then exit 1; fi", fix: "if ! make; then exit 1; fi" },
      { code: "ls | grep -q x; if «[ $? -ne 0 ]»; then exit 1; fi", fix: "if ! ls | grep -q x; then exit 1; fi" },
      "make # build\nif «[ $? -ne 0 ]»; then exit 1; fi",
      "psql <<EOF\nselect 1;\nEOF\nif «[ $? -ne 0 ]»; then exit 1; fi",
      {
        code: "#!/bin/sh\nmake\n\nif «[ $? -ne 0 ]»\nthen\n  exit 1\nfi",
        fix: "#!/bin/sh\nif ! make\nthen\n  exit 1\nfi",
      },
      "make; if «[ $? -ne 0 ]»; then echo no; fi >log",
      {
        code: "trap 'echo oops' ERR; make; if «[ $? -ne 0 ]»; then echo no; fi",
        suggestions: ["trap 'echo oops' ERR; if ! make; then echo no; fi"],
      },
    ],
  },
});
