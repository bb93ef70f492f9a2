import { ruleTable } from "./table.js";

ruleTable("errexit-suppressed", {
  valid: [
    "set -e; f() { make; make install; }; f",
    "f() { make; make install; }; f || exit 1",
    "set -e; f() { make || return; make install; }; f || exit 1",
    "set -e; f() { make && make install; }; f || exit 1",
    "set -e; f() { echo building; make; }; if f; then echo ok; fi",
    "set -e; f() { make; make install; }; f || true",
    "set -e; f() { make || true; make install; }; f || exit 1",
    'set -e; f() { make; rc=$?; rm -f tmp; return "$rc"; }; f || exit 1',
    "set -e; is_ready() { git fetch; git diff --quiet; }; if is_ready; then make; fi",
    "set -e; f() { make; make install; }; [ -d src ] && f; echo done",
    "set -e; f() { make; make install; }; f & wait $! || exit 1",
    "set -e; bash -ec 'make; make install' || exit 1",
    'set -e; shopt -s inherit_errexit; out=$(make; cat out); echo "$out"',
    'set -e; out=$(set -e; make; cat out); echo "$out"',
    '#!/bin/dash\nset -e; out=$(make; cat out); echo "$out"',
    '#!/bin/zsh\nset -e; out=$(make; cat out); echo "$out"',
    '#!/bin/sh\nset -e; out=$(make; cat out); echo "$out"',
  ],
  invalid: {
    guarded: [
      {
        code: "set -e; f() { make; make install; }; «f» || exit 1",
        fix: "set -e; f() { make || return; make install; }; f || exit 1",
      },
      {
        code: "set -e; f() { make; make install; }; if «f»; then echo ok; fi",
        fix: "set -e; f() { make || return; make install; }; if f; then echo ok; fi",
      },
      {
        code: "set -e; f() { make; make install; }; if ! «f»; then exit 1; fi",
        fix: "set -e; f() { make || return; make install; }; if ! f; then exit 1; fi",
      },
      {
        code: "set -e; f() { make; make install; }; until «f»; do sleep 1; done",
        fix: "set -e; f() { make || return; make install; }; until f; do sleep 1; done",
      },
      {
        code: "set -e; f() { make; make install; }; «f» && echo ok",
        fix: "set -e; f() { make || return; make install; }; f && echo ok",
      },
      {
        code: 'set -e; f() { make; make install; }; rc=0; «A=1 f >log» || rc=$?; exit "$rc"',
        fix: 'set -e; f() { make || return; make install; }; rc=0; A=1 f >log || rc=$?; exit "$rc"',
      },
      {
        code: "set -e; f() { set -e; sudo make; make install; }; «f» || exit 1",
        fix: "set -e; f() { set -e; sudo make || return; make install; }; f || exit 1",
      },
      {
        code: "set -e; f() { make; make install; }; g() { f; }; «g» || exit 1",
        fix: "set -e; f() { make || return; make install; }; g() { f; }; g || exit 1",
      },
      { code: "set -e; «{ make; make install; }» || exit 1", fix: "set -e; { make && make install; } || exit 1" },
      { code: "set -e; «(make; make install)» || exit 1", fix: "set -e; (make || exit; make install) || exit 1" },
      { code: "«(set -e; make; make install)» || exit 1", fix: "(set -e; make || exit; make install) || exit 1" },
      {
        code: "f() (set -e; make; make install); «f» || exit 1",
        fix: "f() (set -e; make || exit; make install); f || exit 1",
      },
      { code: "set -e; . ./lib.sh; «f» || exit 1", files: { "lib.sh": "f() { make; make install; }" } },
      {
        code: "#!/bin/sh\nset -e; f() { make; make install; }; «f» || exit 1",
        fix: "#!/bin/sh\nset -e; f() { make || return; make install; }; f || exit 1",
      },
      {
        code: "#!/bin/zsh\nset -e; f() { make; make install; }; «f» || exit 1",
        fix: "#!/bin/zsh\nset -e; f() { make || return; make install; }; f || exit 1",
      },
      {
        code: "set -e; f() { make a || return 1; make b; make c; }; «f» || exit 1",
        fix: "set -e; f() { make a || return 1; make b || return; make c; }; f || exit 1",
      },
    ],
    substitution: [
      {
        code: 'set -e\nout=«$(make; cat out)»\necho "$out"',
        suggestions: [
          'set -e\nout=$(make; rc=$?; cat out; exit "$rc")\necho "$out"',
          'set -e\nout=$(make || exit; cat out)\necho "$out"',
          'shopt -s inherit_errexit\nset -e\nout=$(make; cat out)\necho "$out"',
        ],
      },
      {
        code: 'set -e; out=«`make; cat out`»; echo "$out"',
        suggestions: [
          'set -e; out=`make; rc=$?; cat out; exit "$rc"`; echo "$out"',
          'set -e; out=`make || exit; cat out`; echo "$out"',
          'shopt -s inherit_errexit\nset -e; out=`make; cat out`; echo "$out"',
        ],
      },
      {
        code: 'set -e; f() { make; cat out; }; out=«$(f)»; echo "$out"',
        suggestions: [
          'set -e; f() { make; local rc=$?; cat out; return "$rc"; }; out=$(f); echo "$out"',
          'set -e; f() { make || return; cat out; }; out=$(f); echo "$out"',
          'shopt -s inherit_errexit\nset -e; f() { make; cat out; }; out=$(f); echo "$out"',
        ],
      },
      {
        code: '#!/bin/ash\nset -e; out=«$(make; cat out)»; echo "$out"',
        suggestions: [
          '#!/bin/ash\nset -e; out=$(make; rc=$?; cat out; exit "$rc"); echo "$out"',
          '#!/bin/ash\nset -e; out=$(make || exit; cat out); echo "$out"',
        ],
      },
      {
        code: 'set -e; f() { make; cat out; }; g() { f; }; out=«$(g)»; echo "$out"',
        suggestions: [
          'set -e; f() { make; local rc=$?; cat out; return "$rc"; }; g() { f; }; out=$(g); echo "$out"',
          'set -e; f() { make || return; cat out; }; g() { f; }; out=$(g); echo "$out"',
          'shopt -s inherit_errexit\nset -e; f() { make; cat out; }; g() { f; }; out=$(g); echo "$out"',
        ],
      },
    ],
  },
});
