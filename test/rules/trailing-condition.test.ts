import { ruleTable } from "./table.js";

ruleTable("trailing-condition", {
  valid: [
    'set -e; [ -n "$V" ] && echo hello; make',
    'set -e; f() { [ -n "$V" ] && echo hello; return 0; }; f',
    'set -e; f() { [ -n "$V" ] && echo hello || true; }; f',
    'set -e; f() { [ -z "$V" ] || echo hello; }; f',
    'set -e; f() { [ -n "$V" ] && echo hello; }; f || true',
    "set -e; f() { [ -f x ] && cat x; }; if f; then echo shown; fi",
    'f() { [ -n "$V" ] && echo hello; }; f; make',
    "set -e; f() { [ -d a ] && [ -d b ]; }; f",
    "set -e; f() { [ -f a ] && grep -q x a; }; f",
    "set -e; f() { [ -d a ] && return 0; }; f",
    'set -e; for f in *; do [ -f "$f" ] && echo "$f"; done; make',
    "make && make install",
    { code: '@test "x" {\n  [ -f x ] && cat x\n}', file: "main.bats" },
    "set -e; f() { [ -f a ] && echo y; }; f; if f; then echo z; fi",
    'set -e; main() { make; }; [[ "${BASH_SOURCE[0]}" == "$0" ]] && main "$@"',
    'set -e; find . -exec sh -c \'[ -d "$1" ] && echo "$1"\' _ {} \\; ; make',
    'set -e; f() { a=$(frob 2>/dev/null) && echo "$a"; }; f; make',
    'set -eo pipefail; n=$(set +o pipefail && grep -o a f | wc -l); echo "$n"',
  ],
  invalid: {
    fatal: [
      {
        code: 'set -e\nf() {\n  «[ -n "$V" ] && echo hello»\n}\nf\nmake',
        fix: 'set -e\nf() {\n  if [ -n "$V" ]; then echo hello; fi\n}\nf\nmake',
      },
      {
        code: "set -e; f() { «[[ $V ]] && echo hello >&2»; }; f; make",
        fix: "set -e; f() { if [[ $V ]]; then echo hello >&2; fi; }; f; make",
      },
      {
        code: "set -e; f() { «((V > 0)) && echo hello»; }; f; make",
        fix: "set -e; f() { if ((V > 0)); then echo hello; fi; }; f; make",
      },
      {
        code: "set -e; f() { «test -f tmp && rm tmp»; }; f; make",
        fix: "set -e; f() { if test -f tmp; then rm tmp; fi; }; f; make",
      },
      {
        code: "set -e; f() { «[ -f a ] && [ -f b ] && make»; }; f; make",
        fix: "set -e; f() { if [ -f a ] && [ -f b ]; then make; fi; }; f; make",
      },
      {
        code: "set -e; f() { «[ -f a ] && make && make install»; }; f; make",
        suggestions: ["set -e; f() { if [ -f a ]; then make && make install; fi; }; f; make"],
      },
      {
        code: "set -e; f() { «[ -f a ] \\\n  && sudo make»; }; f; make",
        fix: "set -e; f() { if [ -f a ]; then sudo make; fi; }; f; make",
      },
      {
        code: "set -e; f() { «[ -f a ] && { make; make install; }»; }; f; make",
        fix: "set -e; f() { if [ -f a ]; then { make; make install; }; fi; }; f; make",
      },
      {
        code: "set -e; f() { «[ -f a ] && mode=fast»; }; f; make",
        fix: "set -e; f() { if [ -f a ]; then mode=fast; fi; }; f; make",
      },
      {
        code: 'set -e; f() { «[ -z "$1" ] && exit 1»; }; f x; make',
        fix: 'set -e; f() { if [ -z "$1" ]; then exit 1; fi; }; f x; make',
      },
      {
        code: "set -e; f() { «grep -q x conf && make»; }; f; make",
        suggestions: ["set -e; f() { if grep -q x conf; then make; fi; }; f; make"],
      },
      {
        code: 'set -e; f() { for x in *; do «[ -f "$x" ] && echo "$x"»; done; }; f; make',
        fix: 'set -e; f() { for x in *; do if [ -f "$x" ]; then echo "$x"; fi; done; }; f; make',
      },
      {
        code: "set -e; f() { case $1 in a) «[ -f a ] && make» ;; esac; }; f a; make",
        fix: "set -e; f() { case $1 in a) if [ -f a ]; then make; fi ;; esac; }; f a; make",
      },
      "set -e; f() { «[ -f a ] && cat <<EOF»\nx\nEOF\n}; f; make",
      {
        code: 'set -e; flag=$(«[ -n "$V" ] && echo -v»); make $flag',
        fix: 'set -e; flag=$(if [ -n "$V" ]; then echo -v; fi); make $flag',
      },
      { code: "set -e; («[ -f a ] && make»); make", fix: "set -e; (if [ -f a ]; then make; fi); make" },
      {
        code: '#!/bin/sh\nset -e; f() { «[ -n "$V" ] && echo hello»; }; f; make',
        fix: '#!/bin/sh\nset -e; f() { if [ -n "$V" ]; then echo hello; fi; }; f; make',
      },
    ],
    result: [
      {
        code: 'set -e; make; «[ -n "$V" ] && echo built»',
        suggestions: ['set -e; make; if [ -n "$V" ]; then echo built; fi'],
      },
      {
        code: 'make || failed=1; «[ -n "$failed" ] && exit 1»',
        fix: 'make || failed=1; if [ -n "$failed" ]; then exit 1; fi',
      },
      {
        code: "make || exit 1; «[ -f tmp ] && rm tmp»",
        suggestions: ["make || exit 1; if [ -f tmp ]; then rm tmp; fi"],
      },
      {
        code: "clean:\n\t«[ -d out ] && rm -r out»",
        file: "Makefile",
        suggestions: ["clean:\n\tif [ -d out ]; then rm -r out; fi"],
      },
      { code: '«[ -n "$V" ] && echo hello»', suggestions: ['if [ -n "$V" ]; then echo hello; fi'] },
    ],
  },
});
