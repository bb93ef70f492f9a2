import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MAIN } from "../support/checkout.js";
import { project } from "../support/project.js";
import { GIT_ENV, repository } from "../support/repository.js";
import { CLEAN, FAULTY, FAULTY_WORKFLOW } from "../support/sample-files.js";
import { runner } from "./support.js";

const exitlint = runner(MAIN);

const RC = ".exitlintrc.json";
const STRICT = "#!/bin/bash\nset -e\n";
const pipe = (name: string) => `make test-${name} | tee /dev/stderr\n`;
const SOURCING = `#!/bin/bash\n. "$(dirname "$0")/lib.sh"\n${pipe("a")}`;

/** The places reported, as "FILE:LINE". */
function reported(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = exitlint(cwd, ["-f", "unix", ...args]);
  const places = stdout.match(/^.*?:\d+(?=:)/gm) ?? [];
  expect([status, stderr]).toEqual([Number(places.length > 0), ""]);
  return places;
}

const since = (cwd: string, ...args: string[]) => reported(cwd, "--since", "main", ...args);

describe("what a change introduces", () => {
  type Files = Record<string, string | null>;
  const cases: [string, Files, Files, string[]][] = [
    [
      "nothing, for old findings on lines that moved",
      { "a.sh": FAULTY },
      { "a.sh": FAULTY.replace("make", "\n\n  make") },
      [],
    ],
    ["a new file's findings", { "a.sh": FAULTY }, { "é b/c.sh": FAULTY }, ["é b/c.sh:3"]],
    ["a mistake in place of another", { "a.sh": STRICT + pipe("a") }, { "a.sh": STRICT + pipe("b") }, ["a.sh:3"]],
    [
      "the twin that was added, and not the old one",
      { "a.sh": `${STRICT}echo one\necho two\n${pipe("a")}echo three\n` },
      { "a.sh": `${STRICT}${pipe("a")}echo one\necho two\n${pipe("a")}echo three\n` },
      ["a.sh:3"],
    ],
    [
      "nothing, for a comment on the line or a line break in it",
      { "a.sh": STRICT + pipe("a") + pipe("b") },
      { "a.sh": `${STRICT}${pipe("a").replace("\n", " # why\n")}${pipe("b").replace("| ", "\\\n  | ")}` },
      [],
    ],
    [
      "the untouched pipeline below a removed pipefail",
      { "a.sh": `${STRICT}set -o pipefail\n${pipe("a")}` },
      { "a.sh": STRICT + pipe("a") },
      ["a.sh:3"],
    ],
    [
      "the untouched caller of a changed library",
      { "a.sh": SOURCING, "lib.sh": '. "$(dirname "$0")/options.sh"\n', "options.sh": "set -eo pipefail\n" },
      { "options.sh": "set -e\n" },
      ["a.sh:3"],
    ],
    [
      "the untouched library of a changed caller",
      { "a.sh": `${STRICT}set -o pipefail\n. ./lib.sh\nbuild\n`, "lib.sh": `build() {\n${pipe("a")}echo built\n}\n` },
      { "a.sh": `${STRICT}. ./lib.sh\nbuild\n` },
      ["lib.sh:2"],
    ],
    [
      "nothing, for one more caller of a library that was as bad for another",
      { "a.sh": `${STRICT}. ./lib.sh\nbuild\n`, "lib.sh": `build() {\n${pipe("a")}echo built\n}\n` },
      { "b.sh": `${STRICT}. ./lib.sh\nbuild\n` },
      [],
    ],
    [
      "nothing, where the library was as bad before",
      { "a.sh": SOURCING, "lib.sh": "set -e\n" },
      { "lib.sh": "set -eu\n" },
      [],
    ],
    [
      "the recipe under a changed include",
      {
        Makefile: "include flags.mk\ntest:\n\tpytest | tee log\n",
        "flags.mk": "SHELL := bash\n.SHELLFLAGS := -o pipefail -c\n",
      },
      { "flags.mk": "SHELL := bash\n" },
      ["Makefile:3"],
    ],
    [
      "the step that lost its shell",
      { ".github/workflows/ci.yml": `${FAULTY_WORKFLOW}        shell: bash\n` },
      { ".github/workflows/ci.yml": FAULTY_WORKFLOW },
      [".github/workflows/ci.yml:7"],
    ],
    [
      "only the new mistake of a file that was renamed and edited",
      { "a.sh": STRICT + pipe("a") },
      { "a.sh": null, "ci/b.sh": STRICT + pipe("b") + pipe("a") },
      ["ci/b.sh:3"],
    ],
    [
      "nothing, for code that moved to another file",
      { "a.sh": STRICT + pipe("a"), "b.sh": CLEAN },
      { "a.sh": CLEAN, "b.sh": CLEAN + pipe("a") },
      [],
    ],
    [
      "a mistake like one that was mended elsewhere",
      { "a.sh": STRICT + pipe("a"), "b.sh": STRICT },
      { "a.sh": `${STRICT}set -o pipefail\n${pipe("a")}`, "b.sh": STRICT + pipe("a") },
      ["b.sh:3"],
    ],
    [
      "what a changed config no longer hides",
      { [RC]: '{ "ignores": ["a.sh"] }', "a.sh": FAULTY, "b.sh": FAULTY },
      { [RC]: null },
      ["a.sh:3"],
    ],
    ["nothing, for the repair of a config", { [RC]: "{", "a.sh": FAULTY }, { [RC]: "{}", "a.sh": `${FAULTY}\n` }, []],
    ["a syntax error", { "a.sh": CLEAN }, { "a.sh": `${CLEAN}fi\n` }, ["a.sh:4"]],
    ["nothing, for files that a folder run leaves out", {}, { "vendor/a.sh": FAULTY, "notes.md": FAULTY }, []],
  ];

  test.for(cases)("%s", ([, before, change, expected]) => {
    const { cwd, sh, write } = repository(before as Record<string, string>);
    for (const [name, text] of Object.entries(change)) {
      if (text === null) sh(`rm ${name}`);
      else write({ [name]: text });
    }
    expect(since(cwd)).toEqual(expected);
    // The working tree goes back to what it was, so only the index holds the change.
    sh("git add -A; git restore --source=HEAD --worktree -- .");
    expect(reported(cwd, "--staged")).toEqual(expected);
  });
});

describe("--since", () => {
  test("compares with the merge base, over commits, edits and untracked files", () => {
    const { cwd, sh, write, commit } = repository({ "old.sh": FAULTY, "moved.sh": STRICT + pipe("m"), "b.sh": CLEAN });
    sh("git switch -q main");
    commit({ "old.sh": CLEAN });
    sh("git switch -q work; mkdir ci; git mv moved.sh ci/");
    commit({ "a.sh": STRICT + pipe("a"), ".gitignore": "out" });
    write({ "b.sh": STRICT + pipe("b"), "ci/c.sh": STRICT + pipe("c"), "out/d.sh": FAULTY });
    expect(since(cwd)).toEqual(["a.sh:3", "b.sh:3", "ci/c.sh:3"]);
    expect(since(`${cwd}/ci`)).toEqual(["c.sh:3"]);
    expect(since(cwd, "b.sh", "old.sh", "c*/*.sh")).toEqual(["b.sh:3", "ci/c.sh:3"]);
    expect(reported(cwd, "--since", "HEAD", "--exclude", "ci")).toEqual(["b.sh:3"]);
  });

  test("checks only what the change affects", () => {
    const { cwd, write } = repository({ "a.sh": SOURCING, "lib.sh": "set -e\n", "other.sh": FAULTY });
    write({ "lib.sh": "set -eu\n" });
    const results = JSON.parse(exitlint(cwd, ["--since", "main", "-f", "json"]).stdout);
    expect(results.map(({ filePath }) => filePath)).toEqual([`${cwd}/a.sh`, `${cwd}/lib.sh`]);
  });

  test("sees a library as it was through a symbolic link, and a link as it was", () => {
    const files = { "a/run.sh": SOURCING.replace("lib.sh", "utils/lib.sh"), "good/lib.sh": "set -eo pipefail\n" };
    const { cwd, sh, write } = repository({ ...files, "bad/lib.sh": "set -e\n" }, "ln -s ../good a/utils");
    write({ "good/lib.sh": "set -e\n" });
    expect(since(cwd)).toEqual(["a/run.sh:3"]);
    sh("git restore .; ln -sfn ../bad a/utils");
    expect(since(cwd)).toEqual(["a/run.sh:3"]);
  });

  test("takes the baseline's entries for the old findings, also after a rename", () => {
    const { cwd, sh, write, commit } = repository({ "a.sh": STRICT + pipe("a"), [RC]: '{ "baseline": "known.json" }' });
    exitlint(cwd, ["--write-baseline"]);
    commit();
    write({ "a.sh": `${STRICT}${pipe("a")}\n${pipe("a")}` });
    expect(since(cwd)).toEqual(["a.sh:5"]);
    exitlint(cwd, ["--write-baseline"]);
    expect(since(cwd)).toEqual([]);
    sh("git restore .; git mv a.sh b.sh");
    expect(since(cwd)).toEqual([]);
  });

  test("with --fix repairs only the new finding", () => {
    const step = (name: string) => `if [ -n "$${name}" ]; then\n  make || echo failed; exit 1\nfi\n`;
    const { cwd, write } = repository({ "a.sh": STRICT + step("OLD") });
    write({ "a.sh": STRICT + step("NEW") + step("OLD") });
    expect(exitlint(cwd, ["--since", "main", "--fix", "--unsafe"])).toMatchObject({ status: 0, stdout: "" });
    const repaired = step("NEW").replace("echo failed; exit 1", "{ echo failed; exit 1; }");
    expect(readFileSync(`${cwd}/a.sh`, "utf8")).toBe(STRICT + repaired + step("OLD"));
  });

  test("an old syntax error is a note, but an edit to a file that cannot be read fails", () => {
    const huge = "#".repeat(2 ** 23 + 1);
    const { cwd, write } = repository({ "a.sh": `${CLEAN}fi\n`, "huge.sh": huge });
    write({ "a.sh": `${CLEAN}make\nfi\n` });
    expect(exitlint(cwd, ["--since", "main"])).toEqual({
      status: 0,
      stdout: "",
      stderr: expect.stringContaining("a.sh:5: partly checked, as before"),
    });
    write({ "huge.sh": `${huge}\n` });
    expect(exitlint(cwd, ["--since", "main"])).toMatchObject({ status: 2, stderr: expect.stringContaining("huge.sh") });
  });
});

describe("--staged", () => {
  test("reads staged text, libraries and configs, and nothing that is not staged", () => {
    const { cwd, sh, write } = repository({ "lib.sh": "set -e\n", "b.sh": CLEAN });
    write({ "a.sh": SOURCING });
    sh("git add a.sh");
    write({ "lib.sh": "set -eo pipefail\n", [RC]: '{ "ignores": ["a.sh"] }', "b.sh": FAULTY, "c.sh": FAULTY });
    sh("git add --intent-to-add c.sh; rm a.sh");
    expect(reported(cwd, "--staged")).toEqual(["a.sh:3"]);
    expect(reported(cwd, "--staged", "a.sh", "b.sh")).toEqual(["a.sh:3"]);
  });

  test("works before the first commit", () => {
    const { cwd, sh } = repository({ "a.sh": FAULTY });
    sh("git checkout -q --orphan fresh");
    expect(reported(cwd, "--staged")).toEqual(["a.sh:3"]);
    expect(exitlint(cwd, ["--since", "main"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--staged"),
    });
  });

  test("in a merge waits for conflicts, and blames neither side's old findings", () => {
    const { cwd, sh, write, commit } = repository({ "both.sh": CLEAN });
    commit({ "ours.sh": STRICT + pipe("a"), "both.sh": `${CLEAN}ours\n` });
    sh("git switch -q main");
    commit({ "theirs.sh": STRICT + pipe("b"), "both.sh": `${CLEAN}theirs\n` });
    sh("git switch -q work; git merge main || :");
    expect(exitlint(cwd, ["--staged"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("both.sh has a merge conflict"),
    });
    write({ "both.sh": STRICT + pipe("c") });
    sh("git add both.sh");
    expect(reported(cwd, "--staged")).toEqual(["both.sh:3"]);
  });

  test.for(["git commit -qam x", "git commit -qm x a.sh", "git add a.sh; git commit -qm x"])(
    "as git's own hook stops `%s`, also in a linked working tree",
    (command) => {
      const { cwd, sh, write } = repository({ "a.sh": CLEAN, "old.sh": FAULTY });
      write({ ".git/hooks/pre-commit": `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" --staged -f unix\n` });
      const linked = project();
      sh(`chmod +x .git/hooks/pre-commit; git worktree add -q "${linked}"`);
      for (const folder of [cwd, linked]) {
        const attempt = (line: string) =>
          sh(`cd "${folder}"; echo '${line}' >>a.sh; { ${command}; } 2>&1 || echo stopped`);
        expect(attempt("make check")).toBe("");
        expect(attempt("make test | tee out")).toMatch(/^a\.sh:5:.*\nstopped\n$/);
      }
    },
  );
});

test("neither touches the index, the objects or the working tree", () => {
  const { cwd, sh, write } = repository({ "a.sh": CLEAN, "b.sh": CLEAN, "same.sh": FAULTY });
  write({ "a.sh": FAULTY });
  // A new time on an unchanged file tempts git to write the index again.
  sh("git add a.sh; echo : >>a.sh; rm b.sh; touch -d tomorrow same.sh");
  const state = () => sh("find . -printf '%p %s %T@ %i\\n' | sort");
  const before = state();
  expect([since(cwd), reported(cwd, "--staged")]).toEqual([["a.sh:3"], ["a.sh:3"]]);
  expect(state()).toBe(before);
});

describe("what cannot be compared gives status 2 and says what to do", () => {
  const refusal = (cwd: string, args: string[], env = GIT_ENV) => {
    const { status, stdout, stderr } = exitlint(cwd, args, { env });
    expect([status, stdout]).toEqual([2, ""]);
    return stderr;
  };

  test("no repository, or no git", () => {
    const cwd = project({ "a.sh": FAULTY });
    expect(refusal(cwd, ["--staged"])).toContain("not a git repository; run it inside one");
    expect(refusal(cwd, ["--since", "main"])).toContain("not a git repository; run it inside one");
    expect(refusal(cwd, ["--staged"], { ...GIT_ENV, PATH: cwd })).toContain("git cannot be run: it is not installed");
    expect(refusal(repository({}).cwd, ["--staged", cwd])).toContain("outside this git repository");
  });

  test("a bad revision", () => {
    const { cwd, sh } = repository({ "a.sh": CLEAN });
    sh("git update-ref refs/remotes/origin/next HEAD; git branch apart $(git commit-tree -m apart HEAD^{tree})");
    expect(refusal(cwd, ["--since", "mian"])).toContain('unknown revision "mian"; name a branch');
    expect(refusal(cwd, ["--since=--all"])).toContain('unknown revision "--all"');
    expect(refusal(cwd, ["--since", "next"])).toContain('use "origin/next"');
    expect(refusal(cwd, ["--since", "main...HEAD"])).toContain("is a range");
    expect(refusal(cwd, ["--since", "apart"])).toContain("shares no history");
  });

  test("a shallow clone, until it is deepened as advised", () => {
    const { cwd, sh, commit } = repository({ "old.sh": FAULTY });
    commit({ "a.sh": FAULTY });
    const clone = project();
    sh(`git clone -q --depth 1 --no-single-branch "file://${cwd}" "${clone}"`);
    for (const revision of ["origin/main", "HEAD~1"]) {
      expect(refusal(clone, ["--since", revision])).toMatch(/shallow clone.*git fetch --unshallow.*fetch-depth: 0/);
    }
    sh(`git -C "${clone}" fetch -q --unshallow`);
    expect(reported(clone, "--since", "origin/main")).toEqual(["a.sh:3"]);
  });
});
