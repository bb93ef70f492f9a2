// Copies files out of git's object store. There is no checkout, so no hook or filter of the project can run.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, linkSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { InputError } from "./command.js";

export const CACHE = path.resolve(process.env.TREES ?? path.join(tmpdir(), "exitlint-trees"));

const LARGEST_FILE = 1_000_000;
const BORROWED_FOLDERS = ["vendor", "third_party", "third-party", "node_modules"];
const EXTENSIONS = "am bats conf cron env in inc j2 just lib mk service spec t test toml tpl wdl yaml yml".split(" ");
const BUILD_FILES = ["makefile", "dockerfile", "containerfile", "jenkinsfile"];

/** Undefined when git fails. */
function git(clone, args, input) {
  const run = spawnSync("git", ["-C", clone, ...args], { input, maxBuffer: 2 ** 30 });
  if (run.error) throw run.error;
  return run.status === 0 ? run.stdout : undefined;
}

function mayHoldShell(file) {
  if (file.split("/").some((part, at, parts) => at < parts.length - 1 && BORROWED_FOLDERS.includes(part))) return false;
  const name = path.posix.basename(file).toLowerCase();
  if (!name.includes(".", 1) || name === "package.json") return true;
  const extension = name.split(".").at(-1);
  return extension.endsWith("sh") || EXTENSIONS.includes(extension) || BUILD_FILES.some((word) => name.includes(word));
}

/** A tree object can name paths that git itself would refuse to check out. */
const staysInside = (file) => !/(^|[/\\])(\.\.|\.git)([/\\]|$)/i.test(file);

export function regularFiles(clone, commit) {
  const listing = git(clone, ["ls-tree", "-r", "-z", commit]);
  if (!listing) throw new InputError(`${clone}: git cannot list ${commit}`);
  return String(listing)
    .split("\0")
    .map((entry) => /^100\d+ blob (?<id>\w+)\t(?<file>.+)$/s.exec(entry)?.groups)
    .filter((entry) => entry && staysInside(entry.file));
}

/** Runs that share the cache never see half a file. */
export function writeWhole(file, content) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(`${file}.${process.pid}`, content);
  renameSync(`${file}.${process.pid}`, file);
}

const blobFile = (id) => path.join(CACHE, "blobs", id);

function copyBlobs(clone, ids) {
  const lacking = [...new Set(ids)].filter((id) => !existsSync(blobFile(id)));
  let rest = git(clone, ["cat-file", "--batch"], lacking.map((id) => `${id}\n`).join(""));
  if (!rest) throw new InputError(`${clone}: git cannot read the files`);
  while (rest.length > 0) {
    const start = rest.indexOf("\n") + 1;
    const [id, type, size] = rest.toString("ascii", 0, start - 1).split(" ");
    const end = type === "missing" ? start - 1 : start + Number(size);
    if (type === "blob" && end - start <= LARGEST_FILE) writeWhole(blobFile(id), rest.subarray(start, end));
    rest = rest.subarray(end + 1);
  }
}

function place(blob, target) {
  mkdirSync(path.dirname(target), { recursive: true });
  try {
    linkSync(blob, target);
  } catch (error) {
    if (error.code !== "EEXIST") copyFileSync(blob, target);
  }
}

/**
 * The folder with those files of the revision that may hold shell, and `alsoFile`; undefined if the clone lacks the
 * revision. Trees share their files through hard links, so nothing may write to them.
 */
export function unpack(clone, revision, alsoFile) {
  const commit = git(clone, ["rev-parse", "--verify", `${revision}^{commit}`])
    ?.toString()
    .trim();
  if (!commit) return undefined;
  const root = path.join(CACHE, commit);
  // Made last, this folder tells that the tree is whole. It also shows exitlint where the project ends.
  const marker = path.join(root, ".git");
  if (existsSync(marker) && existsSync(path.join(root, alsoFile ?? ""))) return root;
  const wanted = regularFiles(clone, commit).filter(({ file }) => file === alsoFile || mayHoldShell(file));
  copyBlobs(
    clone,
    wanted.map(({ id }) => id),
  );
  for (const { id, file } of wanted) if (existsSync(blobFile(id))) place(blobFile(id), path.join(root, file));
  mkdirSync(marker, { recursive: true });
  return root;
}

/** The path of `file` in a tree of its own, where it holds `content` and all other files are links to those of `root`. */
export function withReplaced(root, file, content) {
  const name = createHash("sha256")
    .update([path.basename(root), file, content].join("\0"))
    .digest("hex");
  const copy = path.join(CACHE, "changed", name.slice(0, 16));
  const marker = path.join(copy, ".git");
  if (!existsSync(marker)) {
    const linkAll = (folder) => {
      for (const entry of readdirSync(path.join(root, folder), { withFileTypes: true })) {
        const each = path.join(folder, entry.name);
        if (entry.isDirectory()) linkAll(each);
        else place(path.join(root, each), path.join(copy, each));
      }
    };
    linkAll("");
    // This renames a new file over the link, and so never writes through it.
    writeWhole(path.join(copy, file), content);
    mkdirSync(marker, { recursive: true });
  }
  return path.join(copy, file);
}
