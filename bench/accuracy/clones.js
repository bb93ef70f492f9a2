// Gives rows their places on disk. Rows that cannot have one are named and left out.
import { existsSync } from "node:fs";
import path from "node:path";
import { groupBy } from "./groups.js";
import { unpack } from "./trees.js";

class Unavailable extends Error {}

export function cloneOf(clones, repo) {
  const [owner, name] = repo.split("/");
  return clones.includes("{name}")
    ? clones.replaceAll("{owner}", owner).replaceAll("{name}", name)
    : path.join(clones, owner, name);
}

function treeOf(clones, row, revision) {
  const clone = cloneOf(clones, row.repo);
  if (!existsSync(clone)) throw new Unavailable(`no clone of ${row.repo} at ${clone}`);
  const root = unpack(clone, revision, row.path);
  if (!root) throw new Unavailable(`the clone of ${row.repo} lacks ${revision}`);
  return root;
}

function fileIn(root, row) {
  const file = path.join(root, row.path);
  if (!existsSync(file)) throw new Unavailable(`${row.repo} has no ${row.path} at ${path.basename(root)}`);
  return file;
}

function locate(rows, placesOf) {
  const reasons = [];
  const located = rows.flatMap((row) => {
    try {
      return [{ ...row, ...placesOf(row) }];
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      reasons.push(error.message);
      return [];
    }
  });
  for (const [reason, { length }] of groupBy(reasons, String)) console.log(`Left out (${length}): ${reason}`);
  return located;
}

/** Adds `before` and `after`, the file on each side of the fix. A fix may delete its file. */
export const locateBugs = (rows, clones) =>
  locate(rows, (row) => ({
    before: fileIn(treeOf(clones, row, `${row.fix_commit}^`), row),
    after: path.join(treeOf(clones, row, row.fix_commit), row.path),
  }));

/** Adds `root` and `file`. */
export const locateVerdicts = (rows, clones) =>
  locate(rows, (row) => {
    if (row.verdict === "") throw new Unavailable(`no verdict yet in ${row.list}`);
    const root = treeOf(clones, row, row.commit);
    return { root, file: fileIn(root, row) };
  });

/** Adds `root`. */
export const locateRepositories = (rows, clones) => locate(rows, (row) => ({ root: treeOf(clones, row, row.commit) }));
