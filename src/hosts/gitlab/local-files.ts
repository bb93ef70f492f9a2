import path from "node:path";
import type { HostFile } from "../host.js";
import { readYaml } from "../yaml/document.js";
import type { VisitBudget, YamlNode } from "../yaml/node.js";

// GitLab's own limit.
export const MAX_INCLUDES = 150;
export const MAIN_FILE = ".gitlab-ci.yml";

interface LocalFile {
  text: string;
  root?: YamlNode;
}

/** Where a file stands in its project. */
export interface Place {
  /** The repository's root, which local includes count from. */
  top: string;
  /** The file that the pipeline starts with. */
  entry: string;
}

export function usualPlaceOf(file: string): Place {
  return { top: path.dirname(file).replace(/(^|[\\/])\.gitlab(-ci)?([\\/].*)?$/, "$1") || ".", entry: MAIN_FILE };
}

/** The pipeline's first file, and what it and the linted file include. Each is parsed only if needed. */
export class LocalFiles {
  private readonly files: LocalFile[] = [];
  private readonly found = new Map<string, YamlNode | undefined>();

  constructor(
    linted: YamlNode,
    file: HostFile,
    { top, entry }: Place,
    private readonly budget: VisitBudget,
  ) {
    const names = new Set([...includesOf(linted), entry]);
    for (const name of names) {
      const included = path.join(top, name);
      const text = included === path.normalize(file.path) ? undefined : file.readFile(included);
      if (text === undefined) continue;
      const local = { text };
      if (this.files.push(local) === MAX_INCLUDES) break;
      if (/^include:/m.test(text)) for (const more of includesOf(this.rootOf(local))) names.add(more);
    }
  }

  topLevel(name: string): YamlNode | undefined {
    if (!this.found.has(name)) {
      const mentions = ({ text }: LocalFile): boolean => text.startsWith(`${name}:`) || text.includes(`\n${name}:`);
      const owner = this.files.find(mentions);
      this.found.set(name, owner && this.rootOf(owner).get(name).present);
    }
    return this.found.get(name);
  }

  private rootOf(file: LocalFile): YamlNode {
    return (file.root ??= readYaml(file.text, this.budget).root);
  }
}

/** The local files that a pipeline, or a job's `trigger`, includes. */
export function includesOf(root: YamlNode): string[] {
  const names = root
    .get("include")
    .oneOrMany()
    .map((each) => each.text ?? each.get("local").text);
  return names.filter((name): name is string => name !== undefined && !name.includes("://"));
}
