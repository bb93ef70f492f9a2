import { expect, test } from "vitest";
import { messagesOf, type Setting, wide } from "./support.js";

/** The shapes of bugs that public projects fixed: the rule, the faulty text, and the repaired one. */
const BUGS: Record<string, [string, string, string]> = {
  "assignments come before a checker's look at the status": [
    "stale-status",
    'check() { what=$1; if [ $? -ne 0 ]; then echo "$what"; exit 1; fi; }; make; check build',
    'check() { if [ $? -ne 0 ]; then echo "$1"; exit 1; fi; }; make; check build',
  ],
  "a log is shown before the status is saved": [
    "stale-status",
    'make >log; if [ -n "$DEBUG" ]; then cat log; fi; rc=$?; exit "$rc"',
    'make >log; rc=$?; if [ -n "$DEBUG" ]; then cat log; fi; exit "$rc"',
  ],
  "a library tests a loop in a subshell": [
    "overwritten-status",
    'f() { (for p in *.patch; do patch -p1 <"$p"; done) || exit 1; }',
    'f() { (for p in *.patch; do patch -p1 <"$p" || exit; done) || exit 1; }',
  ],
  "the arms of a tested case end in assignments": [
    "overwritten-status",
    "case $1 in merge) git merge a; to=HEAD ;; esac || exit 1",
    "case $1 in merge) to=HEAD; git merge a ;; esac || exit 1",
  ],
  "a tested function turns errexit on for itself": [
    "errexit-suppressed",
    'run() { (set -e; "$1"; echo passed); }; if run a; then echo good; fi',
    'run() { ("$1" && echo passed); }; if run a; then echo good; fi',
  ],
  "the compressor is named by a variable": [
    "pipe-masks-status",
    "if ! ./pack list | $COMPRESSION -9 >image; then exit 1; fi",
    "set -o pipefail; if ! ./pack list | $COMPRESSION -9 >image; then exit 1; fi",
  ],
  "the error message asks the user to check some info": [
    "unconditional-exit",
    'if [ -n "$a" ]; then make || echo "ERROR: check your info"; exit 1; fi; make install',
    'if [ -n "$a" ]; then make || { echo "ERROR: check your info"; exit 1; }; fi; make install',
  ],
  "a wrapper script ends in a cleanup": [
    "overwritten-status",
    'docker run --name a image "$@"; docker rm a >/dev/null',
    'docker run --name a image "$@"; rc=$?; docker rm a >/dev/null; exit "$rc"',
  ],
  "the saved status is that of a filter for the messages": [
    "pipe-masks-status",
    'out=$(virsh start a 2>&1 | tr A-Z a-z); rc=$?; echo "$out"; [ $rc -eq 0 ] || exit 1',
    'out=$(virsh start a 2>&1); rc=$?; echo "$out"; [ $rc -eq 0 ] || exit 1',
  ],
};

/** Real bugs that are only `possible`: the same text is seldom a mistake elsewhere. */
const DOUBTFUL: typeof BUGS = {
  "the filtered messages are those of a cleanup": [
    "pipe-masks-status",
    'out=$(virsh destroy a 2>&1 | tr A-Z a-z); rc=$?; echo "$out"; [ $rc -eq 0 ] || exit 1',
    'out=$(virsh destroy a 2>&1); rc=$?; echo "$out"; [ $rc -eq 0 ] || exit 1',
  ],
};

async function rulesIn(code: string, setting?: Setting) {
  return (await messagesOf(`#!/bin/bash\n${code}\n`, setting)).map(({ ruleId }) => ruleId);
}

test.each(Object.entries(BUGS))("%s", async (_, [rule, faulty, repaired]) => {
  expect(await rulesIn(faulty)).toEqual([rule]);
  expect(await rulesIn(repaired)).toEqual([]);
});

test.each(Object.entries(DOUBTFUL))("under strict: %s", async (_, [rule, faulty, repaired]) => {
  expect(await rulesIn(faulty, wide())).toEqual([rule]);
  expect(await rulesIn(repaired, wide())).toEqual([]);
});
