import type { FileStart } from "../read.js";
import { UserError } from "../user-error.js";
import { gitSync, outputOf } from "./run.js";

/** Starting git costs more than reading many small files, so they are read this much at a time. */
const BATCH_BYTES = 8 * 2 ** 20;

/** The contents of a known set of git objects, read when one is first wanted. */
export class Blobs {
  private sizes: Map<string, number> | undefined;
  private readonly contents = new Map<string, Buffer>();

  constructor(
    private readonly root: string,
    private readonly ids: readonly string[],
  ) {}

  read(id: string, limit: number): FileStart {
    const size = (this.sizes ??= this.askSizes()).get(id);
    if (size === undefined) throw new UserError(`git lacks the object ${id}; run \`git fetch\``);
    if (size > BATCH_BYTES) {
      const start = outputOf(gitSync(this.root, ["cat-file", "blob", id], { limit: limit + 1 }));
      return { bytes: start.subarray(0, limit), size };
    }
    if (!this.contents.has(id)) this.readBatchFrom(id, this.sizes);
    return { bytes: this.contents.get(id)!.subarray(0, limit), size };
  }

  private askSizes(): Map<string, number> {
    const lines = String(this.ask("--batch-check", this.ids)).matchAll(/^(\w+) blob (\d+)$/gm);
    return new Map([...lines].map(([, id, size]) => [id!, Number(size)]));
  }

  /** Files are mostly wanted in order, so those that follow come along. */
  private readBatchFrom(first: string, sizes: ReadonlyMap<string, number>): void {
    const batch = new Set<string>();
    let room = BATCH_BYTES;
    for (const id of this.ids.slice(this.ids.indexOf(first))) {
      const size = sizes.get(id) ?? Infinity;
      if (size > room || this.contents.has(id) || batch.has(id)) continue;
      batch.add(id);
      room -= size;
    }
    const output = this.ask("--batch", [...batch]);
    let at = 0;
    for (const id of batch) {
      const start = output.indexOf("\n", at) + 1;
      const end = start + sizes.get(id)!;
      this.contents.set(id, output.subarray(start, end));
      at = end + 1;
    }
  }

  private ask(mode: string, ids: readonly string[]): Buffer {
    return outputOf(gitSync(this.root, ["cat-file", mode], { input: `${ids.join("\n")}\n` }));
  }
}
