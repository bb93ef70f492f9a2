import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

export const root = path.resolve(fileURLToPath(new URL("..", import.meta.url)));
export const dist = path.join(root, "dist");

const FOR_NODE = { absWorkingDir: root, bundle: true, platform: "node", target: "node20" };

export const MODULE = { ...FOR_NODE, format: "esm", packages: "external" };

const COMMONJS = {
  ...FOR_NODE,
  format: "cjs",
  // jsonc-parser's CommonJS build hides its own imports from bundlers.
  mainFields: ["module", "main"],
  supported: { "dynamic-import": false },
};

/** esbuild does not follow `createRequire`, and what it leaves out of the bundle is left out of the code cache. */
const inlineRequires = {
  name: "inline-requires",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]src[\\/].*\.ts$/ }, ({ path: file }) => ({
      contents: readFileSync(file, "utf8").replaceAll("createRequire(import.meta.url)(", "require("),
      loader: "ts",
    }));
  },
};

/** Writes the bundle, the launcher that loads it, and a code cache for the Node that runs this. */
export async function buildCli({ folder = path.join(dist, "cli"), plugins = [] } = {}) {
  const { outputFiles, metafile } = await build({
    ...COMMONJS,
    entryPoints: ["src/cli/program.ts"],
    plugins: [inlineRequires, ...plugins],
    external: existsSync(`${root}/src/lsp/server.ts`) ? [] : ["../lsp/server.js"],
    write: false,
    metafile: true,
    minifyWhitespace: true,
    legalComments: "none",
    define: { "import.meta.url": "importMetaUrl" },
    banner: {
      js: '(function(require,file){"use strict";const module={},importMetaUrl=require("node:url").pathToFileURL(file).href;',
    },
    footer: { js: "return module.exports})" },
  });
  // ASCII is the quickest text to read. esbuild leaves other characters only in regular expressions.
  const code = outputFiles[0].text.replace(
    /[\x80-\uffff]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const hash = createHash("sha256").update(code).digest("hex").slice(0, 16);
  const launcher = path.join(folder, "main.js");

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "bundle.js"), code);
  // Node starts a CommonJS file sooner than a module.
  writeFileSync(path.join(folder, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(path.join(folder, "LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)));
  await build({
    ...COMMONJS,
    entryPoints: ["src/cli/main.ts"],
    outfile: launcher,
    define: { BUNDLE_HASH: `"${hash}"` },
  });
  chmodSync(launcher, 0o755);
  const env = { ...process.env, EXITLINT_CACHE_DIR: folder, NODE_OPTIONS: "" };
  execFileSync(process.execPath, [launcher, "--version"], { env, stdio: ["ignore", "ignore", 2] });
}

/** Imports a TypeScript file of the project. */
export async function importSource(entry) {
  const outfile = path.join(dist, `tool-${process.pid}`, `${path.parse(entry).name}.js`);
  await build({ ...MODULE, entryPoints: [entry], outfile });
  try {
    return await import(pathToFileURL(outfile));
  } finally {
    rmSync(path.dirname(outfile), { recursive: true });
  }
}

function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(path.resolve(root, folder, name), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const file = readdirSync(path.resolve(root, folder)).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? read(file).trim() : ""}\n`;
  });
  return ["bundle.js holds code of these packages.\n", ...notices].join("\n----\n\n");
}
