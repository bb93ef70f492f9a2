import { ruleTable } from "./table.js";

ruleTable("constant-status-test", {
  valid: [
    'result=$(grep -c a f); if [ "$result" -ne 0 ]; then exit 1; fi',
    'status=$(make >/dev/null; echo $?); if [ "$status" -ne 0 ]; then exit 1; fi',
    'result=$(./count); if [ "$result" -ne 0 ]; then exit 1; fi',
    "failed=; make || failed=1; if [ $failed ]; then exit 1; fi",
    "ok=true; make || ok=false; if $ok; then echo fine; fi",
    'ready() { if [ -f a ]; then echo true; else echo false; fi; }; if [ "$(ready)" = true ]; then make; fi',
    "ready() { if [ -f a ]; then echo true; else echo false; return 1; fi; }; if ready; then make; fi",
    'git clone "$url"; if [ $? -ne 0 ]; then exit 1; fi',
    "grep -q x conf; if [ $? -eq 1 ]; then echo none; fi",
    'if [ make = "$1" ]; then make; fi',
    "if [ git ]; then make; fi",
    "make; if [ $? -eq 0 ]; then echo ok; fi",
    'make; if [ "$?" = 0 ]; then echo ok; fi',
    "make; if [[ $? > 0 ]]; then exit 1; fi",
    "make; if [ $? \\> 0 ]; then exit 1; fi",
    "make; if (($?)); then exit 1; fi",
    "make; if [ $? -gt 128 ]; then exit 1; fi",
    "make; if (exit $?); then echo ok; fi",
    'make || rc=$?; if [ "$rc" ]; then exit 1; fi',
    'make || rc=$?; if [ "${rc:-0}" -eq 0 ]; then echo ok; fi',
    "make || rc=$?; if [[ $rc -eq 0 ]]; then echo ok; fi",
    'rc=0; make || rc=$?; if [ "$rc" -eq 0 ]; then echo ok; fi',
    'rc=-1; [ -f a ] && { make; rc=$?; }; if [ "$rc" -lt 0 ]; then echo skipped; fi',
    "ok=true; make || ok=false; if $ok; then echo ok; fi",
    'if [ "$(grep x conf)" ]; then echo found; fi',
    'git diff --quiet; git clone "$url"; if [ $? -eq 1 ]; then make; fi',
    'if [ "$(grep -q x f </dev/null 2>&1)" ]; then make; fi',
  ],
  invalid: {
    output: [
      {
        code: 'rc=«$(make)»; if [ "$rc" -ne 0 ]; then exit 1; fi',
        suggestions: ['rc=0; make || rc=$?; if [ "$rc" -ne 0 ]; then exit 1; fi'],
      },
      'f() { local ret="«$(./frob >/dev/null)»"; [[ $ret == 0 ]]; }; f',
    ],
    flag: [
      {
        code: "ok=true; make || ok=false; if «[ $ok ]»; then echo fine; fi",
        suggestions: ['ok=true; make || ok=false; if [ "$ok" = true ]; then echo fine; fi'],
      },
      {
        code: "bad=0; make || bad=1; if «[[ ! $bad ]]»; then echo fine; fi",
        suggestions: ['bad=0; make || bad=1; if [[ ! "$bad" = 1 ]]; then echo fine; fi'],
      },
    ],
    printed: [
      {
        code: "ready() { if [ -f a ]; then echo true; else echo false; fi; }; if «ready»; then make; fi",
        suggestions: [
          'ready() { if [ -f a ]; then echo true; else echo false; fi; }; if [ "$(ready)" != false ]; then make; fi',
        ],
      },
    ],
    string: [
      { code: "make; if «[ $? ]»; then echo ok; fi", fix: "make; if [ $? -eq 0 ]; then echo ok; fi" },
      { code: 'make; if «[ ! "${?}" ]»; then exit 1; fi', fix: 'make; if [ ! "${?}" -eq 0 ]; then exit 1; fi' },
      { code: "make; if «[[ $? ]]»; then echo ok; fi", fix: "make; if [[ $? -eq 0 ]]; then echo ok; fi" },
      { code: "make; if «[[ ! $? ]]»; then exit 1; fi", fix: "make; if [[ ! $? -eq 0 ]]; then exit 1; fi" },
      { code: "make; «test $?» || exit 1", fix: "make; test $? -eq 0 || exit 1" },
      'make; if «[ -n "$?" ]»; then echo ok; fi',
      "make; if «[[ -z $? ]]»; then echo ok; fi",
      "make; if «[ $?=0 ]»; then echo ok; fi",
      "make; if «[[ $?!=0 ]]»; then exit 1; fi",
      { code: 'make; rc=$?; if «[ "$rc" ]»; then exit 1; fi', fix: 'make; rc=$?; if [ "$rc" -ne 0 ]; then exit 1; fi' },
      { code: "make; rc=$?; if «[ $rc ]»; then echo ok; fi", fix: "make; rc=$?; if [ $rc -eq 0 ]; then echo ok; fi" },
      {
        code: "#!/bin/sh\nmake; while «[ $? ]»; do make; done",
        fix: "#!/bin/sh\nmake; while [ $? -eq 0 ]; do make; done",
      },
      { code: "sh -c 'make; «[ $? ]» || exit 1'", fix: "sh -c 'make; [ $? -eq 0 ] || exit 1'" },
      {
        code: 'make; rc=$?; if «[ "$rc" ]»; then echo failed; exit 1; fi',
        fix: 'make; rc=$?; if [ "$rc" -ne 0 ]; then echo failed; exit 1; fi',
      },
      { code: "make; if «[ $? ] 2>1»; then exit 1; fi", fix: "make; if [ $? -ne 0 ] 2>1; then exit 1; fi" },
      {
        code: "make; if «[ $? ]»; then ./deploy || exit 1; fi",
        fix: "make; if [ $? -eq 0 ]; then ./deploy || exit 1; fi",
      },
      { code: "make; if «[ $? ]»; then echo built; exit; fi", fix: "make; if [ $? -eq 0 ]; then echo built; exit; fi" },
      {
        code: "git commit -m x; if «[ $? ]»; then git push; fi",
        suggestions: ["git commit -m x; if [ $? -eq 0 ]; then git push; fi"],
      },
    ],
    redirect: [
      { code: "make; if «[ $? > 0 ]»; then exit 1; fi", fix: "make; if [ $? -gt 0 ]; then exit 1; fi" },
      {
        code: 'make; rc=$?; if «[ "$rc" >0 ]»; then exit 1; fi',
        fix: 'make; rc=$?; if [ "$rc" -gt 0 ]; then exit 1; fi',
      },
      { code: "make; if «[ $?>0 ]»; then exit 1; fi", fix: "make; if [ $? -gt 0 ]; then exit 1; fi" },
      { code: "make; rc=$?; «test $rc < 1» || exit 1", fix: "make; rc=$?; test $rc -lt 1 || exit 1" },
      { code: "make; if «[ ! $? > 0 ]»; then exit 1; fi", fix: "make; if [ ! $? -gt 0 ]; then exit 1; fi" },
    ],
    command: [
      { code: "make; if «$?»; then echo ok; fi", fix: "make; if [ $? -eq 0 ]; then echo ok; fi" },
      { code: "make; rc=$?; if ! «$rc»; then exit 1; fi", fix: "make; rc=$?; if ! [ $rc -eq 0 ]; then exit 1; fi" },
      { code: 'make; «"$?"» || exit 1', fix: 'make; [ "$?" -eq 0 ] || exit 1' },
    ],
    range: [
      { code: "make; if «[ $? -lt 0 ]»; then exit 1; fi", suggestions: ["make; if [ $? -ne 0 ]; then exit 1; fi"] },
      {
        code: "make; if «[[ $? -eq -1 ]]»; then exit 1; fi",
        suggestions: ["make; if [[ $? -ne 0 ]]; then exit 1; fi"],
      },
      "make; if «(($? >= 0))»; then echo ok; fi",
      {
        code: 'make; rc=$?; if «[ "$rc" -eq 404 ]»; then exit 1; fi',
        suggestions: ['make; rc=$?; if [ "$rc" -ne 0 ]; then exit 1; fi'],
      },
    ],
    onlyOne: [
      {
        code: 'git clone "$url"; if «[ "$?" -eq 1 ]»; then exit 1; fi',
        fix: 'git clone "$url"; if [ "$?" -ne 0 ]; then exit 1; fi',
      },
      {
        code: 'git clone "$url"; if «[[ $? != 1 ]]»; then make; else exit 1; fi',
        suggestions: ['git clone "$url"; if [[ $? == 0 ]]; then make; else exit 1; fi'],
      },
    ],
    silent: [
      {
        code: 'if [ "«$(grep -q x conf)»" ]; then echo found; fi',
        suggestions: ["if grep -q x conf; then echo found; fi"],
      },
      {
        code: "if [[ -z «`grep -q x conf`» ]]; then echo none; fi",
        suggestions: ["if ! grep -q x conf; then echo none; fi"],
      },
      {
        code: 'is_ready() { [ -e flag ]; }; if [[ "«$(is_ready)»" ]]; then make; fi',
        suggestions: ["is_ready() { [ -e flag ]; }; if is_ready; then make; fi"],
      },
    ],
    bracketed: [
      { code: "if «[ ! command -v jq ]»; then exit 1; fi", suggestions: ["if ! command -v jq; then exit 1; fi"] },
      { code: "if «[ grep -q x conf ]»; then echo found; fi", suggestions: ["if grep -q x conf; then echo found; fi"] },
    ],
    named: [
      {
        code: "is_ready() { [ -e flag ]; }; if «[ ! is_ready ]»; then exit 1; fi",
        suggestions: ["is_ready() { [ -e flag ]; }; if ! is_ready; then exit 1; fi"],
      },
      {
        code: "is_ready() { [ -e flag ]; }; if ! «[[ is_ready ]]»; then exit 1; fi",
        suggestions: ["is_ready() { [ -e flag ]; }; if ! is_ready; then exit 1; fi"],
      },
    ],
    unset: [
      {
        code: "make || rc=$?; if «[ $rc -eq 0 ]»; then echo ok; fi",
        fix: "make || rc=$?; if [ ${rc:-0} -eq 0 ]; then echo ok; fi",
      },
      {
        code: 'make || rc=$?; if «[ "$rc" -ne 0 ]»; then exit 1; fi',
        fix: 'make || rc=$?; if [ "${rc:-0}" -ne 0 ]; then exit 1; fi',
      },
      {
        code: 'f() { local rc; make || rc=$?; «test "$rc" -eq 0»; }; f',
        fix: 'f() { local rc; make || rc=$?; test "${rc:-0}" -eq 0; }; f',
      },
    ],
  },
});
