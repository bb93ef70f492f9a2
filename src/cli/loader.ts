import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const UNUSED_AFTER_MS = 30 * 24 * 3600 * 1000;

/** What the build tells the launcher. */
export interface Build {
  /** A hash of all bundles. V8 itself tells sources apart only by their length. */
  hash: string;
  /** Each bundle's file, by the name under which it is required. */
  files: Record<string, string>;
}

type BundleFunction = (require: (name: string) => unknown, module: object, exports: unknown, url: string) => void;

interface Loaded {
  script: Script;
  fromCache: boolean;
  module: { exports: unknown };
}

/** Loads bundles through V8 code caches: the build's own, or for another Node those in `userFolder`. */
export class Loader {
  private readonly loaded = new Map<string, Loaded>();
  private readonly cacheName: string;

  constructor(
    private readonly launcher: string,
    private readonly build: Build,
    private readonly userFolder: string | undefined,
  ) {
    this.cacheName = `cache-${build.hash}-${process.version}-${process.platform}-${process.arch}`;
  }

  readonly require = (name: string): unknown => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    if (!Object.hasOwn(this.build.files, name)) return require(name);
    let loaded = this.loaded.get(name);
    if (!loaded) {
      loaded = { ...this.compile(this.build.files[name]!), module: { exports: {} } };
      this.loaded.set(name, loaded);
      const run = loaded.script.runInThisContext() as BundleFunction;
      run(this.require, loaded.module, loaded.module.exports, pathToFileURL(this.launcher).href);
    }
    return loaded.module.exports;
  };

  /** Does nothing when `name` came from a cache, or where none can be written: a cache only saves time. */
  async saveCachesUnlessUsed(name: string, warmUp: () => Promise<void>): Promise<void> {
    if (!this.userFolder || this.loaded.get(name)?.fromCache) return;
    try {
      const folder = path.join(this.userFolder, this.cacheName);
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      fs.accessSync(folder, fs.constants.W_OK);
      await warmUp();
      for (const [bundle, { script }] of [...this.loaded].reverse()) {
        writeWhole(path.join(folder, `${this.build.files[bundle]}.v8`), script.createCachedData());
      }
      removeOldCaches(this.userFolder);
    } catch {
      return;
    }
  }

  private compile(file: string): Omit<Loaded, "module"> {
    const home = path.dirname(this.launcher);
    const filename = path.join(home, "bundles", file);
    const source = fs.readFileSync(filename, "latin1");
    for (const folder of this.userFolder ? [home, this.userFolder] : [home]) {
      const cachedData = readIfPossible(path.join(folder, this.cacheName, `${file}.v8`));
      const script = cachedData?.length ? new Script(source, { filename, cachedData }) : undefined;
      if (script && !script.cachedDataRejected) return { script, fromCache: true };
    }
    return { script: new Script(source, { filename }), fromCache: false };
  }
}

function readIfPossible(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

/** V8 checks a cache's header and length but not its content, so not even a power cut may leave half of one. */
function writeWhole(file: string, content: Buffer): void {
  const temporary = `${file}.${process.pid}`;
  try {
    fs.writeFileSync(temporary, content, { flush: true });
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function removeOldCaches(userFolder: string): void {
  for (const name of fs.readdirSync(userFolder).filter((entry) => /^cache-[\da-f]{16}-v\d/.test(entry))) {
    const folder = path.join(userFolder, name);
    if (Date.now() - fs.statSync(folder).mtimeMs > UNUSED_AFTER_MS) fs.rmSync(folder, { recursive: true });
  }
}
