import fs from "node:fs";
import path from "node:path";
import { Script } from "node:vm";

const CHECKSUM_BYTES = 8;
const UNUSED_AFTER_MS = 30 * 24 * 3600 * 1000;

export interface Compiled {
  script: Script;
  fromCache: boolean;
}

/** Compiles with the first cache that is whole and that this V8 accepts, or with none. */
export function compile(source: string, filename: string, cacheFiles: readonly string[]): Compiled {
  for (const file of cacheFiles) {
    const cachedData = readCache(file);
    const script = cachedData && new Script(source, { filename, cachedData });
    if (script && !script.cachedDataRejected) return { script, fromCache: true };
  }
  return { script: new Script(source, { filename }), fromCache: false };
}

/** Does nothing where the file cannot be written: the cache only saves time. */
export async function saveCache(file: string, script: Script, warmUp: () => Promise<void>): Promise<void> {
  const folder = path.dirname(file);
  const temporary = `${file}.${process.pid}`;
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    await warmUp();
    const data = script.createCachedData();
    try {
      fs.writeFileSync(temporary, Buffer.concat([checksumOf(data), data]));
      fs.renameSync(temporary, file);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
    removeOldCaches(folder);
  } catch {
    return;
  }
}

function readCache(file: string): Buffer | undefined {
  try {
    const content = fs.readFileSync(file);
    const data = content.subarray(CHECKSUM_BYTES);
    return checksumOf(data).equals(content.subarray(0, CHECKSUM_BYTES)) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** V8 runs a damaged cache unchecked, and node:crypto takes longer to load than this takes to run. */
function checksumOf(data: Buffer): Buffer {
  const words = new Int32Array(data.buffer, data.byteOffset, data.length >> 2);
  let sum = data.length;
  for (let i = 0; i < words.length; i++) sum = (Math.imul(sum, 31) + words[i]!) | 0;
  return Buffer.from(new Int32Array([sum, data.length]).buffer);
}

function removeOldCaches(folder: string): void {
  for (const name of fs.readdirSync(folder).filter((entry) => /^exitlint-.*\.cache/.test(entry))) {
    const file = path.join(folder, name);
    if (Date.now() - fs.statSync(file).mtimeMs > UNUSED_AFTER_MS) fs.rmSync(file);
  }
}
