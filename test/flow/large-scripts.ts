const times = (count: number, item: (at: number) => string, separator = "\n") =>
  Array.from({ length: count }, (_, at) => item(at)).join(separator);

const nest = (depth: number, open: (at: number) => string, core: string, close: string) =>
  `${times(depth, open)}\n${core}\n${times(depth, () => close)}`;

/** Each nests to the given depth around `core`. */
export const NESTINGS: Record<string, (depth: number, core: string) => string> = {
  subshells: (depth, core) => nest(depth, () => "( a", core, ")"),
  substitutions: (depth, core) => nest(depth >> 1, () => "x=$(", core, ")"),
  conditions: (depth, core) => nest(depth, () => "if", core, "then rc=1; fi"),
  pipelines: (depth, core) => nest(depth >> 1, () => "a | {", core, "}"),
  "loops that change options": (depth, core) =>
    nest(depth, (at) => `while a; do set -e; set +o pipefail; rc${at % 8}=$?`, core, "set +e; set -o pipefail; done"),
};

/** Scripts whose length grows in step with `size`. */
export const LARGE_SCRIPTS: Record<string, (size: number) => string> = {
  "&& chain": (size) => times(size, (at) => `step${at}`, " &&\n"),
  "|| chain": (size) => `${times(size, (at) => `step${at}`, " ||\n")} || { echo; rc=$?; }`,
  "chain of assignments": (size) => times(size, (at) => `v${at}=$? && a`, " &&\n"),
  pipeline: (size) => times(size, (at) => `step${at}`, " |\n"),
  elif: (size) => `if ${times(size, (at) => `a${at}; then rc${at}=1; b`, "\nelif ")}\nfi`,
  case: (size) => `case $1 in\n${times(size, (at) => `a${at}) rc${at}=1; b ;;`)}\nesac`,
  "case after case": (size) => times(2, () => `case $1 in\n${times(size >> 1, (at) => `a${at}) b $? ;;`)}\nesac`),
  "cases in a row": (size) => times(size, () => "case $1 in a) b ;; esac"),
  "chain of functions": (size) => `${times(size >> 2, (at) => `f${at}() { a; f${at + 1}; }`)}\nf0`,
  "ring of functions": (size) => `${times(size >> 2, (at) => `f${at}() { a || f${(at + 1) % (size >> 2)}; }`)}\nf0`,
  "long function with many callers": (size) =>
    `f() {\n${times(size >> 1, (at) => `a${at} && b`)}\n${times(size >> 2, () => "a || return; b")}\n}\n${times(size >> 2, () => "f")}`,
  "saved statuses": (size) => times(size >> 1, (at) => `a${at} || rc=$?; [ $rc -eq 0 ] || echo failed`),
  "loop with many ways out": (size) => `while a; do\n${times(size, () => "b || break")}\ndone`,
  "one long line": (size) => times(size, (at) => `make target${at} "$x" | tee -a "log${at}"; . ./lib.sh`, "; "),
  "one long command": (size) => `run -c ${times(size, () => 'sh "$(a) $?"', " ")}`,
};

export const FAN_OUT = `${times(60, (at) => `f${at}() { f${at + 1}; if f${at + 1}; then set +e; fi; x=$(f${at + 1}); }`)}\nf60() { here; }\nf0`;

/** Functions that each call the next from inside the nesting. */
export function nestedCalls(nesting: (depth: number, core: string) => string, depth: number) {
  return `${times(4, (at) => `f${at}() {\n${nesting(depth, `f${at + 1}`)}\n}`)}\nf4() { here; }\nf0`;
}
