import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { importSource, root } from "../scripts/project.js";
import { compare, ENV, EXITLINT, heading, percentile, row, scratchFile, verdict } from "./measure.js";
import { timePrograms } from "./programs.js";
import { script } from "./samples.js";
import { timeEdits } from "./server.js";
import { timeChanges } from "./since.js";

const inside = await importSource("bench/inside.ts");

const HEAP_CAP = 128;

const lineCount = (file) => readFileSync(file, "latin1").split("\n").length - 1;
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const sizeOf = (files) => `${files.length} scripts, ${sum(files.map(lineCount))} lines`;

/** Evenly spaced in path order, among the scripts of at most 1,000 lines. */
function ordinary(scripts) {
  const short = scripts.filter((file) => lineCount(file) <= 1000);
  const count = Math.min(100, short.length);
  return Array.from({ length: count }, (_, i) => short[Math.floor((i * short.length) / count)]);
}

async function scriptsIn(folder) {
  const scripts = await inside.scriptsIn(folder);
  if (scripts.length === 0) throw new Error(`there is no script in ${folder}`);
  return scripts;
}

/** `givenSeconds` stands in for a run of ShellCheck. */
function againstShellCheck(title, files, atLeast, { shellcheck, givenSeconds, ...options }) {
  heading(`${title}: ${sizeOf(files)}`);
  const results = compare(
    { exitlint: [...EXITLINT, ...files], shellcheck: shellcheck && !givenSeconds && ["shellcheck", ...files] },
    options,
  );
  if (givenSeconds) row("shellcheck (given, not run)", `${givenSeconds * 1000} ms`);
  const yardstick = givenSeconds ? givenSeconds * 1000 : results.shellcheck?.wall;
  if (yardstick) verdict("times faster than ShellCheck", yardstick / results.exitlint.wall, { atLeast });
  return results;
}

const loneScript = () => scratchFile("lone/script.sh", script(20, { faulty: true }));

const SECTIONS = {
  all({ scripts, corpusSeconds, ...options }) {
    const { exitlint } = againstShellCheck("All scripts", scripts, 40, { ...options, givenSeconds: corpusSeconds });
    verdict("peak memory in MB", exitlint.memory, { atMost: 500 });
    compare({ "exitlint . (with host files)": [...EXITLINT, "."] }, { ...options, runs: 1 });
  },

  async hundred({ sets, ...options }) {
    for (const cwd of sets) {
      againstShellCheck(`Ordinary scripts of ${path.basename(cwd)}`, ordinary(await scriptsIn(cwd)), 5, {
        ...options,
        cwd,
      });
    }
  },

  library({ libraries, runs }) {
    for (const file of libraries) {
      heading(`One library in its repository: ${file}, ${lineCount(file)} lines`);
      const { lone, library } = compare(
        { lone: [...EXITLINT, loneScript()], library: [...EXITLINT, file] },
        { runs: 3 * runs, cwd: path.dirname(file) },
      );
      verdict("times a lone script", library.wall / lone.wall, { atMost: 2 });
    }
  },

  phases({ scripts, runs, cwd }) {
    heading("Phases on all scripts, in one thread");
    const list = scratchFile("files.json", JSON.stringify(scripts));
    const time = (way) =>
      JSON.parse(execFileSync(process.execPath, [path.join(root, "bench/phases.js"), way, list], { cwd, env: ENV }));
    const samples = Array.from({ length: runs }, () => ({ bare: time("bare"), ours: time("ours") }));
    const median = (label, pick) => {
      const value = percentile(samples.map(pick), 0.5);
      row(label, `${value.toFixed(0)} ms`);
      return value;
    };
    const floor = median(`bare mvdan-sh (${samples[0].bare.refused} refused)`, ({ bare }) => bare.total);
    for (const phase of ["parse", "flow", "rules"]) median(phase, ({ ours }) => ours[phase]);
    median("reading, config, messages", ({ ours }) => ours.total - ours.parse - ours.flow - ours.rules);
    const after = median("everything after the parse", ({ ours }) => ours.total - ours.parse);
    verdict("after the parse, in % of the bare parse", (100 * after) / floor, { atMost: 60 });
  },

  small({ runs, shellcheck }) {
    heading("One file of 20 lines");
    const [clean, faulty] = [false, true].map((faulty) =>
      scratchFile(`small-${faulty}/script.sh`, script(20, { faulty })),
    );
    const { "node -e 0": node, ...results } = compare(
      {
        "node -e 0": [process.execPath, "-e", "0"],
        clean: [...EXITLINT, clean],
        "with a finding": [...EXITLINT, faulty],
        shellcheck: shellcheck && ["shellcheck", faulty],
      },
      { runs: 7 * runs },
    );
    for (const name of ["clean", "with a finding"])
      verdict(`${name}, times node -e 0`, results[name].wall / node.wall, { atMost: 3.5 });
  },

  async server({ scripts, libraries }) {
    const distance = (file) => Math.abs(lineCount(file) - 1000);
    const real = scripts.reduce((best, file) => (distance(file) < distance(best) ? file : best));
    for (const file of [real, scratchFile("server/generated.sh", script(1000, { faulty: true })), ...libraries]) {
      heading(`The server, warm: 100 edits to ${path.basename(file)}, ${lineCount(file)} lines`);
      const times = await timeEdits(file, 100);
      row("median", `${percentile(times, 0.5).toFixed(0)} ms`);
      verdict("95th percentile in ms", percentile(times, 0.95), { atMost: 100 });
    }
  },

  programs: timePrograms,

  since: timeChanges,

  // Its runs are long, and so steady enough alone.
  scaling({ scripts }) {
    const tenfold = (title, name, small, make) => {
      heading(title);
      const commands = [small, 10 * small].map((size) => [`${size} ${name}`, [...EXITLINT, "--jobs", "1", make(size)]]);
      const [once, tenTimes] = Object.values(compare(Object.fromEntries(commands), { runs: 1 }));
      verdict("times the time", tenTimes.wall / once.wall, { atMost: 12 });
    };
    const folderOf = (name, texts) => (count) => {
      const files = Array.from({ length: count }, (_, i) =>
        scratchFile(`${name}-${count}/${i % 50}/${i}.sh`, texts[i % texts.length]),
      );
      // Each folder is one repository, so that its files are searched for callers.
      scratchFile(`${name}-${count}/.git/HEAD`, "");
      return path.dirname(path.dirname(files[0]));
    };
    const real = ordinary(scripts).map((file) => readFileSync(file));
    tenfold("Ten times the files, in one thread", "copies", 500, folderOf("real", real));
    tenfold("A file ten times as long", "lines", 5000, (lines) =>
      scratchFile(`lines-${lines}/script.sh`, script(lines, { faulty: true })),
    );
    const cleanFolder = folderOf("clean", [script(100, { faulty: false })]);
    tenfold("Ten times the clean files", "files", 1000, cleanFolder);
    // Garbage that V8 has no need to collect yet hides in the peak, so the heap is also capped.
    const capped = [EXITLINT[0], `--max-old-space-size=${HEAP_CAP}`, EXITLINT[1], "--jobs", "1", cleanFolder(10_000)];
    compare({ [`10000 files in a ${HEAP_CAP} MB heap`]: capped }, { runs: 1 });
  },
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    set: { type: "string", multiple: true },
    library: { type: "string", multiple: true, default: [] },
    only: { type: "string" },
    runs: { type: "string", default: "3" },
    "shellcheck-seconds": { type: "string", default: "0" },
    "no-shellcheck": { type: "boolean" },
  },
});
const sections = values.only?.split(",") ?? Object.keys(SECTIONS);
const [runs, corpusSeconds] = [values.runs, values["shellcheck-seconds"]].map(Number);
if (
  positionals.length !== 1 ||
  !sections.every((name) => Object.hasOwn(SECTIONS, name)) ||
  !(runs >= 1 && corpusSeconds >= 0)
) {
  console.error(`usage: npm run bench -- DIR [--set DIR]... [--library FILE]... [--only ${Object.keys(SECTIONS)}]`);
  console.error("         [--runs N] [--shellcheck-seconds N] [--no-shellcheck]");
  process.exit(2);
}

try {
  const absolute = (name) => path.resolve(process.env.INIT_CWD ?? ".", name);
  const cwd = absolute(positionals[0]);
  const scripts = await scriptsIn(cwd);
  const places = { cwd, sets: values.set?.map(absolute) ?? [cwd], libraries: values.library.map(absolute) };
  const about = values["no-shellcheck"] ? "" : spawnSync("shellcheck", ["--version"], { encoding: "utf8" }).stdout;
  const shellcheck = /version: (\S+)/.exec(about ?? "")?.[1];
  console.log(`${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, load ${os.loadavg()[0].toFixed(1)}`);
  console.log(`Node ${process.version}, ShellCheck ${shellcheck ?? "left out"}, medians of ${values.runs} runs`);
  for (const name of sections) await SECTIONS[name]({ scripts, ...places, shellcheck, runs, corpusSeconds });
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 2;
}
