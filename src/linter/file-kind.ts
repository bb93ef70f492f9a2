import path from "node:path";
import { isHostCandidate, isPlainlyDockerfile } from "../hosts/index.js";
import { detectDialect, readShebang } from "../syntax/dialect.js";
import type { Dialect } from "../syntax/tree.js";
import type { LintContext } from "./context.js";
import { HEAD_BYTES } from "./limits.js";

export { DIALECTS } from "../syntax/dialect.js";

/** Other languages, documents, media, and the templates and leftovers that may start with a shebang but are no script. */
const OTHER_EXTENSIONS = new Set(
  `adoc awk bak bat c cc cjs cmd cpp cs csh css csv dart diff dpatch ejs erb fish gif go gz h hbs hpp htm html ico j2 jar
  java jinja jinja2 jpeg jpg js jsx kt lock log lua map markdown md mdx mjs mustache o orig patch pdf php pl pm png po ps1 py
  pyc rb rej rs rst scala scss snap sql svg swift tcsh template tf tftpl tmp tmpl toml tpl ts tsx ttf txt vue webp woff
  woff2 xml zip`.split(/\s+/),
);

const extensionOf = (file: string): string => path.extname(file).slice(1).toLowerCase();

/** What the name alone says. For an `unknown` one, the first lines decide. */
export function kindByName(file: string): "script" | "host" | "other" | "unknown" {
  if (detectDialect("", file)) return "script";
  if (isHostCandidate(file)) return "host";
  return isDataFile(file) || OTHER_EXTENSIONS.has(extensionOf(file)) ? "other" : "unknown";
}

/** Hooks pass all YAML and JSON files, and those that hold no shell are no mistake. */
export function isDataFile(file: string): boolean {
  return /^(ya?ml|json[c5]?)$/.test(extensionOf(file));
}

/** A self-extracting archive is a script, however soon its payload starts. */
export function isBinary(text: string): boolean {
  const head = text.slice(0, HEAD_BYTES);
  return head.includes("\0") && !readShebang(head)?.dialect;
}

/** True for a `Dockerfile.sh` that holds shell, which no host should take. */
export function isPlainlyScript(file: string, text: string): boolean {
  // make takes a shebang for a comment.
  if (/(^|[/\\])(GNU)?makefile$/i.test(file)) return false;
  if (!isDataFile(file) && readShebang(text)?.dialect !== undefined) return true;
  return kindByName(file) === "script" && !isPlainlyDockerfile(file, text);
}

/** Whether a file that no host took is shell. */
export function isScript(file: string, text: string, { config, assumeShell }: LintContext): boolean {
  const kind = kindByName(file);
  if (isDataFile(file)) return false;
  if (detectDialect(text, file)) return true;
  if (assumeShell && config.shell && !config.declaredScript) return kind !== "host";
  return Boolean(assumeShell || config.declaredScript) && kind === "unknown" && !readShebang(text);
}

/** Why a file that was handed in as shell is not checked. Undefined where that needs no mention. */
export function whyNotShell(file: string, text: string): string | undefined {
  if (isDataFile(file) || kindByName(file) === "host") return undefined;
  const interpreter = readShebang(text)?.interpreter.slice(0, 40);
  const evidence = interpreter ? `its shebang names ${interpreter}` : `its name ends in .${extensionOf(file)}`;
  return `it is not a shell script: ${evidence} (--shell checks it anyway)`;
}

/** `.sh` alone names no dialect: most such files without a shebang are sourced by bash. */
export function declaredDialect(file: string, text: string): Dialect | undefined {
  return detectDialect(text, file.endsWith(".sh") ? undefined : file);
}
