import type { Entry, Table } from "../entry.js";
import { ARCHIVES } from "./archives.js";
import { BUILDS } from "./builds.js";
import { BUILTINS } from "./builtins.js";
import { CLOUD } from "./cloud.js";
import { CONTAINERS } from "./containers.js";
import { CORE } from "./core.js";
import { DATABASES } from "./databases.js";
import { GIT } from "./git.js";
import { LANGUAGES } from "./languages.js";
import { MEDIA } from "./media.js";
import { NETWORK } from "./network.js";
import { PACKAGES } from "./packages.js";
import { SYSTEM } from "./system.js";
import { TESTS } from "./tests.js";
import { TEXT } from "./text.js";

/** Plain words, with which projects also name their own scripts. */
const SYSTEM_TOOLS: readonly Table[] = [BUILTINS, CORE, TEXT, SYSTEM];
export const FAMILIES: readonly Table[] = [
  ...SYSTEM_TOOLS,
  NETWORK,
  ARCHIVES,
  BUILDS,
  CLOUD,
  CONTAINERS,
  DATABASES,
  GIT,
  LANGUAGES,
  PACKAGES,
  MEDIA,
  TESTS,
];

function indexOf(families: readonly Table[]): ReadonlyMap<string, Entry> {
  const index = new Map<string, Entry>();
  for (const family of families) {
    for (const [names, entry] of Object.entries(family)) for (const name of names.split(/\s+/)) index.set(name, entry);
  }
  return index;
}

let systemTools: ReadonlyMap<string, Entry> | undefined;
let otherPrograms: ReadonlyMap<string, Entry> | undefined;

export function isSystemTool(name: string): boolean {
  return (systemTools ??= indexOf(SYSTEM_TOOLS)).has(name);
}

export function entryNamed(name: string): Entry | undefined {
  if (isSystemTool(name)) return systemTools?.get(name);
  return (otherPrograms ??= indexOf(FAMILIES.slice(SYSTEM_TOOLS.length))).get(name);
}
