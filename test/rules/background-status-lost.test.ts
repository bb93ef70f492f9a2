import { ruleTable } from "./table.js";

ruleTable("background-status-lost", {
  valid: [
    { code: "all:\n\t./lint & ./compile; wait $$!", file: "Makefile" },
    "set -e; make & wait $!",
    'set -e; make a & a=$!; make b & b=$!; wait "$a"; wait "$b"',
    'set -e; for t in a b; do make "$t" & pids+=($!); done; for p in "${pids[@]}"; do wait "$p"; done',
    "set -e; make a & make b & wait -n; wait -n",
    "set -e; make & wait || true",
    "set -e; sleep 5 & wait",
    "set -e; make & kill $!; wait",
    'set -e; make & pid=$!; kill "$pid"; wait',
    "set -e; trap 'kill $(jobs -p)' TERM; ./worker & wait",
    "set -e; { make || touch failed; } & wait; [ ! -e failed ]",
    "set -e; make & wait $!; wait",
    'make & pid=$!; wait "$pid"',
    'start() { make & }; start; pid=$!; wait "$pid"',
    'start_server; pid=$!; wait "$pid"',
    'make > >(tee log); pid=$!; wait "$pid"',
    'set -e; ./daemon & sleep 1 & a=$!; sleep 2 & b=$!; wait "$a" "$b"',
    'spawn_job sleep 30; make; pid=$!; wait "$pid"',
  ],
  invalid: {
    bare: [
      {
        code: "set -e; make a & make b & «wait»; echo done",
        suggestions: [
          'set -e; pids=(); make a & pids+=("$!"); make b & pids+=("$!"); for pid in "${pids[@]}"; do wait "$pid"; done; echo done',
        ],
      },
      {
        code: "make & «wait» || exit 1",
        suggestions: [
          'pids=()\nmake & pids+=("$!"); { rc=0; for pid in "${pids[@]}"; do wait "$pid" || rc=$?; done; [ "$rc" -eq 0 ]; } || exit 1',
        ],
      },
      {
        code: "make & «wait»; if [ $? -ne 0 ]; then exit 1; fi",
        suggestions: [
          'pids=()\nmake & pids+=("$!"); { rc=0; for pid in "${pids[@]}"; do wait "$pid" || rc=$?; done; [ "$rc" -eq 0 ]; }; if [ $? -ne 0 ]; then exit 1; fi',
        ],
      },
      {
        code: 'make & «wait»; exit "${?}"',
        suggestions: [
          'pids=()\nmake & pids+=("$!"); { rc=0; for pid in "${pids[@]}"; do wait "$pid" || rc=$?; done; [ "$rc" -eq 0 ]; }; exit "${?}"',
        ],
      },
      {
        code: 'set -e; for t in a b; do sudo A=1 make "$t" >"$t.log" & done; «wait»',
        suggestions: [
          'set -e; pids=(); for t in a b; do sudo A=1 make "$t" >"$t.log" & pids+=("$!"); done; for pid in "${pids[@]}"; do wait "$pid"; done',
        ],
      },
      {
        code: "set -e; (cd src && make) & «wait»",
        suggestions: [
          'set -e; pids=(); (cd src && make) & pids+=("$!"); for pid in "${pids[@]}"; do wait "$pid"; done',
        ],
      },
      {
        code: "set -e; f() { make; }; f & «wait»",
        suggestions: [
          'set -e; f() { make; }; pids=(); f & pids+=("$!"); for pid in "${pids[@]}"; do wait "$pid"; done',
        ],
      },
      "set -e; start() { make & }; start; «wait»",
      {
        code: "set -e; ./build & «wait»",
        suggestions: ['set -e; pids=(); ./build & pids+=("$!"); for pid in "${pids[@]}"; do wait "$pid"; done'],
      },
      {
        code: "set -e; docker load -i a.tar & «wait»",
        suggestions: [
          'set -e; pids=(); docker load -i a.tar & pids+=("$!"); for pid in "${pids[@]}"; do wait "$pid"; done',
        ],
      },
      {
        code: "set -e; zstd a & sed -i s/a/b/ c & ./upload & «wait»",
        suggestions: [
          'set -e; pids=(); zstd a & pids+=("$!"); sed -i s/a/b/ c & pids+=("$!"); ./upload & pids+=("$!"); for pid in "${pids[@]}"; do wait "$pid"; done',
        ],
      },
      {
        code: "#!/bin/sh\nset -e; make & «wait»",
        suggestions: ['#!/bin/sh\nset -e; pids=; make & pids="$pids $!"; for pid in $pids; do wait "$pid"; done'],
      },
      {
        code: "sh -ec 'make & «wait»; echo done'",
        suggestions: ['sh -ec \'pids=; make & pids="$pids $!"; for pid in $pids; do wait "$pid"; done; echo done\''],
      },
      {
        code: "all:\n\t./compile a & ./compile b & «wait»",
        file: "Makefile",
        suggestions: [
          'all:\n\tpids=; ./compile a & pids="$$pids $$!"; ./compile b & pids="$$pids $$!"; for pid in $$pids; do wait "$$pid" || exit; done',
        ],
      },
      {
        code: "make & «wait»; echo done",
        suggestions: ['pids=()\nmake & pids+=("$!"); for pid in "${pids[@]}"; do wait "$pid" || exit; done; echo done'],
      },
      {
        code: 'set -e\nfor t in a b; do\n  make "$t" &\ndone\n«wait»',
        suggestions: [
          'set -e\npids=()\nfor t in a b; do\n  make "$t" &\n  pids+=("$!")\ndone\nfor pid in "${pids[@]}"; do wait "$pid"; done',
        ],
      },
    ],
    several: [
      {
        code: 'set -e; make a & a=$!; make b & b=$!; «wait "$a" "$b"»',
        suggestions: ['set -e; make a & a=$!; make b & b=$!; wait "$a"; wait "$b"'],
      },
      {
        code: 'set -e; for t in a b; do make "$t" & pids+=($!); done; «wait "${pids[@]}"»',
        suggestions: [
          'set -e; for t in a b; do make "$t" & pids+=($!); done; for pid in "${pids[@]}"; do wait "$pid"; done',
        ],
      },
      {
        code: 'set -e; for t in a b; do make "$t" & pids="$pids $!"; done; «wait $pids»',
        suggestions: [
          'set -e; for t in a b; do make "$t" & pids="$pids $!"; done; for pid in $pids; do wait "$pid"; done',
        ],
      },
      {
        code: "set -e; make a & make b & «wait $(jobs -p)»",
        suggestions: ['set -e; make a & make b & for pid in $(jobs -p); do wait "$pid"; done'],
      },
      {
        code: "set -e; make a & make b & «wait %1 %2»",
        suggestions: ['set -e; make a & make b & for pid in %1 %2; do wait "$pid"; done'],
      },
    ],
    unawaited: [
      { code: "all:\n\t«./lint &» ./compile", file: "Makefile", suggestions: ["all:\n\t./lint && ./compile"] },
    ],
    foreground: [
      { code: 'make; pid=«$!»; wait "$pid"', suggestions: ['make & pid=$!; wait "$pid"'] },
      { code: 'make >log\npid=«$!»\nwait "$pid"', suggestions: ['make >log &\npid=$!\nwait "$pid"'] },
    ],
  },
});
