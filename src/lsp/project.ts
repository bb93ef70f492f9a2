import path from "node:path";
import { fileURLToPath } from "node:url";
import { CONFIG_FILE_NAMES } from "../config/config-file.js";
import { ConfigResolver, type ResolvedConfig } from "../config/resolver.js";
import { foldersUpFrom, isInside } from "../files/paths.js";
import { causeOf } from "../files/user-error.js";
import { Projects } from "../linter/projects.js";

type Folders = readonly { uri: string }[];

/** Undefined for a text that is no file on this machine, such as a new buffer. */
export function localPath(uri: string): string | undefined {
  try {
    const file = fileURLToPath(uri);
    return file.includes("\0") ? undefined : path.resolve(file);
  } catch {
    return undefined;
  }
}

/** The editor's folders, and the config that applies in them. */
export class Project {
  readonly callers = new Projects();
  private readonly folders = new Set<string>();
  private readonly configs = new ConfigResolver({ cwd: process.cwd() });

  private readonly warned = new Set<string>();

  constructor(private readonly warn: (message: string) => void) {}

  changeFolders({ added, removed }: { added: Folders; removed: Folders }): void {
    const paths = (folders: Folders): string[] => folders.flatMap(({ uri }) => localPath(uri) ?? []);
    for (const folder of paths(removed)) this.folders.delete(folder);
    for (const folder of paths(added)) this.folders.add(folder);
  }

  /** A text that is no file counts as one of the same name in the first folder. */
  pathOf(uri: string): string {
    const [folder = process.cwd()] = this.folders;
    return localPath(uri) ?? path.join(folder, /([^/:?#\0]*)(?:[?#].*)?$/.exec(uri)?.[1] || "untitled");
  }

  /** Where someone would run exitlint to check this file. */
  cwdOf(file: string): string {
    const around = [...this.folders].filter((folder) => isInside(folder, file));
    return around.sort((a, b) => b.length - a.length)[0] ?? path.dirname(file);
  }

  /** A faulty config gives the defaults and a `fault`. */
  configOf(file: string): { config: ResolvedConfig; fault?: string } {
    try {
      const config = this.configs.forFile(file);
      for (const warning of this.configs.warnings.filter((each) => !this.warned.has(each))) {
        this.warned.add(warning);
        this.warn(`exitlint: ${warning}`);
      }
      return { config };
    } catch (error) {
      return { config: new ConfigResolver({ cwd: this.cwdOf(file), config: {} }).forFile(file), fault: causeOf(error) };
    }
  }

  /** The files whose change or creation may change this file's config. */
  configFilesOf(file: string): string[] {
    const folders = [...foldersUpFrom(path.dirname(file))];
    return [
      ...folders.flatMap((folder) => CONFIG_FILE_NAMES.map((name) => path.join(folder, name))),
      ...this.configs.baselines.keys(),
    ];
  }

  forgetConfigs(): void {
    this.configs.clear();
  }
}
