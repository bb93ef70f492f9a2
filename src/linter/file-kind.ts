import path from "node:path";
import type { Extraction, HostFile } from "../hosts/host.js";
import { HOST_KINDS, type HostKind, TEMPLATE_UNDER_PLAIN_NAME } from "../hosts/registry.js";
import { detectDialect, readShebang } from "../syntax/dialect.js";
import type { Dialect } from "../syntax/tree.js";
import { type LintContext, timed } from "./context.js";
import { isGitHook } from "./git-hooks.js";
import { HEAD_BYTES, MAX_FILE_BYTES } from "./limits.js";

export { DIALECTS } from "../syntax/dialect.js";

/** Other languages, documents, media, and the templates and leftovers that may start with a shebang but are no script. */
const OTHER_EXTENSIONS = new Set(
  `adoc awk bak bat c cc cjs cmd cpp cs csh css csv dart diff dpatch ejs erb fish gif go gz h hbs hpp htm html ico j2 jar
  java jinja jinja2 jpeg jpg js jsx kt lock log lua map markdown md mdx mjs mustache o orig patch pdf php pl pm png po ps1 py
  pyc rb rej rs rst scala scss snap sql svg swift tcsh template tf tftpl tmp tmpl toml tpl ts tsx ttf txt vue webp woff
  woff2 xml zip`.split(/\s+/),
);

const extensionOf = (file: string): string => path.extname(file).slice(1).toLowerCase();

const slashed = (file: string): string => file.replaceAll("\\", "/");

/** What a file may be: the first of `hosts` that takes it, or else a script. */
export interface FileKind {
  hosts: HostKind[];
  isScript: boolean;
}

interface Name {
  file: string;
  hosts: readonly HostKind[];
  kind: "script" | "host" | "other" | "unknown";
}

/** The name that was asked about last: it is wanted several times in a row. */
let latest: Name | undefined;

function readName(file: string): Name {
  if (latest?.file === file) return latest;
  const name = slashed(file);
  const hosts = HOST_KINDS.filter((kind) => kind.name.test(name) && !kind.except?.(name));
  const rest = isDataFile(file) || OTHER_EXTENSIONS.has(extensionOf(file)) ? "other" : "unknown";
  return (latest = { file, hosts, kind: detectDialect("", file) ? "script" : hosts.length > 0 ? "host" : rest });
}

/** What the name alone says. For an `unknown` one, the first lines decide. */
export function kindByName(file: string): Name["kind"] {
  return readName(file).kind;
}

/** How much of a file that was found tells whether it is worth checking. None, if its name is enough. */
export function bytesToScreen(file: string): number {
  const { kind, hosts } = readName(file);
  if (kind === "host") return hosts.every((host) => host.isMostlyWithoutShell) ? MAX_FILE_BYTES : 0;
  return kind === "unknown" ? HEAD_BYTES : 0;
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

/** For a file whose kind by name is `unknown`, its first lines are enough to tell whether it may hold shell. */
export function fileKindOf(file: string, text: string, context: LintContext): FileKind {
  return { hosts: hostsFor(file, text, context.language), isScript: isScript(file, text, context) };
}

export function mayHoldShell({ hosts, isScript }: FileKind): boolean {
  return isScript || hosts.length > 0;
}

/** The hosts to ask about a file, in order. */
export function hostsFor(file: string, text: string, language?: string): HostKind[] {
  const byName = kindByName(file);
  const shebang = isDataFile(file) ? undefined : readShebang(text);
  const ofLanguage =
    byName === "unknown" && language ? HOST_KINDS.filter(({ editor }) => editor.languages.includes(language)) : [];
  if (ofLanguage.length > 0) return ofLanguage.filter(({ sniff }) => sniff?.test(text) ?? true);
  const claim = shebang?.dialect ? "shebang" : byName === "script" ? "scriptName" : undefined;
  if (byName === "unknown" && shebang && !claim) {
    return HOST_KINDS.filter((kind) => kind.interpreter?.test(shebang.interpreter));
  }
  const kinds = readName(file).hosts.filter(({ despite }) => !claim || despite?.[claim]?.test(slashed(file)));
  if (claim) kinds.push(TEMPLATE_UNDER_PLAIN_NAME);
  return kinds.filter(({ sniff }) => sniff?.test(text) ?? true);
}

/** What the first host that takes the file finds in it. */
export async function extractWith(
  hosts: readonly HostKind[],
  file: HostFile,
  context?: LintContext,
): Promise<{ kind: HostKind; extraction: Extraction } | undefined> {
  for (const kind of hosts) {
    // A kind that a shebang chose has seen only the file's first lines.
    if (kind.interpreter && kind.sniff?.test(file.text) === false) continue;
    const { host } = await kind.load();
    const extraction = context ? timed(context, "extract", () => host.extract(file)) : host.extract(file);
    if (extraction) return { kind, extraction };
  }
  return undefined;
}

function isScript(file: string, text: string, { config, assumeShell }: LintContext): boolean {
  const kind = kindByName(file);
  if (isDataFile(file)) return false;
  // A program may start as a shell script that hands the rest of the file to its interpreter.
  if (kind === "host" && !assumeShell && /^([cm]?js|[jt]sx?|lua|py|rb)$/.test(extensionOf(file))) return false;
  if (detectDialect(text, file) || (isGitHook(file) && !readShebang(text))) return true;
  if (assumeShell && config.shell && !config.declaredScript) {
    return kind !== "host" || OTHER_EXTENSIONS.has(extensionOf(file));
  }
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
  return detectDialect(text, file.endsWith(".sh") ? undefined : file) ?? (isGitHook(file) ? "sh" : undefined);
}
