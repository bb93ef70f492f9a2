import path from "node:path";
import type { HostFile } from "../host.js";
import { readYaml } from "../yaml/document.js";
import type { VisitBudget, YamlNode } from "../yaml/node.js";

// GitLab's own limit.
const MAX_INCLUDES = 150;

interface LocalFile {
  text: string;
  root?: YamlNode;
}

/** The project's `.gitlab-ci.yml`, and what it and the linted file include. Each is parsed only if needed. */
export class LocalFiles {
  private readonly files: LocalFile[] = [];
  private readonly found = new Map<string, YamlNode | undefined>();

  constructor(
    linted: YamlNode,
    file: HostFile,
    private readonly budget: VisitBudget,
  ) {
    // Local includes count from the repository's root.
    const top = path.dirname(file.path).replace(/(^|[\\/])\.gitlab(-ci)?([\\/].*)?$/, "$1") || ".";
    const names = new Set([...includesOf(linted), ".gitlab-ci.yml"]);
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

function includesOf(root: YamlNode): string[] {
  const includes = root.get("include");
  const names = (includes.isList ? includes.items() : [includes]).map((each) => each.text ?? each.get("local").text);
  return names.filter((name): name is string => name !== undefined && !name.includes("://"));
}
