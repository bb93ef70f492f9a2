import { CODE_KINDS } from "./code-kinds.js";
import type { Host } from "./host.js";
import { SIGNS, TEMPLATE_SUFFIX } from "./templates/names.js";

/** A kind of file that may hold shell. Nothing here loads a parser. */
export interface HostKind {
  /** Tested on the path with forward slashes. */
  name: RegExp;
  except?: (path: string) => boolean;
  /** Takes a file whose name says nothing, if its shebang names such a program. */
  interpreter?: RegExp;
  /** Whether the text can be of this kind at all, so that other files cost no parse. */
  sniff?: { test(text: string): boolean };
  /** Such files come by the thousand, so a search sniffs them at once, and keeps only those that pass. */
  isMostlyWithoutShell?: true;
  /** The names under which it is asked although the name, or even a shebang, says "shell script". */
  despite?: { scriptName?: RegExp; shebang?: RegExp };
  /** VS Code's language ids for such files, and globs for those that have none. */
  editor: { languages: string[]; globs?: string[] };
  /** What opens a comment to the end of the line, if not `#`. Null where there are no comments. */
  comment?: string | null;
  load(): Promise<{ host: Host }>;
}

// `Dockerfile.md` and `makefile.go` are about such files. `Dockerfile.go` may well be one.
const DOCUMENT = /\.(md|rst|txt|html|json|ya?ml|toml|lock|patch|diff|orig|rej|bak|dockerignore)$/;
const CODE = /\.(go|[cm]?[jt]s|py|rb|rs|java|p[lm]|sh|bash|bats|vim|lua)$/i;
const FOR_NMAKE = /\.(win\d*|msv?c|vc|nmake)$/;
const YAML = /\.ya?ml$/;
const YAML_OR_TEMPLATE = /\.ya?ml(\.(j2|jinja2?|tpl|tmpl|gotmpl))?$/;
const SHELL_AS_ITEM = /[\s"'/[](ba|da|a|z|k)?sh["']?[ \t]*(,|\]|#|\r?$)/m;

const all = (...patterns: RegExp[]): HostKind["sniff"] => ({
  test: (text) => patterns.every((each) => each.test(text)),
});

/** A shell with `-c` or with Argo's `source`, a script with a shebang, or one of Tekton's, which need none. */
function isManifestWithShell(text: string): boolean {
  if (!/^[ -]*apiVersion:/m.test(text)) return false;
  if (/#! ?\//.test(text) || (text.includes("tekton.dev/") && text.includes("script:"))) return true;
  return SHELL_AS_ITEM.test(text) && /[\s"',]-[a-zA-Z]{0,8}c[a-zA-Z]{0,8}["',\]\s]|\bsource:/.test(text);
}

function yaml(name: RegExp, sniff: HostKind["sniff"], load: HostKind["load"], ...languages: string[]): HostKind {
  return { name, sniff, load, editor: { languages: ["yaml", ...languages] } };
}

/** Asked about any shell script, whatever its name. */
export const TEMPLATE_UNDER_PLAIN_NAME: HostKind = {
  name: /(?!)/,
  sniff: { test: (text) => Object.values(SIGNS).some((sign) => sign.test(text)) },
  editor: { languages: [] },
  load: () => import("./templates/script.js"),
};

/** Each kind whose name and sniff match is asked in turn, until one takes the file. */
export const HOST_KINDS: readonly HostKind[] = [
  yaml(
    /(^|\/)(\.(github|gitea|forgejo)\/workflows\/[^/]+|action)\.ya?ml$/,
    /\brun["']?\s*:/,
    () => import("./github/index.js"),
    "github-actions-workflow",
  ),
  yaml(/(gitlab-ci[^/]*|(^|\/)\.gitlab(-ci|\/ci)\/.+)\.ya?ml$/, /script["']?\s*:/, () => import("./gitlab/index.js")),
  yaml(/(^|\/)\.circleci\/.+\.ya?ml$/, /\b(run|deploy)["']?\s*:/, () => import("./circleci.js")),
  yaml(
    /(azure-?(pipelines?|devops)|(^|\/)\.(azure|ado|pipelines|vsts-ci)\b).*\.ya?ml$/i,
    /\b(script|bash|inlineScript)["']?\s*:/,
    () => import("./azure.js"),
    "azure-pipelines",
  ),
  yaml(/(^|\/)\.travis\.ya?ml$/, /(script|install|success|failure|deploy|cache)["']?\s*:/, () => import("./travis.js")),
  yaml(/(^|\/)bitbucket-pipelines[^/]*\.ya?ml$/, /script["']?\s*:/, () => import("./bitbucket.js")),
  yaml(/buildkite.*\.ya?ml$/, /\bcommands?["']?\s*:/, () => import("./buildkite.js")),
  yaml(/(^|\/)(taskfile[^/]*|\.?taskfiles\/.+|[^/]+\.taskfile)\.ya?ml$/i, /^tasks:/m, () => import("./taskfile.js")),
  yaml(YAML, all(/^version: ["']?3/m, /^tasks:/m), () => import("./taskfile.js")),
  yaml(/cloud-?build.*\.ya?ml$/i, /^steps:/m, () => import("./containers/cloud-build.js")),
  yaml(
    YAML,
    all(/^steps:/m, /gcr\.io\/(cloud-builders|google\.com\/cloudsdktool)\//),
    () => import("./containers/cloud-build.js"),
  ),
  yaml(YAML_OR_TEMPLATE, { test: isManifestWithShell }, () => import("./containers/kubernetes.js"), "helm"),
  yaml(
    YAML_OR_TEMPLATE,
    all(/^services:/m, /^ +(command|entrypoint|test):/m),
    () => import("./containers/compose.js"),
    "dockercompose",
  ),
  yaml(YAML, all(/^(run|hooks):/m, /^ *- exec:/m), () => import("./containers/pups.js")),
  yaml(YAML, /^[ -]*((displayName|vmImage): |task: \w+@\d)/m, () => import("./azure.js")),
  yaml(YAML, /[\s{[](ansible\.(builtin|legacy)\.)?shell:/, () => import("./ansible/index.js"), "ansible"),
  yaml(YAML, /^[ -]+(before_|after_)?script:/m, () => import("./gitlab/included.js")),
  {
    name: /(^|\/)package\.json$/,
    sniff: /"scripts"/,
    editor: { languages: ["json"] },
    comment: null,
    load: () => import("./package-json.js"),
  },
  {
    // `Dockerfile.zsh` and `Dockerfile.node.js` may be named after what they install, so the first instruction decides.
    name: /(^|\/)(Docker|Container)file[._-][^/]*$/,
    except: (path) => DOCUMENT.test(path),
    sniff: /^(?:[ \t]*(?:#.*)?\r?\n)*[ \t]*(?:FROM|ARG)[ \t]/i,
    despite: { scriptName: /./ },
    editor: { languages: ["dockerfile"] },
    load: () => import("./docker/index.js"),
  },
  {
    name: /(^|\/)(Docker|Container)file([._-][^/]*)?$|\.(docker|container)file$/i,
    except: (path) => DOCUMENT.test(path) || (CODE.test(path) && !/(Docker|Container)file\.\w+$/.test(path)),
    sniff: /^[ \t]*RUN\s|^[ \t]*ONBUILD\s/im,
    editor: { languages: ["dockerfile"] },
    load: () => import("./docker/index.js"),
  },
  {
    name: /(^|\/)(GNU)?makefile(\.[^/]+)?$|\.(mk|mak|make|am|mk\.in)$/i,
    except: (path) => [DOCUMENT, CODE, FOR_NMAKE].some((pattern) => pattern.test(path)),
    // make takes a shebang for a comment.
    despite: { shebang: /(^|\/)(GNU)?makefile$/i },
    editor: { languages: ["makefile"] },
    load: () => import("./make/index.js"),
  },
  ...CODE_KINDS,
  {
    name: new RegExp(`\\.((ba|da|a|k|z)?sh|bats)${TEMPLATE_SUFFIX.source}`, "i"),
    despite: { shebang: /./ },
    editor: { languages: ["jinja-shell"], globs: ["**/*.{sh,bash}.*"] },
    load: () => import("./templates/script.js"),
  },
  {
    name: TEMPLATE_SUFFIX,
    sniff: { test: (text) => /^#!.*(sh|SH|SHELL)\b/m.test(text.slice(0, 2000)) },
    despite: { shebang: /./ },
    editor: { languages: ["jinja", "erb"] },
    load: () => import("./templates/script.js"),
  },
];
