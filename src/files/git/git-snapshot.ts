import { lstatSync, readlinkSync } from "node:fs";
import path from "node:path";
import { type FileStart, readStart } from "../read.js";
import type { Snapshot } from "../snapshot.js";
import { Blobs } from "./blobs.js";

/** As many as Linux follows. */
const MAX_LINKS = 40;
const LONGEST_LINK = 4096;

/** What git holds at a path; undefined for nothing. */
export type Entry = { id: string; isLink: boolean } | undefined;

/** Where a path leads, and whether the way there differs from that on disk. */
interface Destination {
  place: string;
  differs: boolean;
}

/** A commit or the index. Only the files that differ from the working tree are read from git's objects. */
export class GitSnapshot implements Snapshot {
  readonly differences: ReadonlyMap<string, boolean>;
  private readonly blobs: Blobs;
  private readonly destinations = new Map<string, Destination>();

  constructor(
    root: string,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {
    this.differences = new Map([...entries].map(([file, entry]) => [file, entry?.isLink === false]));
    this.blobs = new Blobs(
      root,
      [...entries.values()].flatMap((entry) => entry?.id ?? []),
    );
  }

  differs(file: string): boolean {
    return this.follow(file, 0).differs;
  }

  read(file: string, limit: number): FileStart | undefined {
    const { place } = this.follow(file, 0);
    if (this.entries.has(place)) {
      const entry = this.entries.get(place);
      return entry?.isLink === false ? this.blobs.read(entry.id, limit) : undefined;
    }
    try {
      return readStart(place, limit);
    } catch {
      // A link that differs leads to nothing that can be read.
      return undefined;
    }
  }

  private follow(file: string, links: number): Destination {
    let destination = this.destinations.get(file);
    if (!destination) this.destinations.set(file, (destination = this.followAnew(file, links)));
    return destination;
  }

  private followAnew(file: string, links: number): Destination {
    const parent = path.dirname(file);
    if (parent === file || links > MAX_LINKS) return { place: file, differs: false };
    const folder = this.follow(parent, links);
    const place = path.join(folder.place, path.basename(file));
    const differs = folder.differs || this.entries.has(place);
    const target = this.linkAt(place);
    if (target === undefined) return { place, differs };
    const end = this.follow(path.resolve(folder.place, target), links + 1);
    return { place: end.place, differs: differs || end.differs };
  }

  private linkAt(place: string): string | undefined {
    if (this.entries.has(place)) {
      const entry = this.entries.get(place);
      return entry?.isLink ? String(this.blobs.read(entry.id, LONGEST_LINK).bytes) : undefined;
    }
    try {
      return lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() ? readlinkSync(place) : undefined;
    } catch {
      return undefined;
    }
  }
}
