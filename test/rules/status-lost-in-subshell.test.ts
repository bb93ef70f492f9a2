import { ruleTable } from "./table.js";

ruleTable("status-lost-in-subshell", {
  valid: [
    'rc=0; for d in *; do make "$d" || rc=1; done; exit "$rc"',
    'rc=0; while read -r d; do make "$d" || rc=1; done < <(ls); exit "$rc"',
    'rc=0; { make || rc=1; } >log; exit "$rc"',
    'shopt -s lastpipe; rc=0; ls | while read -r d; do make "$d" || rc=1; done; exit "$rc"',
    '#!/bin/ksh\nrc=0; ls | while read -r d; do make "$d" || rc=1; done; exit "$rc"',
    '#!/bin/zsh\nrc=0; ls | while read -r d; do make "$d" || rc=1; done; exit "$rc"',
    'ls | { rc=0; while read -r d; do make "$d" || rc=1; done; exit "$rc"; }',
    '(make; rc=$?; rm -f tmp; exit "$rc"); rc=$?; exit "$rc"',
    'name=a; ls | while read -r d; do name=$d; done; [ -n "$name" ]',
    'f() { local rc=0; make || rc=1; return "$rc"; }; rc=0; out=$(f) || rc=2; exit "$rc"',
  ],
  invalid: {
    lost: [
      {
        code: 'rc=0; ls | while read -r d; do make "$d" || «rc=1»; done; exit "$rc"',
        suggestions: ['rc=0; shopt -s lastpipe; ls | while read -r d; do make "$d" || rc=1; done; exit "$rc"'],
      },
      {
        code: 'rc=0\nls | while read -r d; do\n  make "$d" || «rc=$?»\ndone\nexit $rc',
        suggestions: ['rc=0\nshopt -s lastpipe\nls | while read -r d; do\n  make "$d" || rc=$?\ndone\nexit $rc'],
      },
      {
        code: 'ok=true; ls | while read -r d; do if ! make "$d"; then «ok=false»; fi; done; [ "$ok" = true ]',
        suggestions: [
          'ok=true; shopt -s lastpipe; ls | while read -r d; do if ! make "$d"; then ok=false; fi; done; [ "$ok" = true ]',
        ],
      },
      {
        code: 'ok=true; ls | while read -r d; do make "$d" || «ok=false»; done; $ok || exit 1',
        suggestions: [
          'ok=true; shopt -s lastpipe; ls | while read -r d; do make "$d" || ok=false; done; $ok || exit 1',
        ],
      },
      {
        code: 'errors=0; ls | while read -r d; do make "$d" || «errors=$((errors + 1))»; done; [[ $errors -eq 0 ]]',
        suggestions: [
          'errors=0; shopt -s lastpipe; ls | while read -r d; do make "$d" || errors=$((errors + 1)); done; [[ $errors -eq 0 ]]',
        ],
      },
      {
        code: 'errors=0; ls | while read -r d; do make "$d" || ((«errors++»)); done; ((errors == 0))',
        suggestions: [
          'errors=0; shopt -s lastpipe; ls | while read -r d; do make "$d" || ((errors++)); done; ((errors == 0))',
        ],
      },
      {
        code: 'ls | while read -r d; do make "$d" || «failed=1»; done; test -z "$failed"',
        suggestions: ['shopt -s lastpipe\nls | while read -r d; do make "$d" || failed=1; done; test -z "$failed"'],
      },
      {
        code: 'failed=(); ls | while read -r d; do make "$d" || «failed+=("$d")»; done; [ ${#failed[@]} -eq 0 ]',
        suggestions: [
          'failed=(); shopt -s lastpipe; ls | while read -r d; do make "$d" || failed+=("$d"); done; [ ${#failed[@]} -eq 0 ]',
        ],
      },
      {
        code: 'failed=; ls | while read -r d; do make "$d" || «failed="$failed $d"»; done; [ -z "$failed" ]',
        suggestions: [
          'failed=; shopt -s lastpipe; ls | while read -r d; do make "$d" || failed="$failed $d"; done; [ -z "$failed" ]',
        ],
      },
      'rc=0; (cd src && make || «rc=1»); exit "$rc"',
      'rc=0; { make; «rc=$?»; } |& tee log; exit "${rc}"',
      'rc=0; out=$(make; «rc=$?»); exit "$rc"',
      'rc=0; out=`make || «rc=1»`; exit "$rc"',
      'rc=0; { make || «rc=1»; } & wait $!; exit "$rc"',
      'errors=0; (make || «errors=$((errors + 1))») & wait $!; [ "$errors" -eq 0 ]',
      'failed=0; check() { make || «failed=1»; }; check | tee log; exit "$failed"',
      {
        code: 'f() { local rc=0; ls | while read -r d; do make "$d" || «rc=1»; done; return "$rc"; }; f',
        suggestions: [
          'f() { local rc=0; shopt -s lastpipe; ls | while read -r d; do make "$d" || rc=1; done; return "$rc"; }; f',
        ],
      },
      '#!/bin/sh\nrc=0; ls | while read -r d; do make "$d" || «rc=1»; done; exit "$rc"',
      '#!/bin/zsh\nrc=0; { make || «rc=1»; } | tee log; exit "$rc"',
    ],
  },
});
