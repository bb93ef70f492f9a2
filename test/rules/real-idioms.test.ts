import { expect, test } from "vitest";
import { alone, messagesOf, type Setting, shebangFor, wide } from "./support.js";

interface Idiom {
  /** The shape of a false alarm that was met in a public repository. */
  quiet: string;
  /** The nearest text that is a mistake, which shows that the reason for silence is the one named. */
  reported: string;
  rule: string;
  file?: string;
  reportedFile?: string;
  /** Both texts are only `possible`, and this signal speaks against the quiet one alone. */
  because?: string;
}

const IDIOMS: Record<string, Idiom> = {
  "a helper that gets a sentence only shows it": {
    quiet: 'tell() { ./banner.py "$1"; }; f() { tell "The bins were sorted."; echo; }; f || exit 1',
    reported: 'tell() { ./banner.py "$1"; }; f() { tell "sort the bins ."; echo; }; f || exit 1',
    rule: "overwritten-status",
  },
  "a package file is queried, and not what is installed": {
    quiet: 'set -e; v=$(rpm -qp a.rpm); if [ -z "$v" ]; then v=none; fi; echo "$v"',
    reported: 'set -e; v=$(rpm -q a); if [ -z "$v" ]; then v=none; fi; echo "$v"',
    rule: "errexit-preempts-check",
  },
  "a harness's helper records its own verdict": {
    quiet: "verify_runnable global; echo done",
    reported: "./verify.sh global; echo done",
    rule: "overwritten-status",
  },
  "what runs after an uncalled function is out of sight": {
    quiet: '#!/bin/bash\nset -e; f() { curl -s "$url"; }; echo loaded',
    reported: '#!/bin/bash\nset -e; f() { curl -s "$url"; }; f',
    rule: "command-hides-failure",
  },
  "a template stands before the script": {
    quiet: "all:\n\t$(call env) ./show.sh | tee log && frob",
    reported: "all:\n\t$(call env) ./test.sh | tee log && frob",
    rule: "pipe-masks-status",
    file: "Makefile",
  },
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
    reported: "set -e; curl -fsS $url | dd of=/srv/keys/a.gpg; echo saved",
    rule: "pipe-masks-status",
  },
  "a helper of Automake is copied into the project": {
    quiet: '#!/bin/sh\nscriptversion=2018-03-07.03\n"$@" -E | sed 1d >deps',
    reported: '#!/bin/sh\nversion=2018-03-07.03\n"$@" -E | sed 1d >deps',
    rule: "pipe-masks-status",
  },
  "a glob names the download": {
    quiet: "set -e; curl -O https://example.com/tool-1.tgz; tar xf tool*gz",
    reported: "set -e; curl -O https://example.com/tool-1.tgz; tar xf other.tgz",
    rule: "command-hides-failure",
  },
  "a listing has no blank lines": {
    quiet: 'set -e; f() { while read -r a; do [ -n "$a" ] && make "$a"; done <list; }; f; knit',
    reported: 'set -e; f() { while read -r a; do [ -n "$a" ] && make "$a"; done <<<"$list"; }; f; knit',
    rule: "trailing-condition",
  },
  "a namespace may be there already": {
    quiet: "up:\n\tkubectl create namespace a; skaffold deploy",
    reported: "up:\n\tkubectl create -f a.yml; skaffold deploy",
    rule: "overwritten-status",
    file: "Makefile",
  },
  "a code is only shown": {
    quiet: 'qrencode -t ANSI <conf; echo "Finished!"',
    reported: 'qrencode -o a.png <conf; frob a.png; echo "Finished!"',
    rule: "overwritten-status",
  },
  "a scanner that dies reads its pipe": {
    quiet: "scan_or_die() { exit 1; }; git log | scan_or_die - || exit; make",
    reported: "die() { exit 1; }; git log | die -; make",
    rule: "pipe-masks-status",
  },
  "the log of a push is searched": {
    quiet: "set -e; git push 2>&1 | tee push.log; grep done push.log",
    reported: "set -e; git push 2>&1 | tee push.log; make",
    rule: "pipe-masks-status",
  },
  "a keyring is named before the key is added": {
    quiet: 'set -e; curl -f "$url" | apt-key --keyring a.gpg add -',
    reported: 'set -e; curl -f "$url" | sh',
    rule: "pipe-masks-status",
  },
  "make fails after a failed cmake": {
    quiet: "all:\n\tcmake ..; make",
    reported: "all:\n\tcmake --build .; knit",
    rule: "overwritten-status",
    file: "Makefile",
  },
  "a chain of work needs its archive": {
    quiet: "all:\n\ttest -f a.tgz && tar xf a.tgz && cd a && make",
    reported: "all:\n\ttest -f a.tgz && tar xf a.tgz",
    rule: "trailing-condition",
    file: "Makefile",
  },
  "a declaration is one link of a chain": {
    quiet: "make a && export N=$(grep -c a f) && make b",
    reported: "export N=$(grep -c a f) && make b",
    rule: "masked-substitution",
  },
  "a runner calls a test in a condition": {
    quiet: "set -e; make; test_a() { cmp a b; rc=$?; frob $rc; }",
    reported: "set -e; make; compare() { cmp a b; rc=$?; frob $rc; }",
    rule: "errexit-preempts-check",
  },
  "a user who is missing has ended the script": {
    quiet: 'set -e; getent passwd "$u" || exit; a=$(getent passwd "$u"); [ -n "$a" ] || a=none',
    reported: 'set -e; getent group "$u" || exit; a=$(getent passwd "$u"); [ -n "$a" ] || a=none',
    rule: "errexit-preempts-check",
  },
  "a program under a timeout only sounds like a server": {
    quiet: "set -e; timeout 2m python guest-agent.py; make",
    reported: "set -e; timeout 2m tail -f log; make",
    rule: "errexit-false-failure",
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
    quiet: "set -e; kubectl get pods | wc -l; echo done",
    reported: "set -e; kubectl get pods | tee list; echo done",
    rule: "pipe-masks-status",
  },
  "a list of tags is one short write": {
    quiet: "set -o pipefail; git tag --list | grep -q v1 || exit 1",
    reported: "set -o pipefail; git log | grep -q v1 || exit 1",
    rule: "pipefail-sigpipe",
  },
  "a server's answer fits in the pipe": {
    quiet: 'set -o pipefail; out=$(curl -f "$url" 2>&1); echo "$out" | grep -q x || exit 1',
    reported: 'set -o pipefail; out=$(git log); echo "$out" | grep -q x || exit 1',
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
    reported: 'set -e; mapfile -t a < <(ssh host ./list); for h in "${a[@]}"; do ./deploy "$h"; done',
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
  "make fails when configure did": {
    quiet: "set -e; ./configure && make; make check",
    reported: "set -e; ./configure && make; echo built",
    rule: "errexit-in-and-list",
  },
  "a helper exits only when it is called wrongly": {
    quiet: 'f() { local a="$1"; [ -z "$a" ] && { echo usage >&2; exit 1; }; echo "$a"; }; x=$(f "$b"); echo "$x"',
    reported: 'f() { make >&2 || { echo failed >&2; exit 1; }; echo "$1"; }; x=$(f "$b"); echo "$x"',
    rule: "exit-in-subshell",
  },
  "an empty value is refused with :?": {
    quiet: 'f() { make >&2 || { echo failed >&2; exit 1; }; echo a; }; x=$(f); echo "${x:?}" >out',
    reported: 'f() { make >&2 || { echo failed >&2; exit 1; }; echo a; }; x=$(f); echo "$x" >out',
    rule: "exit-in-subshell",
  },
  "only the output of the loop is used": {
    quiet: 'f() { ls | while read -r a; do echo "$a"; return 0; done; return 1; }; x=$(f); echo "$x"',
    reported: 'f() { ls | while read -r a; do echo "$a"; return 0; done; return 1; }; f || echo none',
    rule: "exit-in-subshell",
  },
  "the same exit follows the subshell": {
    quiet: "make || (echo nothing && exit 0); exit 0",
    reported: "make || (echo nothing && exit 0); make install",
    rule: "exit-in-subshell",
  },
  "grep's count under a pipefail that is not known": {
    quiet: 'set -e; . "$LIB"; n=$(grep x a 2>/dev/null | wc -l); echo "$n"',
    reported: 'set -eo pipefail; n=$(grep x a 2>/dev/null | wc -l); echo "$n"',
    rule: "errexit-false-failure",
  },
  "the status is 0 either way": {
    quiet: "make; if [ $? -eq 0 ]; then exit $?; fi; exit 1",
    reported: "make; if [ $? -ne 0 ]; then exit $?; fi; make install",
    rule: "stale-status",
  },
  "a tally of statuses": {
    quiet: 'make; test "$ok" -eq 0 -a $? -eq 0; ok=$?; exit "$ok"',
    reported: 'make; test $? -eq 0; ok=$?; exit "$ok"',
    rule: "stale-status",
  },
  "a status is saved on both branches": {
    quiet: 'make; printf done && rc=$? || rc=$?; exit "$rc"',
    reported: 'make; printf done; rc=$?; exit "$rc"',
    rule: "stale-status",
  },
  "`||` stands for else": {
    quiet: '[ -n "$a" ] && { make; rm -f a; } || { echo none; }; ./publish',
    reported: "{ make; rm -f a; } || exit 1; ./publish",
    rule: "overwritten-status",
  },
  "a helper that gathers info is no logger": {
    quiet: "f() { make; get_remote_info; if [ $? -eq 22 ]; then exit 1; fi; }; f",
    reported: "f() { make; log_info built; if [ $? -eq 22 ]; then exit 1; fi; }; f",
    rule: "stale-status",
  },
  "a code that the build fills in": {
    quiet: "f() { make || return @EX_FAIL@; }; f",
    reported: "f() { make || return FAIL; }; f",
    rule: "invalid-exit-code",
  },
  "the work after a package install needs it": {
    quiet: "FROM debian\nRUN apt-get install -y libbz2-dev; docker-php-ext-install bz2",
    reported: "FROM debian\nRUN apt-get install -y libbz2-dev; apt-get purge -y gcc",
    rule: "overwritten-status",
    file: "Dockerfile",
  },
  "a download in a list serves the work after it": {
    quiet: "FROM debian\nRUN set -e; git clone $url a && make -C a; php -m | grep -q a",
    reported: "FROM debian\nRUN set -e; git clone $url a && make -C a; echo built",
    rule: "errexit-in-and-list",
    file: "Dockerfile",
  },
  "a linter's cache is cleaned first": {
    quiet: "lint:\n\t./bin/golangci-lint cache clean; ./bin/golangci-lint run",
    reported: "lint:\n\t./bin/golangci-lint run a; ./bin/golangci-lint run b",
    rule: "overwritten-status",
    file: "Makefile",
  },
  "tests that tear down are a best effort": {
    quiet: "cleanup() { go test ./down; }; cleanup; echo done",
    reported: "run() { go test ./up; }; run; echo done",
    rule: "overwritten-status",
  },
  "the download is run next": {
    quiet: 'set -e; curl -o get.py "$url"; python3 get.py',
    reported: 'set -e; curl -o tool "$url"; chmod +x tool',
    rule: "command-hides-failure",
  },
  "apt reads the downloaded list": {
    quiet: 'set -e; curl "$url" >/etc/apt/a.list',
    reported: 'set -e; curl "$url" >/etc/a.conf',
    rule: "command-hides-failure",
  },
  "a later function provides for an empty value": {
    quiet: 'set -e; export A=$(curl -f "$url"); f() { if [ -n "$A" ]; then make; fi; }; f',
    reported: 'set -e; export A=$(curl -f "$url"); f() { echo "$A" >conf; }; f',
    rule: "masked-substitution",
  },
  "`||` after a declaration stands for else": {
    quiet: 'f() { [ -f a ] && local x=$(jq .a a) || local x=none; echo "$x"; }; f',
    reported: 'f() { local x=$(jq .a a) || return; echo "$x"; }; f',
    rule: "masked-substitution",
  },
  "the check of the status also asks for an empty value": {
    quiet: 'x=$(curl -f "$u" | sed 1d); if [ $? -ne 0 ] || [ -z "$x" ]; then exit 1; fi',
    reported: 'x=$(curl -f "$u" | sed 1d); if [ $? -ne 0 ]; then exit 1; fi',
    rule: "pipe-masks-status",
  },
  "an unquoted value is one line": {
    quiet: "set -o pipefail; x=$(git log); if echo $x | grep -q a; then make; fi",
    reported: 'set -o pipefail; x=$(git log); if echo "$x" | grep -q a; then make; fi',
    rule: "pipefail-sigpipe",
  },
  "a local service gives a short answer": {
    quiet: "set -o pipefail; if curl -f localhost/up | grep -q ok; then make; fi",
    reported: 'set -o pipefail; if curl -f "$url" | grep -q ok; then make; fi',
    rule: "pipefail-sigpipe",
    because: "tiny-output",
  },
  "the status is printed for the caller": {
    quiet: 'set -e; f() { make >&2; echo $?; }; x=$(f); echo "$x"',
    reported: 'set -e; f() { make >&2; echo a; }; x=$(f); echo "$x"',
    rule: "errexit-suppressed",
  },
  "die signals the main shell": {
    quiet: 'die() { echo error >&2; kill $$; exit 1; }; f() { make >&2 || die; }; x=$(f); echo "$x"',
    reported: 'die() { echo error >&2; exit 1; }; f() { make >&2 || die; }; x=$(f); echo "$x"',
    rule: "exit-in-subshell",
  },
  "the caller of an uncalled function may have errexit on": {
    quiet: 'die() { echo "$1" >&2; exit 1; }; f() { make >&2 || die a; }; g() { x=$(f); echo "$x"; }; make',
    reported: 'die() { echo "$1" >&2; exit 1; }; f() { make >&2 || die a; }; g() { x=$(f); echo "$x"; }; g',
    rule: "exit-in-subshell",
  },
  "the exit is deep inside other helpers": {
    quiet: 'die() { echo "$1" >&2; exit 1; }; f() { make >&2 || die a; }; g() { f; echo b; }; x=$(g); echo "$x"',
    reported: 'die() { echo "$1" >&2; exit 1; }; f() { make >&2 || die a; }; x=$(f); echo "$x"',
    rule: "exit-in-subshell",
  },
  "the message says that the failure is meant not to count": {
    quiet: 'f() { make || { echo "error, but do not fail CI"; return 0; }; make install; }; f || exit 1',
    reported: 'f() { make || { echo "Error: check the info above"; return 0; }; make install; }; f || exit 1',
    rule: "failure-exits-zero",
  },
  "a script that cannot continue does not tolerate the failure": {
    quiet: 'f() { if [ ! -f a ]; then echo "Error: cannot find a, continuing"; return; fi; make; }; f || exit 1',
    reported: 'f() { if [ ! -f a ]; then echo "Error: setup cannot continue"; return; fi; make; }; f || exit 1',
    rule: "failure-exits-zero",
  },
  "the EXIT trap decides the status": {
    quiet: 'set -e; trap \'exit "$code"\' EXIT; [ -z "$a" ] && echo "changed things"',
    reported: 'set -e; trap \'rm -f a\' EXIT; [ -z "$a" ] && echo "changed things"',
    rule: "trailing-condition",
  },
  "a service kills its daemons when it is stopped": {
    quiet: "trap 'kill 0' EXIT; dstat & wait",
    reported: "trap 'kill 0' EXIT; dstat & make",
    rule: "trap-clobbers-status",
  },
  "a name reference hands the status out": {
    quiet: "f() { local -n code=$1; make; code=$?; }; f a; make",
    reported: "f() { local code; make; code=$?; }; f a; make",
    rule: "unused-status",
  },
  "errexit turns the refused return into an exit": {
    quiet: "set -e; make || return 1; make install",
    reported: "make || return 1; make install",
    rule: "invalid-exit-code",
  },
  "a careful check for an empty status": {
    quiet: 'make; rc=$?; if [ -n "$rc" ] && [ "$rc" -ne 2 ]; then exit 1; fi',
    reported: 'make; rc=$?; if [ -n "$rc" ]; then exit 1; fi',
    rule: "constant-status-test",
  },
  "a program with `info` in its name is no logger": {
    quiet: 'make; "$HOME/bin/set_info" a; rc=$?; exit "$rc"',
    reported: 'make; log_info a; rc=$?; exit "$rc"',
    rule: "stale-status",
  },
  "a long function is checked for its own sake": {
    quiet:
      "f() { echo a >>conf; echo a >>conf; echo a >>conf; echo a >>conf; echo a >>conf; echo a >>conf; echo a >>conf; echo a >>conf; echo a >>conf; return 0; }; make; f; if [ $? -ne 0 ]; then exit 1; fi",
    reported: "f() { echo a; }; make; f; if [ $? -ne 0 ]; then exit 1; fi",
    rule: "stale-status",
  },
  "no duplicates is not grep's doing": {
    quiet: 'set -eo pipefail; x=$(grep a b | uniq -d); if [ -n "$x" ]; then exit 1; fi',
    reported: 'set -eo pipefail; x=$(grep a b | uniq); if [ -n "$x" ]; then exit 1; fi',
    rule: "errexit-preempts-check",
  },
  "a negated comparison is no check for an empty value": {
    quiet: 'set -e; x=$(grep a b); if [ ! "$x" = "$y" ]; then x=none; fi',
    reported: 'set -e; x=$(grep a b); if [ ! "$x" ]; then x=none; fi',
    rule: "errexit-preempts-check",
  },
  "bats reports the failed command itself": {
    quiet: "@test a {\n  make\n  if [ $? -ne 0 ]; then echo broken; exit 1; fi\n}",
    reported: "f() {\n  make\n  if [ $? -ne 0 ]; then make clean; fi\n}\n@test a {\n  f\n}",
    rule: "errexit-preempts-check",
    file: "a.bats",
  },
  "git stages files in its own clone": {
    quiet: "set -e; git add . && git commit -m a; echo committed",
    reported: "set -e; git pull && git commit -m a; echo committed",
    rule: "errexit-in-and-list",
  },
  "a tool that was not made executable fails when it is used": {
    quiet: 'set -e; wget -O mc "$url" && chmod +x mc; echo done',
    reported: 'set -e; wget -O mc "$url" && make; echo done',
    rule: "errexit-in-and-list",
  },
  "the verdict is taken from the log": {
    quiet: "set -e; prove t | tee log; rerun_failed log",
    reported: "set -e; prove t | tee log; cat log",
    rule: "pipe-masks-status",
  },
  "a pager shows the findings": {
    quiet: "set -e; shellcheck a | less; make",
    reported: "set -e; shellcheck a | cat; make",
    rule: "pipe-masks-status",
  },
  "the last stage judges the output": {
    quiet: "f() { while read -r l; do case $l in *Error*) return 1 ;; esac; done; }; make test | f || exit 1",
    reported: 'f() { while read -r l; do echo "> $l"; done; }; make test | f || exit 1',
    rule: "pipe-masks-status",
  },
  "an unpacker rejects what a failed command leaves": {
    quiet: 'set -e; curl -f "$url" | tar xf -; make',
    reported: 'set -e; curl -f "$url" | gzip >a.gz; make',
    rule: "pipe-masks-status",
  },
  "the trap belongs to a background subshell": {
    quiet: "set -e; (trap 'rm -f a; exit 0' EXIT; sleep 9) & make",
    reported: "set -e; trap 'rm -f a; exit 0' EXIT; make",
    rule: "trap-clobbers-status",
  },
  "nothing fails after the trap is set": {
    quiet: "f() { trap 'rm -f a; exit 0' EXIT; make; }; [ -f b ] || exit 1; f",
    reported: "f() { trap 'rm -f a; exit 0' EXIT; make || exit 1; }; f",
    rule: "trap-clobbers-status",
  },
  "the folder was just made": {
    quiet: 'mkdir -p "$1"; cd "$1"; rm -rf ./*',
    reported: 'mkdir -p "$2"; cd "$1"; rm -rf ./*',
    rule: "unchecked-cd",
  },
  "chown of a named path does no harm elsewhere": {
    quiet: 'cd "$1"; chown -R a tool',
    reported: 'cd "$1"; chown -R a .',
    rule: "unchecked-cd",
  },
  "a counted read of a device ends by itself": {
    quiet: "set -eo pipefail; od -An -N8 /dev/urandom | head -c 9",
    reported: "set -eo pipefail; od -An /dev/urandom | head -c 9",
    rule: "pipefail-sigpipe",
  },
  "grep may find nothing in a download": {
    quiet: 'set -eo pipefail; export A=$(curl -f "$u" | grep a); make',
    reported: 'set -eo pipefail; export A=$(curl -f "$u" | sort); make',
    rule: "masked-substitution",
  },
  "the root of the work tree": {
    quiet: "set -e; export A=$(git rev-parse --show-toplevel); make",
    reported: "set -e; export A=$(git describe); make",
    rule: "masked-substitution",
  },
  "the status is only logged": {
    quiet: 'set -e; make; step_done "built ($?)"',
    reported: "set -e; make; step_done $?",
    rule: "errexit-preempts-check",
  },
  "sed is always installed": {
    quiet: 'set -e; a=$(which sed); if [ -z "$a" ]; then echo none; fi',
    reported: 'set -e; a=$(which gsed); if [ -z "$a" ]; then echo none; fi',
    rule: "errexit-preempts-check",
  },
  "the ERR handler is also called by name": {
    quiet: "set -e; logs() { tar cf a b; }; trap logs ERR; logs",
    reported: "set -e; logs() { tar cf a b; }; trap note ERR; logs",
    rule: "err-trap-not-inherited",
  },
  "a local service is asked for its state": {
    quiet: "set -e; curl localhost:8080/a >a",
    reported: 'set -e; curl "$url" >a',
    rule: "command-hides-failure",
  },
  "files are shredded as a best effort": {
    quiet: "set -e; find . -exec shred -u {} \\;",
    reported: "set -e; find . -exec gpg --verify {} \\;",
    rule: "command-hides-failure",
  },
  "not finding a job is no error": {
    quiet: 'f() { if [ -z "$1" ]; then echo "job not found"; return; fi; }; f "$a" || exit 1',
    reported: 'f() { if [ -z "$1" ]; then echo "Error: no job"; return; fi; }; f "$a" || exit 1',
    rule: "failure-exits-zero",
  },
  "the user acknowledges the error": {
    quiet: 'f() { make || { echo "Error: no build"; read -r key; return 0; }; make install; }; f || exit 1',
    reported: 'f() { make || { echo "Error: no build"; return 0; }; make install; }; f || exit 1',
    rule: "failure-exits-zero",
  },
  "a cleanup waives its whole chain": {
    quiet: "set -e; cleanup() { git fetch && git pull && rm b || true; }; cleanup",
    reported: "set -e; start() { git fetch && git pull && rm b || true; }; start",
    rule: "and-or-as-if",
  },
  "processors are counted": {
    quiet: 'n=$(grep -c ^processor /proc/cpuinfo || echo 1); echo "$n"',
    reported: 'n=$(grep -c ^error log || echo 1); echo "$n"',
    rule: "doubled-fallback",
  },
  "a builtin is probed": {
    quiet: 'which a; builtin printf "" 2>/dev/null; if [ $? -eq 0 ]; then make; fi',
    reported: "which a; printf done; if [ $? -eq 0 ]; then make; fi",
    rule: "stale-status",
  },
  "a default stands in for the lost value": {
    quiet: 'a=$(curl -f "$url" || exit 1); echo "${a:-none}" >conf',
    reported: 'a=$(curl -f "$url" || exit 1); echo "$a" >conf',
    rule: "exit-in-subshell",
  },
  "a test asserts on the service that it starts": {
    quiet: "set -e; docker start a && docker start b; make",
    reported: "set -e; docker build a && docker push a; make",
    rule: "errexit-in-and-list",
    file: "tests/cluster.sh",
  },
  "the script lies deep in a folder of tests": {
    quiet: "set -e; make; expect_status 0 $?",
    reported: "set -e; make; expect_status 0 $?",
    rule: "errexit-preempts-check",
    file: "test/disk/hotplug/attach.sh",
    reportedFile: "tools/disk/hotplug/attach.sh",
  },
  "the saved status is only returned": {
    quiet: "set -e; make; rc=$?; [ $rc -ne 0 ] && exit $rc; echo built",
    reported: "set -e; make; rc=$?; [ $rc -ne 0 ] && make clean; echo built",
    rule: "errexit-preempts-check",
  },
  "the status saved in a branch is only returned": {
    quiet: "set -e; if [ -f a ]; then make; rc=$?; else rc=0; fi; exit $rc",
    reported: "set -e; if [ -f a ]; then make; rc=$?; else rc=0; fi; rm -f a; exit $rc",
    rule: "errexit-preempts-check",
  },
  "the next recipe line runs the download": {
    quiet: "tool:\n\tcurl -sLo tool $(URL)\n\tchmod +x tool\n\t./tool -v",
    reported: "tool:\n\tcurl -sLo tool $(URL)\n\tchmod +x tool",
    rule: "command-hides-failure",
    file: "Makefile",
  },
  "the next RUN unpacks the download": {
    quiet: "FROM debian\nRUN curl -fo a.zip $URL; echo got\nRUN unzip a.zip",
    reported: "FROM debian\nRUN curl -fo a.zip $URL; echo got\nRUN ls",
    rule: "overwritten-status",
    file: "Dockerfile",
  },
  "diagnostics come before a failing exit": {
    quiet: "set -e; if [ -f core ]; then pytest | tee report; exit 1; fi",
    reported: "set -e; if [ -f core ]; then pytest | tee report; exit 0; fi",
    rule: "pipe-masks-status",
  },
  "the log is judged after the loop": {
    quiet: 'set -e; for f in *; do ./lint "$f" | tee -a log; done; if grep -q E log; then exit 1; fi',
    reported: 'set -e; for f in *; do ./lint "$f" | tee -a log; done; echo linted',
    rule: "pipe-masks-status",
  },
  "sort compares two versions": {
    quiet: "if ! ./version | sort -CV; then exit 1; fi",
    reported: "if ! ./version | sort -V; then exit 1; fi",
    rule: "pipe-masks-status",
  },
  "the fallback is the same empty value": {
    quiet: 'v=$(grep v= file | head -1 || echo ""); echo "$v"',
    reported: 'v=$(grep v= file | head -1 || echo none); echo "$v"',
    rule: "pipe-masks-status",
  },
  "a pipe into exit 0 hides the failure as meant": {
    quiet: 'set -e; kill "$pid" | exit 0; make',
    reported: 'set -e; kill "$pid" | exit 1; make',
    rule: "pipe-masks-status",
  },
  "nothing takes the status of a development server": {
    quiet: '{"scripts":{"start:dev":"node app.js | tee log"}}',
    reported: '{"scripts":{"build":"node app.js | tee log"}}',
    rule: "pipe-masks-status",
    file: "package.json",
  },
  "a while loop ends through its break": {
    quiet: "set -e; f() { while [ -s a ]; do make; [ -f b ] && break; done; }; f",
    reported: "set -e; f() { while [ -s a ]; do make; [ -f b ] && rm b; done; }; f",
    rule: "trailing-condition",
  },
  "the next command chokes on the empty value": {
    quiet: 'set -e; export V=$(curl -f "$url"); wget "$url/$V"',
    reported: 'set -e; export V=$(curl -f "$url"); echo "$V" >version',
    rule: "masked-substitution",
  },
  "the file never calls the function": {
    quiet: 'set -e; f() { local v=$(curl -f "$url"); echo "$v"; }',
    reported: 'set -e; f() { local v=$(curl -f "$url"); echo "$v"; }; f',
    rule: "masked-substitution",
  },
  "the folder was just cloned": {
    quiet: 'git clone "$host/tool.git"; cd tool; rm -rf build',
    reported: 'git clone "$host/tool.git"; cd tool; rm -rf ./*',
    rule: "unchecked-cd",
  },
  "the negated command's output is the assertion": {
    quiet: "set -e; ! grep x log >found; diff found expected",
    reported: "set -e; ! grep x log; diff found expected",
    rule: "errexit-negation",
  },
  "echo always gives a line to count": {
    quiet: 'n=$(echo "$1" | grep -c "^" || echo 0)',
    reported: 'n=$(echo "$1" | grep -c x || echo 0)',
    rule: "doubled-fallback",
  },
  "what is deleted may be gone": {
    quiet: "purge:\n\tfor a in x y; do kubectl delete $$a; done",
    reported: "purge:\n\tfor a in x y; do kubectl apply -f $$a; done",
    rule: "overwritten-status",
    file: "Makefile",
  },
  "a failed install leaves no useradd": {
    quiet: "FROM fedora\nRUN dnf install -y shadow && getent passwd a || useradd a && echo ok",
    reported: "FROM fedora\nRUN dnf install -y shadow && getent passwd a || ./add a && echo ok",
    rule: "and-or-as-if",
    file: "Dockerfile",
  },
  "a failed unpacking is soon missed": {
    quiet: "set -e; unzip a.zip && ./setup || true && echo ok",
    reported: "set -e; make && ./setup || true && echo ok",
    rule: "and-or-as-if",
  },
  "the handler says that it proceeds": {
    quiet: 'make || echo "Failed to build, proceeding anyway"',
    reported: 'make || echo "Failed to build"',
    rule: "failure-exits-zero",
  },
  "a message about error rates is no error": {
    quiet: 'if [ -f a ]; then echo "Error rates ready."; exit; fi; make',
    reported: 'if [ -f a ]; then echo "Error: not ready."; exit; fi; make',
    rule: "failure-exits-zero",
  },
  "a test by itself hands its status to a checker": {
    quiet: 'check() { [ "$1" = 0 ] || exit 1; }; pgrep make; [ "$?" -ne 0 ]; check "$?"',
    reported: 'make; if [ "$?" -ne 0 ]; then exit "$?"; fi',
    rule: "stale-status",
  },
  "a helper's caller is not in the file": {
    quiet: "make; g() { [ -d a ]; rm -r a; }; f() { g; }",
    reported: "make; g() { [ -d a ]; rm -r a; }; f() { g; }; f",
    rule: "discarded-test",
  },
  "the step's last call needs the same server": {
    quiet: "up:\n\tkubectl apply -f a.yml; kubectl patch a",
    reported: "up:\n\tkubectl apply -f a.yml; echo applied",
    rule: "overwritten-status",
    file: "Makefile",
  },
  "the check for an empty value only exits": {
    quiet: 'set -e; v=$(grep v file); if [ -z "$v" ]; then exit 1; fi; echo "$v"',
    reported: 'set -e; v=$(grep v file); if [ -z "$v" ]; then v=1; fi; echo "$v"',
    rule: "errexit-preempts-check",
  },
  "the folder has been looked for": {
    quiet: '[ -d "$1" ] || exit 1; cd "$1"; rm -rf ./*',
    reported: '[ -n "$1" ] || exit 1; cd "$1"; rm -rf ./*',
    rule: "unchecked-cd",
  },
  "a fixed folder of the image": {
    quiet: "cd /work; rm -rf build",
    reported: 'cd "$work"; rm -rf ./*',
    rule: "unchecked-cd",
  },
  "the output is compared with a reference": {
    quiet: "set -e; ./parse a | sort >got; diff want got",
    reported: "set -e; ./parse a | sort >got; echo parsed",
    rule: "pipe-masks-status",
  },
  "the next recipe line compares the output": {
    quiet: "check:\n\t./parse a | sed s/a/b/ >got\n\tdiff want got",
    reported: "check:\n\t./parse a | sed s/a/b/ >got\n\tcp got want",
    rule: "pipe-masks-status",
    file: "Makefile",
  },
  "the same program reads its output back": {
    quiet: "set -e; ./piv generate | tee a.pub; ./piv import <a.pub",
    reported: "set -e; ./piv generate | tee a.pub; scp a.pub host:",
    rule: "pipe-masks-status",
  },
  "the next step runs what was installed": {
    quiet: "FROM debian\nRUN curl -sSf https://get.k0s.sh | sh\nRUN k0s version",
    reported: "FROM debian\nRUN curl -sSf https://get.k0s.sh | sh\nRUN ls",
    rule: "pipe-masks-status",
    file: "Dockerfile",
  },
  "the build is installed next": {
    quiet: "set -e; autoreconf -i && ./configure && make; make install",
    reported: "set -e; autoreconf -i && ./configure && make; echo built",
    rule: "errexit-in-and-list",
  },
  "one package's state is a short answer": {
    quiet: "set -o pipefail; dpkg-query -W -f=x curl | grep -q ok || exit 1",
    reported: "set -o pipefail; dpkg-query -W | grep -q curl || exit 1",
    rule: "pipefail-sigpipe",
    because: "tiny-output",
  },
  "the next recipe line checks the download's sum": {
    quiet: "a:\n\tcurl -sL $(URL) >a\n\tsha512sum -c sums",
    reported: "a:\n\tcurl -sL $(URL) >a\n\tchmod +x a",
    rule: "command-hides-failure",
    file: "Makefile",
  },
  "an image's script knows its own sh": {
    quiet: "#!/bin/sh\nset -eo pipefail\nmake",
    reported: "#!/bin/sh\nset -eo pipefail\nmake",
    rule: "ineffective-option",
    file: "images/db/backup.sh",
    reportedFile: "tools/backup.sh",
  },
  "the ERR trap may return": {
    quiet: "h() { [[ $- = *e* ]] || return 0; exit 1; }; trap h ERR; n=0; ((n++)); make",
    reported: "h() { exit 1; }; trap h ERR; n=0; ((n++)); make",
    rule: "errexit-false-failure",
  },
  "a cluster has nodes": {
    quiet: 'set -e; n=$(kubectl get nodes | grep -c Ready); echo "$n"',
    reported: 'set -e; n=$(kubectl get nodes | grep -c Ready); if [ "$n" -eq 0 ]; then echo none; fi',
    rule: "errexit-preempts-check",
  },
  "a logger exits only for errors": {
    quiet: 'log() { echo "$2"; [ "$1" = ERROR ] && exit 1; }; log INFO a; [ -f a ] || log ERROR b',
    reported: 'log() { echo "$2"; [ "$1" = ERROR ] && exit 1; }; log INFO a',
    rule: "trailing-condition",
  },
  "a program reads the exported status": {
    quiet: 'for a in x y; do make "$a"; export err=$?; ./check; done; exit "$err"',
    reported: 'for a in x y; do make "$a"; err=$?; ./check; done; exit "$err"',
    rule: "unused-status",
  },
  "the script exits right after the flag": {
    quiet: "if ! make; then FAILED=1; exit 2; fi",
    reported: "if ! make; then FAILED=1; fi",
    rule: "unused-status",
  },
  "sync has a status of its own": {
    quiet: "make; a=$?; if [ $a -eq 0 ]; then sync -f out; b=$?; exit $b; fi; exit 1",
    reported: "make; sync; exit $?",
    rule: "stale-status",
  },
  "a return only ends the captured output": {
    quiet: 'f() { r=$(ls | while read -r a; do echo "$a"; return; done); echo "$r"; }; f',
    reported: 'f() { ls | while read -r a; do echo "$a"; return; done; echo none; }; f',
    rule: "exit-in-subshell",
  },
  "a later trap replaces the one that kills": {
    quiet: "set -e; trap 'kill $(jobs -p); exit 0' EXIT; trap 'rm -f a' EXIT; make",
    reported: "set -e; trap 'kill $(jobs -p); exit 0' EXIT; make",
    rule: "trap-clobbers-status",
  },
  "a summary counts the failures": {
    quiet: 'f() { if [ "$bad" -gt 0 ]; then return 1; else echo "Failed: $failed"; return 0; fi; }; f || exit',
    reported: 'f() { if [ "$bad" -gt 0 ]; then return 1; else echo "Failed: $reason"; return 0; fi; }; f || exit',
    rule: "failure-exits-zero",
  },
  "a status is only the default of an argument": {
    quiet: 'quit() { rc=${1:-$?}; exit "$rc"; }; make; echo done; quit 3',
    reported: 'quit() { rc=$?; exit "$rc"; }; make; echo done; quit 3',
    rule: "stale-status",
  },
  "a helper reads the status in each iteration": {
    quiet: 'check() { [ "$rc" = 0 ] || echo "$rc"; }; for a in x y; do make "$a"; rc=$?; check; done; exit "$rc"',
    reported: 'check() { date; }; for a in x y; do make "$a"; rc=$?; check; done; exit "$rc"',
    rule: "unused-status",
  },
  "the caller of a piped loop is not in the file": {
    quiet: 'make; f() { ls | while read -r a; do make "$a" || exit 1; done; echo ok; }',
    reported: 'make; f() { ls | while read -r a; do make "$a" || exit 1; done; echo ok; }; f',
    rule: "exit-in-subshell",
  },
  "the next recipe line needs no option": {
    quiet: "all:\n\tset -e\n\tcc a.c",
    reported: "all:\n\tset -e\n\techo a; cc a.c",
    rule: "ineffective-option",
    file: "Makefile",
  },
};

/** False alarms whose mechanism holds, and that no signal tells from a mistake. Their whole kind is only `possible`. */
const DOUBTFUL: Record<string, [rule: string, code: string]> = {
  "the folder of a file": ["unchecked-cd", 'dir=$(cd "$(dirname "$file")"; pwd); echo "$dir"'],
  "the parent of a folder": ["unchecked-cd", 'up=$(cd "$dir/.."; pwd); echo "$up"'],
  "a getter fails when there is no value": ["masked-substitution", "set -e; export A=$(/opt/get_attribute a); make"],
  "an error printer returns 0 for its callers": [
    "failure-exits-zero",
    'error() { if [ "$1" ]; then echo "Error: $1"; return 0; fi; }; f() { error a && return 1; }; f',
  ],
  "most shells behind `sh` keep errexit in a substitution": [
    "unchecked-cd",
    '#!/bin/sh\nset -e; a=$(cd "$1"; pwd); echo "$a"',
  ],
  "a standard folder in the home": ["unchecked-cd", "cd ~/.local/share; rm -rf tool"],
};

/** Idioms whose quiet text is still reported by default. One that is cured must leave this list. */
const NOT_YET_QUIET = new Set([
  "a linter's JSON is read because it fails",
  "a test asserts what its set-up has made",
  "a runner reports the results of its tests",
  "only the output of the loop is used",
  "a service kills its daemons when it is stopped",
  "no duplicates is not grep's doing",
  "bats reports the failed command itself",
  "a tool that was not made executable fails when it is used",
  "the verdict is taken from the log",
  "the status is only logged",
  "a default stands in for the lost value",
  "the script lies deep in a folder of tests",
  "the saved status is only returned",
  "the status saved in a branch is only returned",
  "a failed install leaves no useradd",
  "the step's last call needs the same server",
  "the same program reads its output back",
  "a summary counts the failures",
  "the next recipe line needs no option",
]);

function lint(code: string, file: string | undefined, setting?: Setting) {
  return messagesOf(`${file ? "" : shebangFor(code)}${code}\n`, { ...setting, file });
}

async function rulesIn(code: string, file?: string, setting?: Setting) {
  return (await lint(code, file, setting)).map(({ ruleId }) => ruleId);
}

test.each(Object.entries(IDIOMS))("%s", async (name, { quiet, reported, rule, file, reportedFile, because }) => {
  if (NOT_YET_QUIET.has(name)) expect(await rulesIn(quiet, file), "listed in NOT_YET_QUIET").not.toEqual([]);
  else expect(await rulesIn(quiet, file)).toEqual([]);
  expect(await rulesIn(reported, reportedFile ?? file, because ? alone(rule) : undefined)).toEqual([rule]);
  if (!because) return;
  const signalsOf = async (code: string) =>
    (await lint(code, file, alone(rule))).flatMap(({ reasons = [] }) => reasons.map(({ signal }) => signal));
  expect(await signalsOf(quiet)).toContain(because);
  expect(await signalsOf(reported)).not.toContain(because);
});

test.each(Object.entries(DOUBTFUL))("only under strict: %s", async (_, [rule, code]) => {
  expect(await rulesIn(code)).toEqual([]);
  expect(await rulesIn(code, undefined, wide())).toEqual([rule]);
});

test("the command that replaces a status is the one of its own branch", async () => {
  const [found] = await lint("if [ -f a ]; then echo fine; else make test; sleep 1; fi", undefined);
  expect(found!.message).toContain("that of `sleep");
});

test("a Makefile that starts with a shebang is still a Makefile", async () => {
  const makefile = "#!/usr/bin/env bash\nifeq ($(A),b)\nendif\nall:\n\tpytest | tee log";
  expect(await rulesIn(makefile, "Makefile")).toEqual(["pipe-masks-status"]);
});

test("a `;` is not added unasked after a here-document in a substitution", async () => {
  const check = "make || echo failed; exit 1";
  const fixFor = async (start: string) => {
    const messages = await messagesOf(`#!/bin/bash\nset -e; shopt -s inherit_errexit\nx=$(${start}\n:; ${check}\n)\n`);
    return messages.map(({ fix }) => fix !== undefined);
  };
  expect(await fixFor("cat a")).toEqual([true]);
  expect(await fixFor("cat <<E\na\nE")).toEqual([false]);
});

test("a helper that exits in many substitutions is one finding", async () => {
  const calls = Array.from({ length: 9 }, (_, at) => `v${at}=$(get a)\n`).join("");
  const messages = await lint(`get() { curl -f "$1" || exit 1; }\n${calls}make`, undefined);
  expect(messages.map(({ ruleId, line }) => [ruleId, line])).toEqual([["exit-in-subshell", 3]]);
});
