import { existsSync } from "node:fs";
import path from "node:path";
import { foldersUpFrom, isInside } from "../files/paths.js";
import type { Snapshot } from "../files/snapshot.js";
import type { ProjectFiles } from "../project/files.js";
import { prefixOf, remembered } from "../project/paths.js";
import { Project } from "../project/project.js";
import type { LintContext } from "./context.js";
import { DiskScan } from "./disk-scan.js";
import { MAX_FILE_BYTES } from "./limits.js";

const REPOSITORY_MARKS = [".git", ".hg", ".jj"];
const FILES_IN_A_REPOSITORY = 200_000;
/** A folder that is no repository may be a whole disk. */
const FILES_ELSEWHERE = 20_000;

interface Root {
  folder: string;
  limit: number;
}

/** `/`, `/tmp`, `/home` and `/home/me` hold many things that have nothing to do with each other. */
function isCommonGround(folder: string): boolean {
  return /^([a-z]:)?[/\\]?((private[/\\])?(tmp|usr|var|etc|opt|root)|(home|Users)([/\\][^/\\]+)?)?$/i.test(folder);
}

function overlaid(disk: DiskScan, root: string, { snapshot, readUnsaved }: LintContext): ProjectFiles {
  return {
    list() {
      const { files, links } = disk.list();
      if (!snapshot) return { files, links };
      const { differences } = snapshot;
      const added = [...differences.keys()].filter((file) => differences.get(file) && file.startsWith(prefixOf(root)));
      return { files: [...files.filter((file) => !differences.has(file)), ...added], links };
    },
    read: (file) =>
      readUnsaved?.(file) ??
      (snapshot?.differences.has(file) ? snapshot.read(file, MAX_FILE_BYTES)?.bytes.toString() : disk.read(file)),
    follow: (link) => disk.follow(link),
  };
}

/** The projects that one run, or one server, has met. What they read of the disk holds until they are told otherwise. */
export class Projects {
  private repositories = new Map<string, string | undefined>();
  private scans = new Map<string, DiskScan>();
  private callers: ReadonlySet<string> | undefined;
  private readonly projects = new Map<Snapshot | undefined, Map<string, Project>>();
  private readonly changed = new Set<string>();

  /** The file's repository; outside one the working directory if the file is in it, or else its own folder. */
  around(file: string, context: LintContext): Project {
    // A file's own text has no say in who calls it, so typing in it costs no new search.
    if (this.changed.size > Number(this.changed.has(file))) this.forgetProjects();
    const { cwd, config, snapshot } = context;
    const { folder: root, limit } = this.rootOf(path.dirname(file), cwd);
    const searched = [root, ...config.sourcePaths];
    const known = remembered(this.projects, snapshot, () => new Map<string, Project>());
    return remembered(known, searched.join("\0"), () => {
      const disk = remembered(this.scans, root, () => new DiskScan(root, limit));
      const files = overlaid(disk, root, context);
      const read = (name: string): string | undefined => (this.callers?.has(name) === false ? "" : files.read(name));
      return new Project(root, searched, { ...files, read });
    });
  }

  /** The same projects, as if only these files called others. */
  narrowedTo(callers: ReadonlySet<string>): Projects {
    return Object.assign(new Projects(), { repositories: this.repositories, scans: this.scans, callers });
  }

  /** For a file that was written, or edited in the editor. */
  noteChange(file: string): void {
    for (const scan of this.scans.values()) scan.forget(file);
    this.changed.add(file);
  }

  /** Whether anything on the disk has changed that a project had looked at. */
  refresh(): boolean {
    this.repositories.clear();
    const isStale = [...this.scans.values()].filter((scan) => scan.refresh()).length > 0;
    if (isStale) this.forgetProjects();
    return isStale;
  }

  private forgetProjects(): void {
    this.projects.clear();
    this.changed.clear();
  }

  private rootOf(folder: string, cwd: string): Root {
    const repository = this.repositoryAround(folder);
    if (repository !== undefined && !isCommonGround(repository))
      return { folder: repository, limit: FILES_IN_A_REPOSITORY };
    const root = isInside(cwd, folder) && !isCommonGround(cwd) ? cwd : folder;
    return { folder: root, limit: isCommonGround(root) ? 0 : FILES_ELSEWHERE };
  }

  private repositoryAround(folder: string): string | undefined {
    return remembered(this.repositories, folder, () => {
      if (REPOSITORY_MARKS.some((mark) => existsSync(path.join(folder, mark)))) return folder;
      const [, parent] = foldersUpFrom(folder);
      return parent === undefined ? undefined : this.repositoryAround(parent);
    });
  }
}
