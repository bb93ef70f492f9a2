import type { Host } from "./host.js";

interface HostKind {
  /** Tested on the path with forward slashes. */
  name: RegExp;
  /** Whether the text can be of this kind at all, so that other files cost no parse. */
  sniff?: RegExp;
  load(): Promise<{ host: Host }>;
}

const DOCUMENT_OR_CODE =
  "md|rst|txt|html|json|ya?ml|toml|lock|go|[cm]?[jt]s|py|rb|rs|java|p[lm]|sh|bash|bats|vim|lua|patch|diff|orig|rej|bak";

/** The first kind whose name and sniff both match takes the file. */
const KINDS: HostKind[] = [
  {
    name: /(^|\/)(\.(github|gitea|forgejo)\/workflows\/[^/]+|action)\.ya?ml$/,
    sniff: /\brun["']?\s*:/,
    load: () => import("./github.js"),
  },
  {
    name: /(gitlab-ci[^/]*|(^|\/)\.gitlab(-ci|\/ci)\/.+)\.ya?ml$/,
    sniff: /script["']?\s*:/,
    load: () => import("./gitlab/index.js"),
  },
  { name: /(^|\/)\.circleci\/.+\.ya?ml$/, sniff: /\b(run|deploy)["']?\s*:/, load: () => import("./circleci.js") },
  {
    name: /(azure-?(pipelines?|devops)|(^|\/)\.(azure|ado|pipelines|vsts-ci)\b).*\.ya?ml$/i,
    sniff: /\b(script|bash)["']?\s*:/,
    load: () => import("./azure.js"),
  },
  {
    name: /\.ya?ml$/,
    sniff: /^[ -]*(displayName|vmImage): /m,
    load: () => import("./azure.js"),
  },
  { name: /\.ya?ml$/, sniff: /[\s{](ansible\.(builtin|legacy)\.)?shell:/, load: () => import("./ansible.js") },
  { name: /(^|\/)package\.json$/, sniff: /"scripts"/, load: () => import("./package-json.js") },
  {
    name: new RegExp(
      `(^|/)(Docker|Container)file([._-][^/]*)?(?<!\\.(${DOCUMENT_OR_CODE}|dockerignore))$|\\.(docker|container)file$`,
      "i",
    ),
    sniff: /^[ \t]*RUN\s|^[ \t]*ONBUILD\s/im,
    load: () => import("./docker/index.js"),
  },
  {
    name: new RegExp(
      `(^|/)(GNU)?makefile(\\.[^/]+)?(?<!\\.(${DOCUMENT_OR_CODE}|win\\d*|msv?c|vc|nmake))$|\\.(mk|mak|make|am|mk\\.in)$`,
      "i",
    ),
    load: () => import("./make/index.js"),
  },
];

const slashed = (path: string): string => path.replaceAll("\\", "/");

/** Whether a file of this name may hold embedded shell. */
export function isHostCandidate(path: string): boolean {
  return KINDS.some(({ name }) => name.test(slashed(path)));
}

/** The reader for this file, or undefined when it holds no embedded shell. */
export async function loadHost(path: string, text: string): Promise<Host | undefined> {
  const kind = KINDS.find(({ name, sniff }) => name.test(slashed(path)) && (sniff?.test(text) ?? true));
  return (await kind?.load())?.host;
}
