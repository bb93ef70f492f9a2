// Shows that each file gets the same findings when it is checked alone, from its own folder, as in a run on its repository.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { importSource } from "../scripts/project.js";

const repositories = process.argv.slice(2).map((folder) => path.resolve(folder));
if (repositories.length === 0) {
  console.error("usage: node bench/alone.js REPOSITORY...");
  process.exit(2);
}

const { lintFiles } = await importSource("src/index.ts");
const config = { preset: "strict" };
for (const cwd of repositories) {
  const whole = await lintFiles(".", { cwd, config });
  const differing = [];
  for (const { filePath, messages } of whole) {
    const [alone] = await lintFiles(filePath, { cwd: path.dirname(filePath), config });
    if (!isDeepStrictEqual(alone.messages, messages)) differing.push(path.relative(cwd, filePath));
  }
  const findings = whole.flatMap(({ messages }) => messages);
  const withCaller = findings.filter(({ related }) =>
    related?.some(({ message }) => / is (called|sourced|started) here$/.test(message)),
  );
  console.log(
    `${path.basename(cwd)}: ${whole.length} files, ${findings.length} findings, ${withCaller.length} under a caller, ${differing.length} files differ`,
  );
  for (const file of differing) console.log(`  ${file}`);
  if (differing.length > 0) process.exitCode = 1;
}
