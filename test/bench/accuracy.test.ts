import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { project, writeFiles } from "../support/project.js";

const FAULTY = "#!/bin/bash\nset -e\nmake test | tee log\necho passed\n";
const FIXED = FAULTY.replace("set -e", "set -eo pipefail");
const BUGS = "repo fix_commit path first_line last_line host kind note visible";
const VERDICTS = "repo commit path line rule verdict cue reason";

const tsv = (...rows: string[]) => rows.map((row) => `${row.replaceAll(" ", "\t")}\n`).join("");

/** A clone of acme/app, whose second commit mends ci.sh. */
function workspace() {
  const folder = project({
    "clones/acme/app/ci.sh": FAULTY,
    "clones/acme/app/vendor/lib.sh": `${FAULTY}npm t | cat\n`,
  });
  const clone = path.join(folder, "clones/acme/app");
  const git = (args: string[], input?: string) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], { cwd: clone, input })
      .toString()
      .trim();
  const commit = () => {
    git(["add", "."]);
    git(["commit", "-qm", "Change"]);
    return git(["rev-parse", "HEAD"]);
  };
  git(["init", "-q"]);
  const faulty = commit();
  writeFiles(clone, { "ci.sh": FIXED });
  const fix = commit();
  const run = (script: string, ...args: string[]) => {
    const env = { ...process.env, TREES: path.join(folder, "trees"), INIT_CWD: folder };
    const result = spawnSync(process.execPath, [`bench/accuracy/${script}.js`, ...args], { env, encoding: "utf8" });
    return { ...result, stdout: result.stdout.replace(/ +/g, " ") };
  };
  writeFiles(folder, {
    "bugs/ours.tsv": tsv(
      BUGS,
      `acme/app ${fix} ci.sh 3 3 script pipe note yes`,
      `acme/app ${fix} ci.sh 1 1 script other note no`,
      `acme/gone ${fix} ci.sh 3 3 script pipe note yes`,
    ),
    "verdicts/ours.tsv": tsv(
      VERDICTS,
      `acme/app ${faulty} ci.sh 3 pipe-masks-status bug cue reason`,
      `acme/app ${faulty} ci.sh 4 stale-status slip cue reason`,
    ),
  });
  return { folder, faulty, git, run };
}

test("scores the lists, names a missing clone, and compares with another build", () => {
  const { folder, faulty, run } = workspace();
  writeFiles(folder, { "silent/main.js": 'console.log("[]");' });
  const { stdout, status } = run("main", "clones", "--lists", ".", "--misses", "--against", "silent/main.js");
  const file = path.join(folder, "trees", faulty, "ci.sh");
  expect(status).toBe(0);
  expect(stdout).toContain("Left out (1): no clone of acme/gone");
  expect(stdout).toContain("\nours 1/2 50% 1/2 50%\n");
  expect(stdout).toContain("\nours 1/1 100% 1/2 50% 0 1 1\n");
  expect(stdout).toContain(`Bugs missed (1)\n other script acme/app ${file}:1\n`);
  expect(stdout).toContain(`Bugs (default) gained (1)\n pipe script acme/app ${file}:3\n`);
  expect(stdout).toContain(`True findings missed (1)\n slip stale-status cue acme/app ${file}:4 [silent]\n`);
  expect(stdout).toContain("\nvolume 0 1\n");
});

test("counts a possible finding only as wide, and notices when the build changes", () => {
  const { folder, run } = workspace();
  const scoreWith = (confidence: string) => {
    const message = { ruleId: "pipe-masks-status", severity: 1, line: 3, endLine: 3, confidence };
    const result = `{ filePath: process.argv.at(-1) + "/ci.sh", messages: [${JSON.stringify(message)}] }`;
    writeFiles(folder, { "stub/main.js": `console.log(JSON.stringify([${result}]));` });
    return run("main", "clones/{owner}/{name}", "--lists", ".", "--only", "verdicts", "--cli", "stub/main.js").stdout;
  };
  expect(scoreWith("possible")).toMatch(/\npossible 1\/1 100% 0 1\n[^]*\nours - 0\/2 0% 0 0 1\n/);
  expect(scoreWith("certain")).toMatch(/\ncertain 1\/1 100% 0 1\n[^]*\nours 1\/1 100% 1\/2 50% 0 1 1\n/);
});

test("names the row that is malformed, and the list that does not exist", () => {
  const { folder, faulty, run } = workspace();
  writeFiles(folder, { "verdicts/bad.tsv": tsv(VERDICTS, `acme/app ${faulty} ci.sh 3 rule maybe cue reason`) });
  const refusal = (text: string) => ({ status: 2, stderr: expect.stringContaining(text) });
  expect(run("main", "clones", "--lists", ".")).toMatchObject(refusal('bad.tsv:2: bad verdict "maybe"'));
  expect(run("main", "clones", "--lists", ".", "--only", "theirs")).toMatchObject(refusal('no list "theirs"'));
});

test("writes a sample and a blind sheet, and never overwrites them", () => {
  const { folder, faulty, run } = workspace();
  writeFiles(folder, { "repos.txt": tsv(`acme/app ${faulty}`) });
  expect(run("sample", "clones", "repos.txt", "7", "10").status).toBe(0);
  const read = (name: string) => readFileSync(path.join(folder, name), "utf8");
  expect(read("sample-7.tsv")).toBe(tsv(VERDICTS, `acme/app ${faulty} ci.sh 3 pipe-masks-status   `));
  expect(read("sample-7-sheet.txt")).toMatch(
    /^acme\/app\tci.sh\t3\tpipe-masks-status\n +read: .*ci.sh:3\n +says: .+\n$/,
  );
  expect(run("sample", "clones", "repos.txt", "7", "10").stderr).toContain("sample-7.tsv exists");
});

test("draws hunks for the judges, and leaves the tree as it is", () => {
  const { folder, faulty, run } = workspace();
  writeFiles(folder, { "repos.txt": tsv(`acme/app ${faulty}`) });
  expect(run("fixes", "clones", "repos.txt", "7", "10")).toMatchObject({ status: 0, stderr: "" });
  const read = (name: string) => readFileSync(path.join(folder, name), "utf8");
  const header = "repo commit path line rule breaks passes_review reason";
  expect(read("fixes-7.tsv")).toBe(tsv(header, `acme/app ${faulty} ci.sh 2 pipe-masks-status   `));
  expect(read("fixes-7-sheet.txt")).toMatch(/read: .*ci.sh:2\n +for line 3: [^]*\n +-set -e\n +\+set -eo pipefail\n/);
  expect(read(`trees/${faulty}/ci.sh`)).toBe(FAULTY);
  expect(run("fixes", "clones", "repos.txt", "7", "10").stderr).toContain("fixes-7.tsv exists");
});

test("unpacks nothing outside the tree or into its .git", () => {
  const { folder, faulty, git, run } = workspace();
  const inner = git(["mktree"], `100644 blob ${git(["rev-parse", `${faulty}:ci.sh`])}\tconfig\n`);
  const outer = git(["mktree"], ["..", ".git", "plain"].map((name) => `040000 tree ${inner}\t${name}\n`).join(""));
  const commit = git(["commit-tree", "-m", "Odd names", outer]);
  writeFiles(folder, { "repos.txt": tsv(`acme/app ${commit}`) });
  run("sample", "clones", "repos.txt", "1", "1");
  expect(readdirSync(path.join(folder, "trees", commit), { recursive: true }).sort()).toEqual([
    ".git",
    "plain",
    "plain/config",
  ]);
  expect(existsSync(path.join(folder, "trees/config"))).toBe(false);
});

test("takes out each kind of guard in a copy, and counts those that are asked back", () => {
  const { folder, git, run } = workspace();
  const script = (body: string) => `#!/bin/bash\nset -e\n${body}\necho passed\n`;
  const files = {
    "count.sh": script("n=0\n((n++)) || true\nrm -rf build || :"),
    "lax.sh": "#!/bin/bash\nset -o pipefail\nmake clean || true\n",
    "fetch.sh": script('curl -fsSL -o tool "$URL"\nchmod +x tool\n./tool\ncurl -ofile "$URL"'),
    "jobs.sh": script('make test &\npid=$!\nwait "$pid"'),
    "local.sh": script('f() {\n  local id\n  id=$(docker build -q .) || exit 1\n  docker run "$id"\n}\nf'),
  };
  writeFiles(path.join(folder, "clones/acme/app"), files);
  git(["add", "."]);
  git(["commit", "-qm", "Guard"]);
  const commit = git(["rev-parse", "HEAD"]);
  writeFiles(folder, { "repos.txt": tsv(`acme/app ${commit}`) });

  const { stdout, stderr, status } = run("guards", "clones", "repos.txt", "7", "10", "--misses");
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  expect(stdout).toContain("\nor-true 2 1/2 50% 1/2 50%\n");
  for (const guard of ["pipefail", "curl-fail", "wait-pid", "split-local"])
    expect(stdout).toMatch(new RegExp(`\n${guard} 1 [01]/1 \\d+% 1/1 100%\n`));
  const [, missed = ""] = /Guards missed \(1\)\n or-true acme\/app (.+):5\n/.exec(stdout) ?? [];
  expect(readFileSync(missed, "utf8")).toBe(files["count.sh"].replace(" || :", ""));
  for (const [name, text] of Object.entries({ ...files, "ci.sh": FIXED }))
    expect(readFileSync(path.join(folder, "trees", commit, name), "utf8")).toBe(text);
});
