import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { dist } from "../scripts/project.js";

export const EXITLINT = [process.execPath, path.join(dist, "cli/main.js")];

// Variables such as NODE_EXTRA_CA_CERTS slow down every Node process, which would flatter the start-up ratio.
export const ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));

const scratch = mkdtempSync(path.join(tmpdir(), "exitlint-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export function scratchFile(name, content) {
  const file = path.join(scratch, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

/** Wall and CPU time in milliseconds, and peak memory in megabytes, of one whole process. */
function once(command, cwd) {
  const usage = path.join(scratch, "usage");
  const start = performance.now();
  const run = spawnSync("time", ["-f", "%U %S %M", "-o", usage, ...command], {
    cwd,
    env: ENV,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const wall = performance.now() - start;
  if (run.error) throw new Error(`GNU time is needed: ${run.error.message}`);
  // Status 1 means findings. Anything above it means that some of the work was not done.
  if (run.status !== 0 && run.status !== 1)
    throw new Error(`${command[0]} failed: ${String(run.stderr).slice(0, 500)}`);
  const [user, system, kilobytes] = readFileSync(usage, "utf8").trim().split("\n").at(-1).split(" ").map(Number);
  return { wall, cpu: (user + system) * 1000, memory: kilobytes / 1024 };
}

/** Runs the commands in turn, so that a change in the machine's load hits all alike, and prints their medians. */
export function compare(commands, { runs, cwd }) {
  const entries = Object.entries(commands).filter(([, command]) => command);
  const samples = entries.map(() => []);
  for (let run = 0; run < runs; run++) {
    entries.forEach(([, command], index) => {
      // A run that takes half a minute is steady enough alone.
      if (!(samples[index][0]?.wall > 30_000)) samples[index].push(once(command, cwd));
    });
  }
  const results = entries.map(([name], index) => {
    const [wall, cpu, memory] = ["wall", "cpu", "memory"].map((key) =>
      percentile(
        samples[index].map((sample) => sample[key]),
        0.5,
      ),
    );
    row(name, `${wall.toFixed(0)} ms`, `${cpu.toFixed(0)} ms CPU`, `${memory.toFixed(0)} MB`);
    return [name, { wall, cpu, memory }];
  });
  return Object.fromEntries(results);
}

export function heading(text) {
  console.log(`\n${text}`);
}

export function row(name, ...cells) {
  console.log(`  ${name.padEnd(34)}${cells.map((cell) => cell.padStart(15)).join("")}`);
}

export function verdict(what, value, { atLeast = -Infinity, atMost = Infinity }) {
  const target = atMost === Infinity ? `at least ${atLeast}` : `at most ${atMost}`;
  console.log(
    `  => ${what}: ${value.toFixed(value < 20 ? 2 : 0)} (${target}: ${atLeast <= value && value <= atMost ? "met" : "MISSED"})`,
  );
}
