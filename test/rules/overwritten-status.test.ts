import { ruleTable } from "./table.js";

ruleTable("overwritten-status", {
  valid: [
    "f() { make; echo built; }; f; echo done",
    "f() { echo building; make; }; f || exit 1",
    "f() { make || return; echo built; }; f || exit 1",
    'f() { make; rc=$?; rm -f tmp; return "$rc"; }; f || exit 1',
    "f() { make || true; echo built; }; f || exit 1",
    "f() { make; true; }; f || exit 1",
    "f() { make; return 0; }; f || exit 1",
    "f() { rm -f tmp; echo cleaned; }; f || exit 1",
    "f() { docker stop web; echo stopped; }; f || exit 1",
    "f() { make 2>/dev/null; echo built; }; f || exit 1",
    "f() { make; [ -f out ]; }; f || exit 1",
    "set -e; f() { make; echo built; }; f",
    "make; echo built",
    'for d in a b; do make "$d"; done; echo done',
    'for d in a b; do make "$d" || exit; done || exit 1',
    'rc=0; for d in a b; do pytest "$d" || rc=1; done; exit "$rc"',
    'set -e; for d in a b; do pytest "$d"; done',
    { code: "all:\n\t./compile && echo built", file: "Makefile" },
    { code: "all:\n\t-./compile; echo built", file: "Makefile" },
    { code: "all:\n\trm -f tmp; ./compile", file: "Makefile" },
    { code: "FROM debian\nRUN set -e; make; make install", file: "Dockerfile" },
    "make; ./publish",
  ],
  invalid: {
    tail: [
      { code: "f() { «make»; echo built; }; f || exit 1", fix: "f() { make || return; echo built; }; f || exit 1" },
      {
        code: "f() {\n  «sudo A=1 make >log»\n  echo built\n}\nif ! f; then exit 1; fi",
        fix: "f() {\n  sudo A=1 make >log || return\n  echo built\n}\nif ! f; then exit 1; fi",
      },
      "f() { «make»; rm -f tmp; }; f; if [ $? -ne 0 ]; then exit 1; fi",
      "f() { cd src || return; «make»; cd -; }; f || exit 1",
      "f() { pushd src || return; «make»; popd; }; f && echo ok",
      {
        code: 'log() { echo "$*"; }; f() { «make»; log built; }; f || exit 1',
        fix: 'log() { echo "$*"; }; f() { make || return; log built; }; f || exit 1',
      },
      'run() { set -x; «"$@"»; set +x; }; run make',
      { code: "«pytest»; echo finished", suggestions: ["pytest || exit; echo finished"] },
      "«npm test»; rm -rf tmp",
      { code: "(«make»; echo built) || exit 1", fix: "(make || exit; echo built) || exit 1" },
      "{ «make»; echo built; } || exit 1",
      { code: "sh -c '«make»; echo built' || exit 1", fix: "sh -c 'make || exit; echo built' || exit 1" },
      {
        code: "#!/bin/sh\nf() { «make»; echo built; }; f || exit 1",
        fix: "#!/bin/sh\nf() { make || return; echo built; }; f || exit 1",
      },
      { code: "«make»; echo built", preset: "strict", suggestions: ["make || exit; echo built"] },
    ],
    loop: [
      {
        code: 'for d in a b; do «make "$d"»; done || exit 1',
        suggestions: ['for d in a b; do make "$d" || exit; done || exit 1'],
      },
      { code: 'for d in a b; do «pytest "$d"»; done', suggestions: ['for d in a b; do pytest "$d" || exit; done'] },
      {
        code: 'f() { for d in a b; do «make "$d"»; done; }; f || exit 1',
        suggestions: ['f() { for d in a b; do make "$d" || return; done; }; f || exit 1'],
      },
      {
        code: 'while read -r d; do «make "$d"»; done <list; exit $?',
        suggestions: ['while read -r d; do make "$d" || exit; done <list; exit $?'],
      },
      {
        code: 'for ((n = 0; n < 3; n++)); do «./check "$n"»; done',
        suggestions: ['for ((n = 0; n < 3; n++)); do ./check "$n" || exit; done'],
      },
      {
        code: "all:\n\tfor d in a b; do «$(MAKE) -C $$d»; done",
        file: "Makefile",
        suggestions: ["all:\n\tfor d in a b; do $(MAKE) -C $$d || exit; done"],
      },
      {
        code: 'for d in a b; do «make "$d"»; done',
        preset: "strict",
        suggestions: ['for d in a b; do make "$d" || exit; done'],
      },
    ],
    sequence: [
      { code: "all:\n\t«./compile»; echo built", file: "Makefile", fix: "all:\n\t./compile || exit; echo built" },
      {
        code: "all:\n\t«./compile»; rm -f tmp",
        file: "Makefile",
        suggestions: ["all:\n\t./compile || exit; rm -f tmp"],
      },
      {
        code: "FROM debian\nRUN «./configure»; make",
        file: "Dockerfile",
        fix: "FROM debian\nRUN ./configure || exit; make",
      },
      {
        code: '{ "scripts": { "test": "«jest»; echo done" } }',
        file: "package.json",
        fix: '{ "scripts": { "test": "jest || exit; echo done" } }',
      },
      { code: "«npm test»; ./publish", suggestions: ["npm test || exit; ./publish"] },
      { code: "«make check»; make install", suggestions: ["make check || exit; make install"] },
    ],
  },
});
