// Builds dist/: the command line, the API with its types, and the config's schema. With --cli, only the command line.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { buildCli } from "./build-cli.js";
import { dist, importSource, MODULE, root } from "./project.js";

async function buildApi() {
  rmSync(`${dist}/api`, { recursive: true, force: true });
  await build({ ...MODULE, entryPoints: ["src/index.ts"], outdir: `${dist}/api`, splitting: true });
}

function buildTypes() {
  rmSync(`${dist}/types`, { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.types.json"], { cwd: root, stdio: ["ignore", 2, 2] });
}

async function buildSchema() {
  const { configShape } = await importSource("src/config/schema.ts");
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "exitlint config",
    ...configShape.schema,
  };
  writeFileSync(`${dist}/config.schema.json`, `${JSON.stringify(schema, null, 2)}\n`);
}

await buildCli();
if (!process.argv.includes("--cli")) {
  await Promise.all([buildApi(), buildSchema()]);
  buildTypes();
}
