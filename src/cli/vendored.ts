import path from "node:path";
import type { ConfigResolver } from "../config/resolver.js";
import { isInside } from "../files/paths.js";

const OTHERS_CODE = /^(vendor|(third|3rd)[-_]?party|node_modules)$/i;

/** The folder of other people's code that holds `file`, if it lies below the folder that the user named. */
export function vendorFolderOf(file: string, named: string, configs: ConfigResolver): string | undefined {
  if (!namesVendorFolder(file) || !isInside(named, file)) return undefined;
  const folders = path.relative(named, file).split(path.sep).slice(0, -1);
  const depth = folders.findIndex((name) => OTHERS_CODE.test(name));
  if (depth < 0) return undefined;
  const folder = path.join(named, ...folders.slice(0, depth + 1));
  return configs.takesBack(file, path.dirname(folder)) ? undefined : folder;
}

/** A glob that spells out such a folder asks for its code. */
export function namesVendorFolder(glob: string): boolean {
  return glob.split(/[/\\{},]/).some((part) => OTHERS_CODE.test(part));
}
