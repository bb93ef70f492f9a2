import type { HostKind } from "./registry.js";

const ABOUT_SUCH_FILES = /\.(md|rst|txt|html|json|ya?ml|toml|xml|patch|diff|orig|rej|bak|png|svg|[1-8])$/;
const MAX_PROGRAM_LENGTH = 2 ** 20;
const MAX_MEAN_LINE_LENGTH = 200;
const BUNDLER = /\b__(webpack|nccwpck)_require__\b|\bvar __(commonJS|toESM) = /;

/** Bundles and minified files are nobody's to mend, and dear to parse. */
function isGenerated(text: string): boolean {
  if (text.length > MAX_PROGRAM_LENGTH || BUNDLER.test(text)) return true;
  return text.length > 10_000 && text.length / text.split("\n").length > MAX_MEAN_LINE_LENGTH;
}

/** A program is parsed only if it matches all the patterns of one of these signs. */
function programWith(...signs: RegExp[][]): HostKind["sniff"] {
  return { test: (text) => signs.some((sign) => sign.every((pattern) => pattern.test(text))) && !isGenerated(text) };
}

const SHELL_FLAG = /["']-[a-z]{0,4}c[a-z]{0,4}["']/;
const SHELL_NAME = /sh["']/;

/** The hosts that are programs, or have a syntax of their own. */
export const CODE_KINDS: readonly HostKind[] = [
  {
    name: /(^|[/._-])jenkinsfile([._-][^/]*)?$|\.(groovy|jenkins)$/i,
    except: (path) => ABOUT_SUCH_FILES.test(path),
    sniff: programWith([/\bsh[ \t]*[("'$\w]/]),
    editor: { languages: ["groovy"] },
    comment: "//",
    load: () => import("./programs/jenkins.js"),
  },
  {
    name: /(^|[/.])justfile$|\.just$/i,
    editor: { languages: [], globs: ["**/{justfile,Justfile,.justfile,*.just}"] },
    load: () => import("./just/index.js"),
  },
  {
    name: /(^|[/._-])crontab([._-][^/]*)?$|\.cron(\.d)?$|(^|\/)(cron\.d|crontabs)\/[^/]+$/,
    except: (path) =>
      /\.(py|rb|[cm]?[jt]sx?|go|rs|c|h|java|php|pp|vim|lua)$/.test(path) ||
      ABOUT_SUCH_FILES.test(path.replace(/\.txt$/, "")),
    editor: { languages: [], globs: ["**/{crontab,*.crontab,*.cron,*.cron.d}", "**/{cron.d,crontabs}/*"] },
    load: () => import("./cron.js"),
  },
  {
    name: /\.(service|socket)(\.in|\.d\/[^/]+\.conf)?$/,
    sniff: programWith([/^[ \t]*Exec\w+[ \t]*=/m, /sh["']?\s/, /\s["']?-[a-z]*c/]),
    editor: { languages: [], globs: ["**/*.{service,service.in,socket}", "**/*.service.d/*.conf"] },
    load: () => import("./systemd.js"),
  },
  {
    name: /\.py$|(^|\/)(SConstruct|SConscript|wscript)$/,
    interpreter: /^python[\d.]*$/,
    sniff: programWith(
      [/\bshell ?= ?(?!False)|\bos\.(system|popen)\(|\bget(status)?output\(|create_subprocess_shell/],
      [/from os import /, /\b(system|popen)\(/],
      [/subprocess/, SHELL_NAME, SHELL_FLAG],
      [/ (\||&&) (?<=["'][\w./{}-]+ [^"'\n]{0,500})/, /\brun(_(cmd|command|shell))?\(/],
    ),
    isMostlyWithoutShell: true,
    editor: { languages: ["python"] },
    load: () => import("./programs/python.js"),
  },
  {
    name: /\.(rb|rake|thor)$|(^|\/)([Rr]ake|Fast|Thor)file$/,
    interpreter: /^j?ruby[\d.]*$/,
    sniff: programWith(
      [/(?<![\w.:@])(system|sh|exec|spawn)[ (][\w"'%<@{]|\b(Kernel\.\w|IO\.popen|Open3\.|Process\.spawn)|%x\W/],
      // Most backticks stand in comments.
      [/`/, /^[^#\n`]*`/m],
    ),
    isMostlyWithoutShell: true,
    editor: { languages: ["ruby"] },
    load: () => import("./programs/ruby.js"),
  },
  {
    name: /\.([cm]?[jt]s|[jt]sx)$/,
    except: (path) => /\.(min\.[cm]?js|d\.[cm]?ts)$/.test(path),
    interpreter: /^(node(js)?|bun|tsx|ts-node)$/,
    sniff: programWith(
      [/child_process["']/, /\bexec(Sync)?\b|\bshell["']?\s*[:,}]/],
      [/child_process["']/, SHELL_NAME, SHELL_FLAG],
    ),
    isMostlyWithoutShell: true,
    editor: { languages: ["javascript", "typescript"] },
    comment: "//",
    load: () => import("./programs/javascript.js"),
  },
  {
    name: /(^|\/)[._]?g?(vim|ex)rc(\.local)?$|\.vim(rc)?$/,
    sniff: /\b(shellpipe|makeprg)\b|[ &:](sp|mp) ?=/,
    editor: { languages: [], globs: ["**/{*.vim,.vimrc,vimrc}"] },
    comment: '"',
    load: () => import("./vim.js"),
  },
  {
    name: /\.lua$/,
    sniff: /\.(shellpipe|makeprg)\b/,
    isMostlyWithoutShell: true,
    editor: { languages: ["lua"] },
    comment: "--",
    load: () => import("./vim.js"),
  },
  {
    name: /\.spec(\.in)?$/,
    sniff: /^%(prep|build|install|check|pre|post|preun|postun)\b/m,
    editor: { languages: [], globs: ["**/*.{spec,spec.in}"] },
    load: () => import("./rpm.js"),
  },
  {
    name: /\.wdl$/,
    sniff: /\bcommand\s*(<<<|\{)/,
    editor: { languages: [], globs: ["**/*.wdl"] },
    load: () => import("./wdl.js"),
  },
  {
    name: /\.nf$/,
    sniff: /^[ \t]*process[ \t]/m,
    editor: { languages: [], globs: ["**/*.nf"] },
    comment: "//",
    load: () => import("./programs/nextflow.js"),
  },
  {
    name: /(^|[/._])snakefile$|\.(smk|snake)$/i,
    sniff: /\bshell[ \t]*[:(]/,
    editor: { languages: [], globs: ["**/{Snakefile,*.smk}"] },
    load: () => import("./programs/snakemake.js"),
  },
];
