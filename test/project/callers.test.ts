import { symlinkSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { WORKFLOW, workflow } from "../linter/support.js";
import { project } from "../support/project.js";
import { check, contextsOf, repository, script } from "./support.js";

const LIB = "lib/steps.sh";
const STEPS = { [LIB]: "step() {\n  here\n}\n" };
const strict = (body: string) => script(`set -e\n${body}`);

describe("a library runs under its caller's options", () => {
  test.for([
    ". lib/steps.sh",
    'source "$(dirname "$0")/../lib/steps.sh"',
    '. "${BASH_SOURCE%/*}/../lib/steps.sh"',
    'root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd); . "$root/lib/steps.sh"',
    'top=$(dirname "$(dirname "$(readlink -f "$0")")"); libs=$top/lib; . "$libs"/steps.sh',
    'file="$(git rev-parse --show-toplevel)/lib/steps.sh"; . "$file"',
    '. "$LIB_DIR/steps.sh"',
    ". /usr/share/app/lib/steps.sh",
    '# shellcheck source=../lib/steps.sh\n. "$1"',
    'for part in "$(dirname "$0")"/../lib/*.sh; do . "$part"; done',
    'libs="$(dirname "$0")/../lib"\nfor part in "$libs"/*; do source "$part"; done',
    "while read -r part; do . \"$part\"; done < <(find lib -name '*.sh')",
    'import() { . "$ROOT/lib/$1.sh"; }; import steps',
    '. "lib/$PART.sh"',
  ])("through `%s`", async (sourcing) => {
    const files = { ...STEPS, "bin/tool": strict(`${sourcing}\nstep`) };
    expect(await contextsOf(files, LIB)).toEqual(["bash on bin/tool"]);
  });

  test.for([
    "# . lib/steps.sh",
    'echo "run: . lib/steps.sh"',
    "cat <<EOF\n. lib/steps.sh\nEOF",
    "cp lib/steps.sh /tmp",
    ". ./steps.sh",
    "exit\n. lib/steps.sh",
  ])("but not through `%s`", async (text) => {
    const files = { ...STEPS, "bin/steps.sh": "", "bin/tool": strict(`${text}\nstep`) };
    expect(await contextsOf(files, LIB)).toEqual(["bash unknown assumed"]);
  });

  test.for([
    [WORKFLOW, workflow("      - run: |\n          . lib/steps.sh\n          step\n"), "bash on"],
    ["Makefile", "all:\n\t. lib/steps.sh && step\n", "sh off"],
    ["package.json", `{ "scripts": { "a": "bash -ec '. lib/steps.sh; step'" } }`, "bash on"],
    [
      "a.bats",
      'setup() { . "$BATS_TEST_DIRNAME/lib/steps.sh"; }\n@test "a" {\n  . lib/steps.sh\n  step\n}\n',
      "bats on",
    ],
  ])("from %s", async ([name, text, expected]) => {
    expect(await contextsOf({ ...STEPS, [name]: text }, LIB)).toEqual([`${expected} ${name}`]);
  });

  test("a library that make builds from a `.sh` file sets the options of its caller", async () => {
    const files = { "lib/init.sh": "set -e\n", "tests/a.sh": script(". lib/init\nhere") };
    expect(await contextsOf(files, "tests/a.sh")).toEqual(["bash on"]);
  });

  test("a file that never returns keeps its own options for its uncalled functions", async () => {
    const files = { "lib/tool": "set -e\nstep() {\n  here\n}\nexit\n", "bin/tool": script(". lib/tool") };
    expect(await contextsOf(files, "lib/tool")).toEqual(["bash on bin/tool assumed"]);
  });

  test("through other libraries, one of which sets the options", async () => {
    const files = {
      ...STEPS,
      "lib/all.sh": '. "${BASH_SOURCE%/*}/strict.sh"\n. "${BASH_SOURCE%/*}/steps.sh"\nouter() { step; }\n',
      "lib/strict.sh": "set -e\n",
      "run.sh": script(". lib/all.sh; outer"),
    };
    expect(await contextsOf(files, LIB)).toEqual(["bash on lib/all.sh"]);
  });

  test("which a function of another library may set, among statements that do not matter", async () => {
    const files = {
      ...STEPS,
      "lib/other.sh": 'make one\nstrict() { set -e; }\nmake two\nif [ -z "$LAX" ] || true; then strict; fi\n',
      "lib/later.sh": "make three\nstep\n",
      "run.sh": script("make zero\n. lib/other.sh\n. lib/steps.sh\n. lib/later.sh"),
    };
    expect(await contextsOf(files, LIB)).toEqual(["bash on run.sh"]);
  });

  test("through a symbolic link to its folder", async () => {
    const cwd = repository({ ...STEPS, "other/steps.sh": "", "app/run.sh": strict(". utils/steps.sh; step") });
    symlinkSync("../lib", path.join(cwd, "app/utils"));
    expect(await contextsOf({}, LIB, cwd)).toEqual(["bash on app/run.sh"]);
  });

  test("in each calling context", async () => {
    const files = {
      ...STEPS,
      "a.sh": strict(". lib/steps.sh; step"),
      "b.sh": strict(". lib/steps.sh\nif step; then :; fi"),
    };
    expect(await contextsOf(files, LIB)).toEqual(["bash off a.sh", "bash on a.sh"]);
  });

  test("also in a function that nobody calls, unless the callers differ", async () => {
    const files = { ...STEPS, "a.sh": strict(". lib/steps.sh") };
    expect(await contextsOf(files, LIB)).toEqual(["bash on a.sh assumed"]);
    expect(await contextsOf({ ...files, "b.sh": script(". lib/steps.sh") }, LIB)).toEqual([
      "bash unknown a.sh assumed",
    ]);
  });

  test("without a repository", async () => {
    const cwd = project({ ...STEPS, "bin/tool": strict(". lib/steps.sh; step") });
    expect(await contextsOf({}, LIB, cwd)).toEqual(["bash on bin/tool"]);
  });

  test("but not under those of ignored folders or other repositories", async () => {
    const caller = strict(". ../lib/steps.sh; step");
    const files = { ...STEPS, ".gitignore": "/out/\n", "out/a.sh": caller, "sub/.git": "", "sub/a.sh": caller };
    expect(await contextsOf(files, LIB)).toEqual(["bash unknown assumed"]);
  });
});

describe("a runner's options hold for the files that it sources", () => {
  const TEST = { "tests/login.sh": script("here\necho passed") };
  const RUNNER = { "runner.sh": strict('. "$1"') };

  test.for([
    { "runner.sh": strict('for test in tests/*.sh; do (. "$test"); done') },
    { "runner.sh": strict('run() { . "$1"; }\nfor test in tests/*; do run "$test"; done') },
    { ...RUNNER, Makefile: "check:\n\t./runner.sh tests/login.sh\n" },
    { ...RUNNER, "all.sh": script('for test in tests/*.sh; do\n  ./runner.sh "$test"\ndone') },
  ])("%j", async (files) => {
    expect(await contextsOf({ ...TEST, ...files }, "tests/login.sh")).toEqual(["bash on runner.sh"]);
  });

  test("a program that tests source also runs by itself", async () => {
    const files = { "tool.sh": script("here"), "tests/a.sh": strict(". ../tool.sh") };
    expect(await contextsOf(files, "tool.sh")).toEqual(["bash off", "bash on tests/a.sh"]);
  });

  test("the runner sees the functions of every file that its glob matches", async () => {
    const cwd = repository({
      "lib/a.sh": "first() { :; }\n",
      ...STEPS,
      "run.sh": script('for f in lib/*.sh; do . "$f"; done; first; step'),
    });
    const [{ visits }] = (await check(cwd, "run.sh")).flows;
    expect(visits.slice(-2).map(({ callees }) => callees.length)).toEqual([1, 1]);
  });
});

describe("how a script is started", () => {
  const CHECK = { "ci/check.sh": "#!/bin/bash -e\nhere\necho passed\n" };

  test.for([
    ["ci/check.sh", ["bash on"]],
    ["bash ci/check.sh", ["bash off run.sh"]],
    ["sudo bash -e ./ci/check.sh", ["bash on run.sh"]],
    ["sh ci/check.sh", ["sh off run.sh"]],
    ["ssh host bash -s < ci/check.sh", ["bash off run.sh"]],
    ['for each in ci/*.sh; do bash "$each"; done', ["bash off run.sh"]],
    ["bash ci/check.sh\n./ci/check.sh", ["bash off run.sh", "bash on run.sh"]],
    ["bash -n ci/check.sh", ["bash on"]],
    ["shellcheck -s bash ci/check.sh", ["bash on"]],
    ["echo bash ci/check.sh", ["bash on"]],
  ] as const)("`%s` gives %j", async ([command, expected]) => {
    expect(await contextsOf({ ...CHECK, "run.sh": script(command) }, "ci/check.sh")).toEqual(expected);
  });

  test("the setup says what the caller drops", async () => {
    const { flows } = await check(repository({ ...CHECK, "run.sh": script("\nbash ci/check.sh") }), "ci/check.sh");
    expect(flows[0].setup).toMatchObject({
      optionsReason: "run.sh starts it with `bash`, which ignores the shebang's `-e`",
      startedBy: { name: "run.sh", how: "executes", place: { line: 3 }, dropsShebangOptions: true },
    });
  });

  test.for([
    ["Makefile", "check:\n\t@./ci/check.sh\n", true],
    ["Makefile", "check:\n\t-./ci/check.sh\n", false],
    ["Makefile", "check: ci/check.sh\n\tcp ci/check.sh out\n", undefined],
    [WORKFLOW, workflow("      - run: |\n          make\n          bash ci/check.sh --all\n"), true],
    [WORKFLOW, workflow("      - run: |\n          ci/check.sh | tee log\n"), false],
    [WORKFLOW, workflow("      - uses: a/b\n        with:\n          path: |\n            ci/check.sh\n"), undefined],
    ["package.json", '{ "scripts": { "test": "ci/check.sh" } }', true],
    [WORKFLOW, workflow("      - run: ci/check.sh\n"), true],
    [WORKFLOW, workflow("      - run: ci/check.sh || true\n"), false],
    [WORKFLOW, workflow("      - run: ci/check.sh\n        continue-on-error: true\n"), false],
  ] as const)("in %s, `%s` shows that its status matters: %s", async ([name, text, matters]) => {
    const { flows } = await check(repository({ ...CHECK, [name]: text }), "ci/check.sh");
    expect(flows.map(({ setup }) => setup.startedBy?.statusMatters)).toEqual([matters]);
  });
});

test("a fragment's recipes run in the shell of a Makefile that includes it from afar", async () => {
  const files = { "mk/rules.mk": "all:\n\there\n", "app/Makefile": "SHELL := bash -e\ninclude ../mk/rules.mk\n" };
  expect(await contextsOf(files, "mk/rules.mk")).toEqual(["bash on"]);
});
