// Builds dist/index.html: one file with the page, the editor, the engine and the rule pages.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import { marked } from "marked";
import { inlineRequires, licencesOf } from "../scripts/build-cli.js";
import { root } from "../scripts/project.js";

const here = (name) => path.join(root, "playground", name);
const inputs = [];

/** The engine finds no file here but the one in the editor. */
const withoutNode = {
  name: "without-node",
  setup(bundler) {
    const packages = { path: "pathe", buffer: "buffer/index.js" };
    bundler.onResolve({ filter: /^(node:)?[a-z_/]+$/ }, ({ path: name, kind }) => {
      if (!isBuiltin(name)) return undefined;
      const standIn = packages[name.replace("node:", "")];
      return standIn ? bundler.resolve(standIn, { kind, resolveDir: here("") }) : { path: here("shims/no-system.cjs") };
    });
  },
};

const withRubyParser = {
  name: "with-ruby-parser",
  setup(bundler) {
    bundler.onLoad({ filter: /prism-binary\.ts$/ }, () => ({
      contents: 'import bytes from "@ruby/prism/src/prism.wasm"; export const prismBinary = () => bytes;',
    }));
  },
};

async function bundle(entry, options) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [here(entry)],
    bundle: true,
    write: false,
    metafile: true,
    minifyWhitespace: true,
    minifyIdentifiers: true,
    target: "es2023",
    legalComments: "none",
    ...options,
  });
  inputs.push(...Object.keys(metafile.inputs));
  return outputFiles[0].text;
}

function rulePages() {
  const folder = path.join(root, "docs/rules");
  const ids = readdirSync(folder).flatMap((name) => /^([a-z-]+)\.md$/.exec(name)?.[1] ?? []);
  // A link to another rule stays in the page, and one to the rest of the manual becomes its text.
  const link = function ({ href, tokens }) {
    const text = this.parser.parseInline(tokens);
    const id = href.replace(/\.md(#.*)?$/, "");
    return ids.includes(id) ? `<button type="button" class="link" data-rule="${id}">${text}</button>` : text;
  };
  marked.use({ renderer: { link } });
  const htmlOf = (id) => marked.parse(readFileSync(path.join(folder, `${id}.md`), "utf8"));
  return Object.fromEntries(ids.sort().map((id) => [id, htmlOf(id)]));
}

const engine = await bundle("src/engine.ts", {
  plugins: [withoutNode, withRubyParser, inlineRequires],
  // The Ruby host tells nodes apart by the names of their classes.
  minifyIdentifiers: false,
  loader: { ".wasm": "binary" },
  inject: [here("shims/globals.js")],
  define: { "import.meta.url": '"file:///"' },
  logOverride: { "import-is-undefined": "silent" },
});
const define = { ENGINE_SOURCE: JSON.stringify(engine), RULE_PAGES: JSON.stringify(rulePages()) };
// `<!--` would change how the rest of an inline script is read.
const script = (await bundle("src/main.ts", { define })).replaceAll("<!--", "\\x3C!--");
const parts = {
  script,
  hash: createHash("sha256").update(script).digest("base64"),
  style: await bundle("src/style.css"),
};

const page = readFileSync(here("src/index.html"), "utf8")
  .replace("SCRIPT_HASH", parts.hash)
  .replace('<link rel="stylesheet" href="style.css" />', () => `<style>${parts.style}</style>`)
  .replace('<script src="main.ts"></script>', () => `<script>${parts.script}</script>`);
mkdirSync(here("dist"), { recursive: true });
writeFileSync(here("dist/index.html"), page);
writeFileSync(here("dist/LICENSES.txt"), licencesOf(inputs));
console.log(`Open ${path.relative(process.env.INIT_CWD ?? "", here("dist/index.html"))} in a browser.`);
