import { expect, test } from "vitest";
import { messagesOf, shebangFor } from "./support.js";

interface Idiom {
  /** The shape of a false alarm that was met in a public repository. */
  quiet: string;
  /** The nearest text that is a mistake, which shows that the reason for silence is the one named. */
  reported: string;
  rule: string;
  file?: string;
  reportedFile?: string;
}

const IDIOMS: Record<string, Idiom> = {
  "the next statement needs the unpacked file": {
    quiet: "set -e; curl -fLo tool.tgz $url && tar xf tool.tgz && rm tool.tgz; install tool /usr/bin",
    reported: "set -e; curl -fLo tool.tgz $url && tar xf tool.tgz && rm tool.tgz; echo installed",
    rule: "errexit-in-and-list",
  },
  "the next command needs the package": {
    quiet: "FROM alpine\nRUN apk add git; git clone https://localhost/a.git",
    reported: "FROM alpine\nRUN apk add git; echo installed",
    rule: "overwritten-status",
    file: "Dockerfile",
  },
  "the installed program is run next": {
    quiet: "FROM debian\nRUN curl -fsS localhost/poetry/get.py | python3 - && poetry config a b",
    reported: "FROM debian\nRUN curl -fsS localhost/poetry/get.py | python3 -",
    rule: "pipe-masks-status",
    file: "Dockerfile",
  },
  "an empty signing key fails the update": {
    quiet: "set -e; curl -fsS $url | dd of=/usr/share/keyrings/a.gpg; apt-get update",
    reported: "set -e; curl -fsS $url | dd of=/usr/share/keyrings/a.gpg; echo saved",
    rule: "pipe-masks-status",
  },
  "tar rejects a broken download": {
    quiet: "set -e; docker cp box:/out - | tar -xf -; echo copied; echo done",
    reported: "set -e; docker export box | gzip >box.gz; echo copied; echo done",
    rule: "pipe-masks-status",
  },
  "a linter's JSON is read because it fails": {
    quiet: "set -e; golangci-lint run --out-format json | sed 1d; echo done",
    reported: "set -e; golangci-lint run | sed 1d; echo done",
    rule: "pipe-masks-status",
  },
  "a count that is only shown": {
    quiet: "set -e; ./list | wc -l; echo done",
    reported: "set -e; ./list | tee list; echo done",
    rule: "pipe-masks-status",
  },
  "a list of tags is one short write": {
    quiet: "set -o pipefail; git tag --list | grep -q v1 || exit 1",
    reported: "set -o pipefail; git log | grep -q v1 || exit 1",
    rule: "pipefail-sigpipe",
  },
  "curl prints little when it saves the body": {
    quiet: 'set -o pipefail; out=$(curl -f -o a "$url" 2>&1); echo "$out" | grep -q x || exit 1',
    reported: 'set -o pipefail; out=$(curl -f "$url" 2>&1); echo "$out" | grep -q x || exit 1',
    rule: "pipefail-sigpipe",
  },
  "the error page is looked for": {
    quiet: 'set -e; curl -sL -o tool "$url"; if grep -q NotFound tool; then exit 1; fi',
    reported: 'set -e; curl -sL -o tool "$url"; chmod +x tool',
    rule: "command-hides-failure",
  },
  "find's complaints are thrown away": {
    quiet: "set -e; find . -type f -exec ./sign {} \\; 2>/dev/null",
    reported: "set -e; find . -type f -exec ./sign {} \\;",
    rule: "command-hides-failure",
  },
  "the script removes what it has made": {
    quiet: 'set -e; tidy() { [ -d "$tmp" ] && rm -rf "$tmp"; }; tidy; make',
    reported: 'set -e; tidy() { [ -d "$tmp" ] && ls "$tmp"; }; tidy; make',
    rule: "trailing-condition",
  },
  "no call shows whether errexit applies in a function": {
    quiet: 'set -e; f() { v=$(grep x a); if [ -z "$v" ]; then echo none; fi; }; for c in "$@"; do "$c" || :; done',
    reported: 'set -e; f() { v=$(grep x a); if [ -z "$v" ]; then echo none; fi; }; f',
    rule: "errexit-preempts-check",
  },
  "a file that is not found may or may not set pipefail": {
    quiet: 'set -e; . "$LIB"; v=$(grep x a | cut -f2); if [ -z "$v" ]; then echo none; fi',
    reported: 'set -eo pipefail; v=$(grep x a | cut -f2); if [ -z "$v" ]; then echo none; fi',
    rule: "errexit-preempts-check",
  },
  "the call may never reach that subcommand": {
    quiet: 'set -e; f() { case $1 in init) git clone "$2"; echo ok;; esac; }; if f list; then echo yes; fi',
    reported: 'set -e; f() { git clone "$2"; echo ok; }; if f list; then echo yes; fi',
    rule: "errexit-suppressed",
  },
  "a checksum follows the download": {
    quiet: 'set -e; f() { curl -fO "$url"; sha256sum -c sums; }; f || exit 1',
    reported: 'set -e; f() { curl -fO "$url"; echo fetched; }; f || exit 1',
    rule: "errexit-suppressed",
  },
  "a test asserts what its set-up has made": {
    quiet: '#!/bin/bash\nset -e; f() { git clone "$1"; echo ok; }; f a || exit 1',
    reported: '#!/bin/bash\nset -e; f() { git clone "$1"; echo ok; }; f a || exit 1',
    rule: "errexit-suppressed",
    file: "test/clone.sh",
    reportedFile: "clone.sh",
  },
  "the commit of a checkout is always there": {
    quiet: 'set -e; export COMMIT=$(git rev-parse HEAD); echo "$COMMIT"',
    reported: 'set -e; export COMMIT=$(git describe); echo "$COMMIT"',
    rule: "masked-substitution",
  },
  "the array is counted": {
    quiet: "set -e; mapfile -t a < <(ssh host ./list); if ((${#a[@]} == 0)); then exit 1; fi",
    reported: 'set -e; mapfile -t a < <(ssh host ./list); echo "${a[@]}"',
    rule: "masked-substitution",
  },
  "a runner reports the results of its tests": {
    quiet: 'print_report() { echo "$failed failed"; }; ./test-a.sh; print_report',
    reported: "say() { echo finished; }; ./test-a.sh; say",
    rule: "overwritten-status",
  },
  "a helper with a slash in its name is no program": {
    quiet: 'f() { for w in "$@"; do ui/list#push "$w"; done; }; f a b || exit 1',
    reported: 'f() { for w in "$@"; do ./push "$w"; done; }; f a b || exit 1',
    rule: "overwritten-status",
  },
  "the handler also runs at exit": {
    quiet: "set -e; undo() { git reset; }; trap undo EXIT; trap undo ERR; f() { make; }; f",
    reported: "set -e; undo() { git reset; }; trap undo ERR; f() { make; }; f",
    rule: "err-trap-not-inherited",
  },
  "the folder of a file": {
    quiet: 'dir=$(cd "$(dirname "$file")"; pwd); echo "$dir"',
    reported: 'dir=$(cd "$folder"; pwd); echo "$dir"',
    rule: "unchecked-cd",
  },
  "autoconf hands its error function a status that may be 0": {
    quiet: 'if test -z "$a"; then echo missing; as_fn_error $? "no a"; fi',
    reported: "make; echo built; if test $? != 0; then echo failed; fi",
    rule: "stale-status",
  },
  "autoconf sets the status for its EXIT trap": {
    quiet: 'if test -z "$a"; then (exit 1); exit 1; fi; make',
    reported: "make || (echo failed; exit 1); make install",
    rule: "exit-in-subshell",
  },
  "a code that the build fills in": {
    quiet: "f() { make || return @EX_FAIL@; }; f",
    reported: "f() { make || return FAIL; }; f",
    rule: "invalid-exit-code",
  },
};

async function rulesIn(code: string, file: string | undefined) {
  const messages = await messagesOf(`${file ? "" : shebangFor(code)}${code}\n`, { file });
  return messages.map(({ ruleId }) => ruleId);
}

test.each(Object.entries(IDIOMS))("%s", async (_, { quiet, reported, rule, file, reportedFile }) => {
  expect(await rulesIn(quiet, file)).toEqual([]);
  expect(await rulesIn(reported, reportedFile ?? file)).toEqual([rule]);
});

test("a Makefile that starts with a shebang is still a Makefile", async () => {
  const makefile = "#!/usr/bin/env bash\nifeq ($(A),b)\nendif\nall:\n\tpytest | tee log";
  expect(await rulesIn(makefile, "Makefile")).toEqual(["pipe-masks-status"]);
});

test("a `;` is not added unasked after a here-document in a substitution", async () => {
  const check = "make; if [ $? -ne 0 ]; then echo failed; exit 1; fi";
  const fixFor = async (start: string) => {
    const messages = await messagesOf(`#!/bin/bash\nset -e; shopt -s inherit_errexit\nx=$(${start}\n:; ${check}\n)\n`);
    return messages.map(({ fix }) => fix !== undefined);
  };
  expect(await fixFor("cat a")).toEqual([true]);
  expect(await fixFor("cat <<E\na\nE")).toEqual([false]);
});
