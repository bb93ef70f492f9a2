// Runs a build of exitlint, and keeps its answers in the cache until the build changes.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { InputError } from "./command.js";
import { isWithin } from "./score.js";
import { CACHE, writeWhole } from "./trees.js";

function fingerprint(cli, flags) {
  if (!existsSync(cli)) throw new InputError(`no build at ${cli}`);
  const folder = path.dirname(cli);
  const hash = createHash("sha256").update([path.basename(cli), ...flags].join(" "));
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    const file = path.join(folder, name);
    // V8's compiled code is kept beside the build, and comes and goes without changing it.
    if (statSync(file).isFile() && !name.startsWith("cache-")) hash.update(readFileSync(file));
  }
  return hash.digest("hex");
}

function withText(file, messages) {
  const lines = readFileSync(file, "utf8").split("\n");
  return messages.map((message) => ({ ...message, text: lines[message.line - 1]?.trim() ?? "" }));
}

function run(cli, flags, targets) {
  const { stdout, stderr, status, signal, error } = spawnSync(
    process.execPath,
    [cli, "--format", "json", ...flags, ...targets],
    { cwd: CACHE, encoding: "utf8", maxBuffer: 2 ** 29 },
  );
  if (error) throw error;
  if (signal || !stdout.startsWith("["))
    throw new InputError(`${cli} gave no results (${signal ?? status}):\n${stderr}`);
  const complaints = status > 1 ? stderr : "";
  process.stderr.write(complaints);
  const entries = JSON.parse(stdout)
    .filter(({ messages }) => messages.length > 0)
    .map(({ filePath, messages }) => [path.resolve(CACHE, filePath), messages])
    .map(([file, messages]) => [file, withText(file, messages)]);
  return { entries, complaints };
}

/** The messages for these files or folders of the cache, by absolute path. Each gains the `text` of its line. */
export function lint(cli, flags, targets) {
  const folder = path.join(CACHE, "results", fingerprint(cli, flags));
  const keptAt = (target) => path.join(folder, createHash("sha256").update(target).digest("hex"));
  const present = [...new Set(targets)].filter((target) => existsSync(target));
  const fresh = present.filter((target) => !existsSync(keptAt(target)));
  const kept = present
    .filter((target) => !fresh.includes(target))
    .flatMap((target) => JSON.parse(readFileSync(keptAt(target), "utf8")));
  if (fresh.length === 0) return new Map(kept);
  const { entries, complaints } = run(cli, flags, fresh);
  for (const target of fresh) {
    // What could not be checked is tried, and complained of, every time.
    if (complaints.includes(path.relative(CACHE, target))) continue;
    writeWhole(keptAt(target), JSON.stringify(entries.filter(([file]) => isWithin(file, target))));
  }
  return new Map([...kept, ...entries]);
}
