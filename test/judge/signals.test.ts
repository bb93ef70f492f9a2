import { expect, test } from "vitest";
import { SIGNALS } from "../../src/judge/weights.js";
import { check, repository } from "../project/support.js";
import { messagesOf, shebangFor, wide } from "../rules/support.js";

type Script = string | { text: string; file: string; files?: Record<string, string> };

const PIPEFAIL = "set -eo pipefail;";
const NO_OPTION = "#!/bin/sh\nset -o pipefail\nmake";
const SEARCH = "set -e; x=$(grep a f);";
const FALLBACK = 'if [ -z "$x" ]; then x=none; fi';
const COMPLAINT = 'if [ -z "$x" ]; then echo "Error: no a"; exit 1; fi';
const DIE = 'f() { make || { echo "failed"; exit 1; }; };';

const asRecipe = (line: string) => ({ text: `all:\n\t${line}`, file: "Makefile" });

function asSteps(...lines: string[]) {
  const steps = lines.map((line) => `      - run: ${line}`).join("\n");
  return {
    text: `on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n${steps}`,
    file: ".github/workflows/a.yml",
  };
}

function sourcedBy(caller: string) {
  const files = { [caller]: '#!/bin/bash\nset -e\n. "$ROOT/lib.sh"\nf\n' };
  return { text: `f() { x=$(grep a f); ${FALLBACK}; }`, file: "lib.sh", files };
}

/** For each signal, a script about which it speaks, and the nearest with a finding about which it does not. */
const PAIRS: Record<string, [speaks: Script, silent: Script]> = {
  "dead-handler": ['make | tee log || { echo "failed"; exit 1; }', "set -e; make | tee log"],
  "lost-verdict": ["set -e; frob test | tee log", "set -e; frob knit | tee log"],
  "main-work": ["set -e; docker push app | tee log", "set -e; frob | tee log"],
  "only-work": ["set -e; frob | tee log", "set -e; knit; frob | tee log"],
  "looks-like-nothing": [
    'set -e; changed=$(git diff --name-only "$base" | sort); if [ -n "$changed" ]; then exit 1; fi',
    "set -e; git diff | tee log",
  ],
  "result-persists": ["set -e; pg_dump db | gzip >db.gz; aws s3 cp db.gz s3://b", "set -e; pg_dump db | tail"],
  "success-claimed": ['set -e; frob | tee log; echo "Finished successfully"', "set -e; frob | tee log; echo next"],
  "relied-on": ["set -e; make test | tee log; knit", "make test | tee log; knit"],
  "fails-often": ["set -e; git fetch | tee log", "set -e; frob | tee log"],
  "plain-error": [
    '[ -f a ] || { echo "ERROR: no a"; exit; }; make',
    '[ -f a ] || { echo "a is missing"; exit; }; make',
  ],
  "others-fail": [
    '[ -f a ] || { echo "ERROR: no a"; exit; }; [ -f b ] || { echo "ERROR: no b"; exit 1; }; make',
    '[ -f a ] || { echo "ERROR: no a"; exit; }; make',
  ],
  "neighbours-checked": ["make a || exit 1\nmake b\nmake c || exit 1\necho done", "make test\necho done"],
  "last-chance": ["set -e; make | tee log", "set -e; make | tee log; frob"],
  "armed-in-vain": ["(set -e; make; frob) || exit 1", "set -e; (make; frob) || exit 1"],
  "silenced-yet-fatal": ["set -e; x=$(grep a f 2>/dev/null); frob $x", "set -e; x=$(grep a f); frob $x"],
  "part-of-good-run": [
    "set -e; serve & pid=$!; trap 'kill $pid 2>/dev/null; rm -f a' EXIT; make",
    "set -e; x=$(grep a f); frob $x",
  ],
  "routine-status": ["set -e; read -t 5 answer; frob $answer", "set -e; x=$(grep a f); frob $x"],
  "readiness-claimed": [
    'for try in 1 2 3; do pg_isready && break; sleep 1; done; echo "The database is up"',
    "set -e; for try in 1 2 3; do git push && break; sleep 1; done; echo next",
  ],
  "failure-is-printed": [
    `set -e; x=$(curl -s -o /dev/null -w '%{http_code}' "$url"); if [ "$x" != 200 ]; then echo "Error: down"; fi`,
    `set -e; x=$(curl -sf "$url"); ${COMPLAINT}`,
  ],
  "provides-for-it": [
    "set -e; diff a b >changes; if [ -s changes ]; then cat changes; fi",
    "set -e; diff a b >changes; frob changes",
  ],
  "searches-fleeting": [
    "set -e; x=$(git diff --name-only | grep '^docs/'); frob $x",
    "set -e; x=$(git ls-files | grep '^docs/'); frob $x",
  ],
  "expects-some": ['set -e; n=$(grep -c a f); make -j "$n"', 'set -e; n=$(grep -c a f); echo "n=$n" >>"$OUTPUT"'],
  "fails-either-way": ['grep -q ERROR log && { echo "errors found"; exit 1; }', "grep -q ERROR log && frob"],
  "looks-mistyped": [asRecipe("pip install a & pip install b"), asRecipe("frob & pip install b")],
  "helper-elsewhere": ['make || die "no build"; frob', "make || exit1; frob"],
  "large-output": [`${PIPEFAIL} git log | head -n 1`, `${PIPEFAIL} frob | head -n 1`],
  asserts: ["set -e; ! grep -q a f; make", "set -e; ! make; frob"],
  "piped-to-log": ["set -e; frob | tee build.log", "set -e; frob | gzip >a.gz"],
  "is-cached": ['set -e; [ -f tool ] || curl -o tool "$url"', 'set -e; [ -f other ] || curl -o tool "$url"'],
  "tidied-after": [asRecipe("frob; rm -f a"), asRecipe("frob; knit")],
  polls: [
    'set -e; for i in 1 2 3; do s=$(curl -f "$url"); [ "$s" = up ] && break; sleep 5; done',
    'set -e; s=$(curl -f "$url"); if [ -z "$s" ]; then frob; fi',
  ],
  "errors-captured": [
    'set -e; out=$(frob 2>&1); if [ -z "$out" ]; then knit; fi',
    'set -e; out=$(frob); if [ -z "$out" ]; then knit; fi',
  ],
  "check-complains": [`${SEARCH} ${COMPLAINT}`, `${SEARCH} ${FALLBACK}`],
  "check-cannot-work": ["export A=$(frob) || exit 1", "set -e; export A=$(frob)"],
  "file-may-lack": [`set -e; x=$(cat f 2>/dev/null); ${FALLBACK}`, `set -e; x=$(frob 2>/dev/null); ${FALLBACK}`],
  "paged-for-reader": ["set -e; shellcheck a | less; make", "set -e; shellcheck a | cat; make"],
  "last-stage-decides": [
    "frob | while read -r a; do [ -f $a ] || exit 1; done || exit 1",
    "frob | while read -r a; do knit $a; done || exit 1",
  ],
  "one-of-a-list": ["frob a\nfrob b\necho done", "knit\nfrob b\necho done"],
  "contained-on-purpose": [`${DIE} (f); knit`, `${DIE} (knit; f); knit`],
  "outlives-step": [asSteps("frob & echo started", "knit"), asSteps("frob & echo started")],
  "nobody-waits": ['make; [ -n "$a" ] && frob', 'make; [ -n "$a" ] && exit 1'],
  "check-is-far": [`${SEARCH} knit a; knit b; knit c; knit d; ${FALLBACK}`, `${SEARCH} ${FALLBACK}`],
  "always-there": [`set -e; x=$(grep processor /proc/cpuinfo); ${FALLBACK}`, `${SEARCH} ${FALLBACK}`],
  "only-counts": [
    `${PIPEFAIL} n=$(kubectl get pods | wc -l); if [ "$n" -eq 0 ]; then frob; fi`,
    `${PIPEFAIL} x=$(kubectl get pods | sort); ${FALLBACK}`,
  ],
  "checked-far-up": ["f() { make | tee log; }; g() { f; }; g || exit 1", "f() { make | tee log; }; f || exit 1"],
  "may-be-tested": [
    `f() { x=$(grep a f); ${FALLBACK}; }; set -e; "$1" || exit`,
    `f() { x=$(grep a f); ${FALLBACK}; }; set -e; "$1"`,
  ],
  "sourced-by-test": [sourcedBy("test/run.sh"), sourcedBy("run.sh")],
  "test-would-notice": [
    { text: "set -e; export A=$(frob); grep -q a f", file: "tests/a.sh" },
    "set -e; export A=$(frob); knit",
  ],
  "set-up-elsewhere": [asRecipe('. "$$SETUP"; make a; knit'), asRecipe("make a; knit")],
  "ends-with-job": [asSteps('curl -o tool "$url"'), asRecipe('curl -o tool "$$url"')],
  "watched-by-person": [asRecipe("docker compose up"), asRecipe("docker compose -f test.yml up")],
  "searches-own-text": [
    `set -e; x=$(echo "$a" | grep b); ${COMPLAINT}`,
    `set -e; x=$(frob "$a" | grep b); ${COMPLAINT}`,
  ],
  "just-asked": [
    `set -e; if command -v a; then x=$(command -v a); fi; ${FALLBACK}`,
    `set -e; if command -v b; then x=$(command -v a); fi; ${FALLBACK}`,
  ],
  "consumer-rejects": ['set -e; curl -f "$url" | tar xz', 'set -e; curl -f "$url" | tee log'],
  "next-step-notices": ['set -e; curl -f "$url" | tee a.tgz; tar xf a.tgz', 'set -e; curl -f "$url" | tee a.tgz'],
  "next-step-may-notice": ['set -e; export A=$(frob); cat "$A"', "set -e; export A=$(frob)"],
  "value-tested": ['set -e; export A=$(frob); if [ -z "$A" ]; then A=b; fi; knit', "set -e; export A=$(frob); knit"],
  "fails-anyway": ["set -e; make | tee log; exit 1", "set -e; make | tee log; exit 0"],
  "only-for-people": ["set -e; kubectl describe pod a | tail", "set -e; kubectl apply -f a | tail"],
  "seldom-fails": ["set -e; git log | tee log", "set -e; git fetch | tee log"],
  "input-is-there": ['mkdir "$a"; cd "$a"; rm -r build', 'cd "$a"; rm -r build'],
  "has-just-worked": [
    "set -e; a=$(kubectl get pods); export B=$(kubectl get nodes); frob",
    "set -e; export B=$(kubectl get nodes); frob",
  ],
  "unseen-helper": ["set -e; frob_all | tee log", "set -e; frob | tee log"],
  "failure-means-no": [
    "set -e; is_up() { curl -f $url; }; is_up | tee log",
    "set -e; get() { curl -f $url; }; get | tee log",
  ],
  "nobody-asks": ["make test | tee log; knit", "set -e; make test | tee log; knit"],
  "best-effort": ["set -e; cleanup() { frob | tee log; }; cleanup", "set -e; run() { frob | tee log; }; run"],
  "has-failed-already": ["set -e; if ! make; then frob | tee log; fi", "set -e; if make; then frob | tee log; fi"],
  "tiny-output": [`${PIPEFAIL} gcc --version | head -n 1`, `${PIPEFAIL} frob | head -n 1`],
  "test-expects-it": [{ text: "set -e; x=$(grep a f); frob $x", file: "tests/a.sh" }, "set -e; x=$(grep a f); frob $x"],
  "test-holds": ['set -e; f() { [ -n "$t" ] && rm "$t"; }; f; make', 'set -e; f() { [ -n "$t" ] && frob; }; f; make'],
  "local-server": ["set -e; curl -o a http://localhost/a", 'set -e; curl -o a "$url"'],
  "rare-status": ["set -e; mkdir a 2>/dev/null; make", "set -e; x=$(grep a f 2>/dev/null); frob $x"],
  "condition-checked": ["set -e; if grep -q a f; then x=$(grep a f); frob $x; fi", "set -e; x=$(grep a f); frob $x"],
  "is-demand": ['set -e; make; [ -f a ] && echo "there"', 'set -e; make; [ -z "$a" ] && echo "none"'],
  "comment-says-so": ["set -e\n# best effort\nmake | tee log", "set -e\n# the main build\nmake | tee log"],
  "never-called": ["set -e; f() { make | tee log; }; knit", "set -e; f() { make | tee log; }; f"],
  "options-assumed": ['set -e; . "$lib"; make | tee log', "set -e; make | tee log"],
  "fixture-file": [{ text: "set -e; make | tee log", file: "testdata/a.sh" }, "set -e; make | tee log"],
  "example-file": [{ text: "set -e; make | tee log", file: "examples/a.sh" }, "set -e; make | tee log"],
  "generated-file": ["# Generated by frob 2.\nset -e; make | tee log", "# Generates docs.\nset -e; make | tee log"],
  "own-system": [`${NO_OPTION}\napk add git`, NO_OPTION],
  "may-be-sourced": [{ text: "make || return 1", file: "lib/a.sh" }, "make || return 1"],
};

async function findingsIn(script: Script) {
  const { text, ...setting } = typeof script === "string" ? { text: script } : script;
  if (!("files" in setting)) return messagesOf(`${shebangFor(text)}${text}\n`, { ...wide(), ...setting });
  const cwd = repository({ ...setting.files, [setting.file]: text });
  return (await check(cwd, setting.file, { config: { preset: "strict" } })).messages;
}

test.for(SIGNALS)("%s", async ([id, , weights]) => {
  const [speaks, silent] = await Promise.all(PAIRS[id]!.map(findingsIn));
  const heardIn = (findings = silent!) =>
    findings.flatMap(({ reasons }) => reasons!).find(({ signal }) => signal === id);
  expect(heardIn(speaks)).toEqual({
    signal: id,
    message: expect.stringMatching(/^(?!.*undefined)\S.*\.$/),
    against: Object.values(weights)[0]! < 0 || undefined,
  });
  expect(silent).not.toEqual([]);
  expect(heardIn(silent)).toBeUndefined();
});
