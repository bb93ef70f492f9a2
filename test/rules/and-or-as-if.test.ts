import { ruleTable } from "./table.js";

ruleTable("and-or-as-if", {
  valid: [
    'set -e; [ -f a ] && make || echo "the build failed, skipping"',
    "if [ -f a ]; then make a; else make b; fi",
    "[ -f a ] && make || exit 1",
    "[ -f a ] && make || { echo failed; exit 1; }",
    'die() { echo "$*"; exit 1; }; [ -f a ] && make || die failed',
    "[ -f a ] && echo yes || echo no",
    "[ -f a ] && x=1 || x=2",
    "[ -f a ] && x=1 || make",
    "[ -f a ] && [ -f b ] || make",
    "make && make install || ./rollback",
    "set -e; make docs && cp -r html out || true",
    "set -e; ./configure && make && { strip app || true; }",
    "./configure && make && strip app || true; echo done",
  ],
  invalid: {
    excused: [
      {
        code: 'set -e; «command -v pylint && pylint app || echo "pylint not found"»; make',
        suggestions: ['set -e; if command -v pylint; then pylint app; else echo "pylint not found"; fi; make'],
      },
    ],
    ternary: [
      { code: "«[ -f a ] && make a || make b»", suggestions: ["if [ -f a ]; then make a; else make b; fi"] },
      {
        code: "«[[ $1 == up ]] && docker start web || ./stop web»; echo done",
        suggestions: ["if [[ $1 == up ]]; then docker start web; else ./stop web; fi; echo done"],
      },
      {
        code: "«test -f a && sudo make a || sudo make b»",
        suggestions: ["if test -f a; then sudo make a; else sudo make b; fi"],
      },
      {
        code: '«(($# > 0)) && A=1 make "$1" >log || make all >log»',
        suggestions: ['if (($# > 0)); then A=1 make "$1" >log; else make all >log; fi'],
      },
      {
        code: "«grep -q x conf && make a || make b»",
        suggestions: ["if grep -q x conf; then make a; else make b; fi"],
      },
      {
        code: "«[ -f a ] \\\n  && make a \\\n  || make b»",
        suggestions: ["if [ -f a ]; then make a; else make b; fi"],
      },
      "«[ -f a ] && # first\n  make a || make b»",
      {
        code: "«[ -f a ] && { make a; } || { make b; }»",
        suggestions: ["if [ -f a ]; then { make a; }; else { make b; }; fi"],
      },
      {
        code: "«[ -f a ] && out=$(make a) || out=$(make b)»",
        suggestions: ["if [ -f a ]; then out=$(make a); else out=$(make b); fi"],
      },
      { code: "«! [ -f a ] && make a || make b»", suggestions: ["if ! [ -f a ]; then make a; else make b; fi"] },
      {
        code: "«[ -f a ] && [ -f b ] && make a || make b»",
        suggestions: ["if [ -f a ] && [ -f b ]; then make a; else make b; fi"],
      },
      {
        code: "up() { make a; }; down() { make b; }; «[ -f a ] && up || down»",
        suggestions: ["up() { make a; }; down() { make b; }; if [ -f a ]; then up; else down; fi"],
      },
      {
        code: "case $1 in a) «[ -f a ] && make a || make b» ;; esac",
        suggestions: ["case $1 in a) if [ -f a ]; then make a; else make b; fi ;; esac"],
      },
      {
        code: "#!/bin/sh\nset -e; «[ -f a ] && make a || make b»; echo done",
        suggestions: ["#!/bin/sh\nset -e; if [ -f a ]; then make a; else make b; fi; echo done"],
      },
      {
        code: "sh -c '«[ -f a ] && make a || make b»'",
        suggestions: ["sh -c 'if [ -f a ]; then make a; else make b; fi'"],
      },
    ],
    broadWaiver: [
      {
        code: "set -e; ./configure && make && «strip app || true»",
        suggestions: ["set -e; ./configure && make && { strip app || true; }"],
      },
      { code: "./configure && make && «rm tmp || :»", suggestions: ["./configure && make && { rm tmp || :; }"] },
      {
        code: "make && «rm tmp || true» && make install",
        suggestions: ["make && { rm tmp || true; } && make install"],
      },
      {
        code: "FROM debian\nRUN apt-get update && \\\n    «useradd app || true» && \\\n    make",
        file: "Dockerfile",
        suggestions: ["FROM debian\nRUN apt-get update && \\\n    { useradd app || true; } && \\\n    make"],
      },
    ],
    guardWaiver: [
      {
        code: "set -e; [ -f a ] && «make || true»; echo done",
        suggestions: ["set -e; if [ -f a ]; then make; fi; echo done"],
      },
    ],
    ungrouped: [
      {
        code: "make && «[ -f data ] || ./fetch» && ./publish",
        suggestions: ["make && { [ -f data ] || ./fetch; } && ./publish"],
      },
    ],
  },
});
