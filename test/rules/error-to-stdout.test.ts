import { ruleTable } from "./table.js";

ruleTable("error-to-stdout", {
  valid: [
    'make || { echo "error: no build" >&2; exit 1; }',
    'make || { >&2 echo "error: no build"; exit 1; }',
    'make || { echo "error: no build" >/dev/stderr; exit 1; }',
    'make || { echo "error: no build"; exit 1; } 1>&2',
    'make || { echo "error: no build" >>log; exit 1; }',
    'make || { echo "::error::no build"; exit 1; }',
    'exec >&2; make || { echo "error: no build"; exit 1; }',
    'die() { echo "error: $*"; exit 1; } >&2; make || die "no build"',
    'die() { echo "error: $*"; exit 1; }; make || die "no build" >&2',
    'echo "counting errors"; make',
  ],
  invalid: {
    stdout: [
      {
        code: 'make || { «echo "error: no build"»; exit 1; }',
        suggestions: ['make || { echo "error: no build" >&2; exit 1; }'],
      },
      {
        code: "if ! make; then «printf 'build failed'»; exit 1; fi",
        suggestions: ["if ! make; then printf 'build failed' >&2; exit 1; fi"],
      },
      {
        code: '[ -f conf ] || { «echo "conf not found"»; exit 1; }',
        suggestions: ['[ -f conf ] || { echo "conf not found" >&2; exit 1; }'],
      },
      {
        code: 'die() { «echo "error: $*"»; exit 1; }; make || die "no build"',
        suggestions: ['die() { echo "error: $*" >&2; exit 1; }; make || die "no build"'],
      },
      {
        code: 'f() { make || { «echo "cannot build"»; return 1; }; }; f',
        suggestions: ['f() { make || { echo "cannot build" >&2; return 1; }; }; f'],
      },
      {
        code: '#!/bin/sh\nmake || { «echo "error: no build"» ; exit 1; }',
        suggestions: ['#!/bin/sh\nmake || { echo "error: no build" >&2 ; exit 1; }'],
      },
      {
        code: "sh -c 'make || { «echo \"error: no build\"»; exit 1; }'",
        suggestions: ["sh -c 'make || { echo \"error: no build\" >&2; exit 1; }'"],
      },
    ],
  },
});
