import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import { dist, FOR_NODE, root } from "./project.js";

const COMMONJS = {
  ...FOR_NODE,
  format: "cjs",
  // jsonc-parser's CommonJS build hides its own imports from bundlers.
  mainFields: ["module", "main"],
  supported: { "dynamic-import": false },
};

const shim = (name) => path.join(root, "scripts/shims", name);

/**
 * Writes the launcher, one bundle for the program and one for each package that it imports, and their code caches for
 * the Node that runs this. A run then reads only the packages that it uses.
 */
export async function buildCli({ folder = path.join(dist, "cli"), plugins = [] } = {}) {
  const packages = new Set();
  const bundles = [
    await bundle("program", "./src/cli/program.ts", [...plugins, apart(packages), inlinePrism, inlineRequires]),
  ];
  for (const name of packages) bundles.push(await bundle(name, name, [apart(packages, name), inlinePrism]));
  const hash = createHash("sha256")
    .update(bundles.map(({ code }) => code).join(""))
    .digest("hex")
    .slice(0, 16);
  const files = Object.fromEntries(
    bundles.map(({ name }) => [name, `${name.replace(/^@/, "").replace(/\W/g, "-")}.js`]),
  );

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(path.join(folder, "bundles"), { recursive: true });
  for (const { name, code } of bundles) writeFileSync(path.join(folder, "bundles", files[name]), code);
  // Node starts a CommonJS file sooner than a module.
  writeFileSync(path.join(folder, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(path.join(folder, "LICENSES.txt"), licencesOf(bundles.flatMap(({ inputs }) => inputs)));

  const launcher = path.join(folder, "main.js");
  const define = { BUILD: JSON.stringify({ hash, files }) };
  await build({ ...COMMONJS, entryPoints: ["src/cli/main.ts"], outfile: launcher, define });
  chmodSync(launcher, 0o755);
  const env = { ...process.env, EXITLINT_CACHE_DIR: folder, NODE_OPTIONS: "" };
  execFileSync(process.execPath, [launcher, "--version"], { env, stdio: ["ignore", "ignore", 2] });
}

/** The text of a function that src/cli/loader.ts calls. */
async function bundle(name, entry, plugins) {
  const { outputFiles, metafile } = await build({
    ...COMMONJS,
    entryPoints: [entry],
    plugins,
    write: false,
    metafile: true,
    minifyWhitespace: true,
    legalComments: "none",
    alias: { "eslint-rule-docs": shim("eslint-rule-docs.js") },
    inject: [shim("segmenter.js"), shim("clock.js")],
    define: {
      "import.meta.url": "importMetaUrl",
      "Intl.Segmenter": "LazySegmenter",
      "performance.now": "millisecondsNow",
    },
    banner: { js: '(function(require,module,exports,importMetaUrl){"use strict";' },
    footer: { js: "})" },
  });
  // ASCII is the quickest text to read. esbuild leaves other characters only in regular expressions.
  const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return { name, code: outputFiles[0].text.replace(/[\x80-\uffff]/g, escape), inputs: Object.keys(metafile.inputs) };
}

/** Leaves the packages that our own code imports out of a bundle, and adds them to `packages`. */
function apart(packages, self) {
  return {
    name: "packages-apart",
    setup(bundler) {
      bundler.onResolve({ filter: /^[@a-z][^:]*$/ }, ({ path: name, importer, namespace, kind }) => {
        if (namespace === "apart") return { path: name, external: true };
        if (isBuiltin(name) || name === self) return undefined;
        const fromShim = importer === shim("string-width.js");
        if (name === "string-width" && !fromShim) return { path: shim("string-width.js") };
        if (self && !fromShim) return undefined;
        packages.add(name);
        return kind === "require-call" ? { path: name, external: true } : { path: name, namespace: "apart" };
      });
      // Imported straight from our modules, a bundle's whole exports would be taken for its default export.
      bundler.onLoad({ filter: /./, namespace: "apart" }, ({ path: name }) => ({
        contents: `export * from "${name}"; export { default } from "${name}";`,
      }));
    },
  };
}

/** Ruby's parser becomes a bundle like the others, so that the command line needs no `node_modules`. */
const inlinePrism = {
  name: "inline-prism",
  setup(bundler) {
    bundler.onLoad({ filter: /prism-binary\.ts$/ }, () => ({
      contents: 'export const prismBinary = () => require("@ruby/prism/src/prism.wasm").bytes;',
    }));
    bundler.onLoad({ filter: /prism\.wasm$/ }, ({ path: file }) => ({
      contents: `export const bytes = Buffer.from("${readFileSync(file, "base64")}", "base64");`,
    }));
  },
};

/** esbuild does not follow `createRequire`, and what it leaves to Node gets no code cache. */
export const inlineRequires = {
  name: "inline-requires",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path: file }) => ({
      contents: readFileSync(file, "utf8").replaceAll("createRequire(import.meta.url)(", "require("),
      loader: "ts",
    }));
  },
};

export function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(path.resolve(root, folder, name), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const file = readdirSync(path.resolve(root, folder)).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? read(file).trim() : ""}\n`;
  });
  return ["The bundles hold code of these packages.\n", ...notices].join("\n----\n\n");
}
