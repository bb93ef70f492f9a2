import { ruleTable } from "./table.js";

ruleTable("overwritten-status", {
  valid: [
    'set -e; set +e; pytest; rc=$?; set -e; exit "$rc"',
    "f() { make; echo built; }; f; echo done",
    "f() { echo building; make; }; f || exit 1",
    "f() { make || return; echo built; }; f || exit 1",
    'f() { make; rc=$?; rm -f tmp; return "$rc"; }; f || exit 1',
    "f() { make || true; echo built; }; f || exit 1",
    "f() { make; true; }; f || exit 1",
    "f() { make; return 0; }; f || exit 1",
    "f() { rm -f tmp; echo cleaned; }; f || exit 1",
    "f() { docker stop web; echo stopped; }; f || exit 1",
    "f() { make; [ -f out ]; }; f || exit 1",
    "set -e; f() { make; echo built; }; f",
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
    sequence: [
      { code: "sh -c '«make»; echo built' || exit 1", fix: "sh -c 'make && echo built' || exit 1" },
      { code: "all:\n\t«./compile»; echo built", file: "Makefile", suggestions: ["all:\n\t./compile && echo built"] },
      {
        code: "all:\n\t«./compile»; rm -f tmp",
        file: "Makefile",
        suggestions: ['all:\n\t./compile; rc=$$?; rm -f tmp; exit "$$rc"', "all:\n\t./compile && rm -f tmp"],
      },
      { code: "FROM debian\nRUN «./configure»; make", file: "Dockerfile", fix: "FROM debian\nRUN ./configure && make" },
      {
        code: '{ "scripts": { "test": "«jest»; echo done" } }',
        file: "package.json",
        suggestions: ['{ "scripts": { "test": "jest && echo done" } }'],
      },
      { code: "«npm test»; ./publish", suggestions: ["npm test || exit; ./publish"] },
      { code: "«make check»; make install", suggestions: ["make check || exit; make install"] },
      {
        code: "bash <<'EOF'\n«make»\nmake install\nEOF",
        fix: "bash -e <<'EOF'\nmake\nmake install\nEOF",
        suggestions: ["bash <<'EOF'\nmake || exit\nmake install\nEOF"],
      },
      { code: 'ssh host "«make»; make install"', suggestions: ['ssh host "make && make install"'] },
      {
        code: "all:\n\t«git fetch»; git checkout y; $(MAKE) build",
        file: "Makefile",
        fix: "all:\n\tgit fetch && git checkout y && $(MAKE) build",
      },
    ],
    paused: [
      {
        code: "set -e; set +e; «pytest»; set -e; make",
        suggestions: [
          'set -e; set +e; pytest; rc=$?; set -e; make; exit "$rc"',
          "set -e; set +e; pytest || exit; set -e; make",
        ],
      },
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
      { code: 'for d in a b; do «make "$d"»; done', suggestions: ['for d in a b; do make "$d" || exit; done'] },
    ],
    tail: [
      { code: "f() { «make»; echo built; }; f || exit 1", fix: "f() { make || return; echo built; }; f || exit 1" },
      {
        code: "f() {\n  «sudo A=1 make >log»\n  echo built\n}\nif ! f; then exit 1; fi",
        fix: "f() {\n  sudo A=1 make >log || return\n  echo built\n}\nif ! f; then exit 1; fi",
      },
      {
        code: "f() { «make»; rm -f tmp; }; f; if [ $? -ne 0 ]; then exit 1; fi",
        fix: 'f() { make; local rc=$?; rm -f tmp; return "$rc"; }; f; if [ $? -ne 0 ]; then exit 1; fi',
        suggestions: ["f() { make || return; rm -f tmp; }; f; if [ $? -ne 0 ]; then exit 1; fi"],
      },
      {
        code: "f() { cd src || return; «make»; cd -; }; f || exit 1",
        fix: 'f() { cd src || return; make; local rc=$?; cd -; return "$rc"; }; f || exit 1',
        suggestions: ["f() { cd src || return; make || return; cd -; }; f || exit 1"],
      },
      {
        code: "f() { pushd src || return; «make»; popd; }; f && echo ok",
        fix: 'f() { pushd src || return; make; local rc=$?; popd; return "$rc"; }; f && echo ok',
        suggestions: ["f() { pushd src || return; make || return; popd; }; f && echo ok"],
      },
      {
        code: 'log() { echo "$*"; }; f() { «make»; log built; }; f || exit 1',
        fix: 'log() { echo "$*"; }; f() { make || return; log built; }; f || exit 1',
      },
      {
        code: 'run() { set -x; «"$@"»; set +x; }; run make',
        fix: 'run() { set -x; "$@"; local rc=$?; set +x; return "$rc"; }; run make',
        suggestions: ['run() { set -x; "$@" || return; set +x; }; run make'],
      },
      { code: "«pytest»; echo finished", fix: "pytest || exit; echo finished" },
      {
        code: "«npm test»; rm -rf tmp",
        fix: 'npm test; rc=$?; rm -rf tmp; exit "$rc"',
        suggestions: ["npm test || exit; rm -rf tmp"],
      },
      { code: "(«make»; echo built) || exit 1", fix: "(make || exit; echo built) || exit 1" },
      { code: "{ «make»; echo built; } || exit 1", fix: "{ make && echo built; } || exit 1" },
      {
        code: "#!/bin/sh\nf() { «make»; echo built; }; f || exit 1",
        fix: "#!/bin/sh\nf() { make || return; echo built; }; f || exit 1",
      },
      { code: "«make»; echo built", fix: "make || exit; echo built" },
      {
        code: "set -e; set +e; «pytest»; set -e; echo done",
        suggestions: [
          'set -e; set +e; pytest; rc=$?; set -e; echo done; exit "$rc"',
          "set -e; set +e; pytest || exit; set -e; echo done",
        ],
      },
      {
        code: "«pytest»; kubectl logs app >log",
        fix: 'pytest; rc=$?; kubectl logs app >log; exit "$rc"',
        suggestions: ["pytest || exit; kubectl logs app >log"],
      },
      {
        code: "f() { git fetch; «make»; echo built; }; f || exit 1",
        suggestions: ["f() { git fetch || return; make || return; echo built; }; f || exit 1"],
      },
    ],
  },
});
