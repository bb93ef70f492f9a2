import { ruleTable } from "./table.js";

ruleTable("errexit-in-and-list", {
  valid: [
    "make && make install; echo done",
    "set -e; [ -d src ] && make; echo done",
    "set -e; grep -q x conf && make; echo done",
    "set -e; command -v make && make; echo done",
    "set -e; make && make install || exit 1; echo done",
    "set -e; make && make install || true; echo done",
    "set -e; make && make install",
    "set -e; f() { make && make install; }; f; echo done",
    "set -e; (make && make install); echo done",
    'set -e; out=$(make && make install); echo "$out"',
    "set -e; if make && make install; then echo done; fi",
    'set -e; make && ok=1; echo "$ok"',
    "set -e; for n in 1 2 3; do make && break; sleep 1; done; echo done",
    "set -e; make && exit 0; make fallback",
    'set -e; make && true; rc=$?; exit "$rc"',
    'set -e; make && make install; rc=$?; exit "$rc"',
    'set -e; ./convert bad && echo "error: should have failed" && exit 1; echo done',
    'set -e; die() { echo "$*"; exit 1; }; ./convert bad && die accepted; echo done',
    "set -e; set +e; make && make install; echo done",
    'set -e; make && make install & wait "$!"',
    "set -e; ssh host test -f x && ./deploy; echo done",
    "set -e; python3 -c 'import x' && python3 run.py; echo done",
    "set -e; tmux has-session && tmux attach; echo done",
    'set -e; for n in 1 2 3; do curl -f "$url" && echo ok && break; done',
  ],
  invalid: {
    ignored: [
      { code: "set -e\n«make && make install»\necho done", fix: "set -e\nmake\nmake install\necho done" },
      {
        code: "set -e; «./configure && make && make install»; echo done",
        fix: "set -e; ./configure; make; make install; echo done",
      },
      { code: "#!/bin/sh -e\n«make && make install»\necho done", fix: "#!/bin/sh -e\nmake\nmake install\necho done" },
      {
        code: "set -o errexit; «sudo apt-get update && sudo apt-get install -y jq»; echo done",
        fix: "set -o errexit; sudo apt-get update; sudo apt-get install -y jq; echo done",
      },
      {
        code: "set -e; «CC=gcc timeout 9 make >log && cp app out»; echo done",
        fix: "set -e; CC=gcc timeout 9 make >log; cp app out; echo done",
      },
      { code: "set -e; «time make && make install»; echo done", fix: "set -e; time make; make install; echo done" },
      { code: "set -e\n«make \\\n  && make install»\necho done", fix: "set -e\nmake\nmake install\necho done" },
      { code: "set -e\n«make &&\n  make install»\necho done", fix: "set -e\nmake\nmake install\necho done" },
      {
        code: "set -e\n«make && # now install\n  make install»\necho done",
        suggestions: ["set -e\nmake && # now install\n  make install || exit\necho done"],
      },
      { code: "set -e; «make && echo built»; echo done", suggestions: ["set -e; make; echo built; echo done"] },
      { code: "set -e; «cd src && make && cd ..»; echo done", fix: "set -e; cd src; make; cd ..; echo done" },
      {
        code: 'set -e; «out=$(make) && echo "$out"»; echo done',
        suggestions: ['set -e; out=$(make); echo "$out"; echo done'],
      },
      {
        code: "set -e; «make && { make check; make install; }»; echo done",
        fix: "set -e; make; { make check; make install; }; echo done",
      },
      { code: "set -e; { «make && make install»; }; echo done", fix: "set -e; { make; make install; }; echo done" },
      {
        code: "set -e\nif [ -d src ]; then\n  «make && make install»\nfi\necho done",
        fix: "set -e\nif [ -d src ]; then\n  make\n  make install\nfi\necho done",
      },
      {
        code: "set -e; case $1 in a) «make && make install» ;; esac; echo done",
        fix: "set -e; case $1 in a) make; make install ;; esac; echo done",
      },
      {
        code: 'set -e; for d in a b; do «make "$d" && make install»; done',
        fix: 'set -e; for d in a b; do make "$d"; make install; done',
      },
      {
        code: "set -e; f() { «make && make install»; echo done; }; f",
        fix: "set -e; f() { make; make install; echo done; }; f",
      },
      {
        code: "set -e; f() { «make && make install»; echo done; }; f; f || true",
        suggestions: ["set -e; f() { make && make install || return; echo done; }; f; f || true"],
      },
      {
        code: "set -e; «psql <<EOF && make»\nselect 1;\nEOF\necho done",
        suggestions: ["set -e; psql <<EOF && make || exit\nselect 1;\nEOF\necho done"],
      },
      {
        code: 'set -e; retry() { "$@" || "$@"; }; «retry make && make install»; echo done',
        fix: 'set -e; retry() { "$@" || "$@"; }; retry make; make install; echo done',
      },
      {
        code: ". ./lib.sh; «make && make install»; echo done",
        files: { "lib.sh": "set -e" },
        suggestions: [". ./lib.sh; make && make install || exit; echo done"],
      },
      { code: "sh -ec '«make && make install»; echo done'", fix: "sh -ec 'make; make install; echo done'" },
      {
        code: "#!/bin/zsh\nsetopt errexit; «make && make install»; echo done",
        fix: "#!/bin/zsh\nsetopt errexit; make; make install; echo done",
      },
      {
        code: '@test "builds" {\n  «make && make install»\n  [ -x app ]\n}',
        file: "main.bats",
        fix: '@test "builds" {\n  make\n  make install\n  [ -x app ]\n}',
      },
      { code: "set -e; «cd src && make»; echo done", fix: "set -e; cd src; make; echo done" },
      { code: "set -e; «mkdir out && make»; echo done", suggestions: ["set -e; mkdir out; make; echo done"] },
      {
        code: "set -e; «curl -fs localhost && echo up»; echo done",
        suggestions: ["set -e; curl -fs localhost; echo up; echo done"],
      },
      "set -e; «make && [ -f x ] && echo y»; echo done",
    ],
  },
});
