import type { Host } from "./host.js";

interface HostKind {
  /** Tested on the path with forward slashes. */
  name: RegExp;
  except?: (path: string) => boolean;
  /** Whether the text can be of this kind at all, so that other files cost no parse. */
  sniff?: RegExp;
  load(): Promise<{ host: Host }>;
}

// `Dockerfile.md` and `makefile.go` are about such files. `Dockerfile.go` may well be one.
const DOCUMENT = /\.(md|rst|txt|html|json|ya?ml|toml|lock|patch|diff|orig|rej|bak|dockerignore)$/;
const CODE = /\.(go|[cm]?[jt]s|py|rb|rs|java|p[lm]|sh|bash|bats|vim|lua)$/i;
const FOR_NMAKE = /\.(win\d*|msv?c|vc|nmake)$/;

/** `Dockerfile.zsh` and `Dockerfile.node.js` may be named after what they install, so the first instruction decides. */
const DOCKERFILE_BY_CONTENT = {
  name: /(^|\/)(Docker|Container)file[._-][^/]*$/,
  except: (path: string) => DOCUMENT.test(path),
  sniff: /^(?:[ \t]*(?:#.*)?\r?\n)*[ \t]*(?:FROM|ARG)[ \t]/i,
  load: () => import("./docker/index.js"),
};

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
  { name: /\.ya?ml$/, sniff: /[\s{[](ansible\.(builtin|legacy)\.)?shell:/, load: () => import("./ansible.js") },
  { name: /(^|\/)package\.json$/, sniff: /"scripts"/, load: () => import("./package-json.js") },
  {
    name: /(^|\/)(Docker|Container)file([._-][^/]*)?$|\.(docker|container)file$/i,
    except: (path) => DOCUMENT.test(path) || (CODE.test(path) && !/(Docker|Container)file\.\w+$/.test(path)),
    sniff: /^[ \t]*RUN\s|^[ \t]*ONBUILD\s/im,
    load: () => import("./docker/index.js"),
  },
  DOCKERFILE_BY_CONTENT,
  {
    name: /(^|\/)(GNU)?makefile(\.[^/]+)?$|\.(mk|mak|make|am|mk\.in)$/i,
    except: (path) => [DOCUMENT, CODE, FOR_NMAKE].some((pattern) => pattern.test(path)),
    load: () => import("./make/index.js"),
  },
];

function kindsNamed(nativePath: string): HostKind[] {
  const path = nativePath.replaceAll("\\", "/");
  return KINDS.filter(({ name, except }) => name.test(path) && !except?.(path));
}

/** Whether a file of this name may hold embedded shell. */
export function isHostCandidate(path: string): boolean {
  return kindsNamed(path).length > 0;
}

/** Whether name and content both say Dockerfile, whatever the extension says. */
export function isPlainlyDockerfile(path: string, text: string): boolean {
  return kindsNamed(path).includes(DOCKERFILE_BY_CONTENT) && DOCKERFILE_BY_CONTENT.sniff.test(text);
}

/** The reader for this file, or undefined when it holds no embedded shell. */
export async function loadHost(path: string, text: string): Promise<Host | undefined> {
  const kind = kindsNamed(path).find(({ sniff }) => sniff?.test(text) ?? true);
  return (await kind?.load())?.host;
}
