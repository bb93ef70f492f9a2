import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { compare, EXITLINT, heading, percentile, scratchFile, verdict } from "./measure.js";

const SAMPLES = 5;

/** A one-line change to each of a few scripts, in a new repository of the folder's files. */
export function timeChanges({ scripts, cwd: original, runs }) {
  const cwd = path.dirname(scratchFile("repository/.bench", ""));
  cpSync(original, cwd, { recursive: true, verbatimSymlinks: true, filter: (file) => path.basename(file) !== ".git" });
  const identity = ["-c", "user.name=bench", "-c", "user.email=bench@example.com"];
  const git = (...args) => execFileSync("git", [...identity, ...args], { cwd, stdio: "ignore" });
  git("init");
  git("add", "--all", "--force");
  git("commit", "--no-verify", "--no-gpg-sign", "--message", "start");

  const ratios = Array.from({ length: SAMPLES }, (_, i) => {
    const name = path.relative(original, scripts[Math.floor(((i + 0.5) * scripts.length) / SAMPLES)]);
    heading(`A change to ${name}, one of ${scripts.length} scripts`);
    // The finding makes exitlint read the old side too.
    appendFileSync(path.join(cwd, name), "\nset -e\nmake test | tee test.log\n");
    git("add", "--", name);
    const lone = scratchFile(`lone-${i}/${path.basename(name)}`, readFileSync(path.join(cwd, name)));
    const times = compare(
      {
        "the script by itself": [...EXITLINT, lone],
        "named, in the repository": [...EXITLINT, "--", name],
        "--since HEAD": [...EXITLINT, "--since", "HEAD"],
        "--staged": [...EXITLINT, "--staged"],
      },
      { runs, cwd },
    );
    git("reset", "--hard");
    const [alone, named, since] = Object.values(times);
    return { alone: since.wall / alone.wall, named: since.wall / named.wall };
  });
  const median = (key) =>
    percentile(
      ratios.map((ratio) => ratio[key]),
      0.5,
    );
  heading(`--since, the median of ${SAMPLES} changes`);
  verdict("times the script by itself", median("alone"), { atMost: 3 });
  verdict("times the script named in the repository", median("named"), { atMost: 3 });
}
