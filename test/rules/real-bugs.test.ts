import { expect, test } from "vitest";
import { messagesOf, type Setting, wide } from "./support.js";

/** The shapes of bugs that public projects fixed: the rule, the faulty text, and the repaired one. */
const BUGS: Record<string, [string, string, string]> = {
  "assignments come before a checker's look at the status": [
    "stale-status",
    'check() { what=$1; if [ $? -ne 0 ]; then echo "$what"; exit 1; fi; }; make; check build',
    'check() { if [ $? -ne 0 ]; then echo "$1"; exit 1; fi; }; make; check build',
  ],
  "one branch goes on after the work": [
    "stale-status",
    'if [ -n "$V" ]; then make V=1; echo built; else make; fi; rc=$?; [ $rc -eq 0 ] || exit 1',
    'if [ -n "$V" ]; then make V=1; else make; fi; rc=$?; [ $rc -eq 0 ] || exit 1',
  ],
  "a descriptor is closed before the status is read": [
    "stale-status",
    "make 3>&1; exec 3>&-; if [ $? -ne 0 ]; then exit 1; fi",
    "make 3>&1; rc=$?; exec 3>&-; if [ $rc -ne 0 ]; then exit 1; fi",
  ],
  "the default is assigned on the next line": [
    "errexit-preempts-check",
    'set -e; branch=$(git config init.defaultBranch); branch=${branch:-main}; git checkout "$branch"',
    'set -e; branch=$(git config init.defaultBranch || true); branch=${branch:-main}; git checkout "$branch"',
  ],
  "a unit's state is compared": [
    "errexit-preempts-check",
    'set -e; state=$(systemctl is-active app); if [ "$state" != active ]; then systemctl start app; fi',
    'set -e; state=$(systemctl is-active app || true); if [ "$state" != active ]; then systemctl start app; fi',
  ],
  "the user is asked to come back as root": [
    "failure-exits-zero",
    'if [ "$(id -u)" -ne 0 ]; then echo "Please run as root"; exit; fi; make install',
    'if [ "$(id -u)" -ne 0 ]; then echo "Please run as root"; exit 1; fi; make install',
  ],
  "xargs is told to do nothing for no match": [
    "errexit-false-failure",
    "set -eo pipefail; git ls-files | grep '[.]go$' | xargs -r gofmt -w",
    "set -eo pipefail; git ls-files '*.go' | xargs -r gofmt -w",
  ],
  "a wrapper times its program": ["failure-exits-zero", 'time pytest "$@"; exit 0', 'time pytest "$@"'],
  "a helper stops the servers after the tests": [
    "overwritten-status",
    "stop_servers() { ./ctl stop; }; run() { pytest; stop_servers; }; run || exit 1",
    'stop_servers() { ./ctl stop; }; run() { pytest; rc=$?; stop_servers; return "$rc"; }; run || exit 1',
  ],
  "a probe throws its headers away": [
    "command-hides-failure",
    'if ! curl -sI "$url" >/dev/null; then echo "not published"; exit 1; fi',
    'if ! curl -fsI "$url" >/dev/null; then echo "not published"; exit 1; fi',
  ],
  "a cloud machine runs a pipeline": [
    "pipe-masks-status",
    'set -eo pipefail; gcloud compute ssh vm --command "make test | tee log"',
    'set -eo pipefail; gcloud compute ssh vm --command "make test"',
  ],
  "a variable names the container engine": [
    "errexit-false-failure",
    "set -e; $CONTAINER_RUNTIME rm $($CONTAINER_RUNTIME ps -aq); make",
    "set -e; $CONTAINER_RUNTIME rm $($CONTAINER_RUNTIME ps -aq) || true; make",
  ],
  "a complaint takes two lines": [
    "failure-exits-zero",
    'if [ ! -f conf ]; then echo "Sorry."; echo "You must provide conf."; exit; fi; make',
    'if [ ! -f conf ]; then echo "Sorry."; echo "You must provide conf."; exit 1; fi; make',
  ],
  "no match ends the script before the count": [
    "errexit-preempts-check",
    'set -e; a=$(grep a f); n=$(echo "$a" | grep -c . || true); if [ "$n" -eq 0 ]; then make; fi',
    'set -e; a=$(grep a f) || true; n=$(echo "$a" | grep -c . || true); if [ "$n" -eq 0 ]; then make; fi',
  ],
  "a predicate restores an option after its search": [
    "discarded-test",
    "set -e; f() { set +o pipefail; git rev-list a | grep -q b; set -o pipefail; }; if f; then make; fi",
    "set -e; f() { git rev-list a | grep b >/dev/null; }; if f; then make; fi",
  ],
  "an error printer is given mild words": [
    "failure-exits-zero",
    'log_error() { echo "$*" >&2; }; if [ -f a ]; then log_error "It is there already."; exit; fi; make',
    'log_error() { echo "$*" >&2; }; if [ -f a ]; then log_error "It is there already."; exit 1; fi; make',
  ],
  "a declaration is asked whether its search found something": [
    "masked-substitution",
    'f() { local a=$(grep a conf) && make "$a"; knit; }; f',
    'f() { local a; a=$(grep a conf) && make "$a"; knit; }; f',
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
