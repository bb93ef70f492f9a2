import { existsSync } from "node:fs";
import path from "node:path";
import { foldersUpFrom } from "../paths.js";
import { fieldsOf, gitSync } from "./run.js";

/** A hook is given these for its own repository, and a folder may hold others. */
const OF_ONE_REPOSITORY = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX)$/;

/** Asks git what it ignores, so that every source of ignore rules counts, and a tracked file is never among it. */
export class GitIgnored {
  private readonly byFolder = new Map<string, ReadonlySet<string> | undefined>();

  /** The ignored files and folders of the repository around `folder`. Undefined where git cannot say. */
  around(folder: string): ReadonlySet<string> | undefined {
    if (!this.byFolder.has(folder)) this.byFolder.set(folder, this.find(folder));
    return this.byFolder.get(folder);
  }

  private find(folder: string): ReadonlySet<string> | undefined {
    const own = existsSync(path.join(folder, ".git")) ? ignoredIn(folder) : undefined;
    const [, parent] = foldersUpFrom(folder);
    return own ?? (parent === undefined ? undefined : this.around(parent));
  }
}

function ignoredIn(root: string): Set<string> | undefined {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_ONE_REPOSITORY.test(name)));
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { ok, output } = gitSync(root, args, { env });
  return ok ? new Set(fieldsOf(output).map((name) => path.resolve(root, name))) : undefined;
}
