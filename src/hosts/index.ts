import type { Host } from "./host.js";

interface HostKind {
  /** Tested on the path with forward slashes. */
  name: RegExp;
  /** Whether the text can be of this kind at all, so that other files cost no parse. */
  sniff?: RegExp;
  load(): Promise<Host>;
}

const KINDS: HostKind[] = [];

const slashed = (path: string): string => path.replaceAll("\\", "/");

/** Whether a file of this name may hold embedded shell. */
export function isHostCandidate(path: string): boolean {
  return KINDS.some(({ name }) => name.test(slashed(path)));
}

/** The reader for this file, or undefined when it holds no embedded shell. */
export async function loadHost(path: string, text: string): Promise<Host | undefined> {
  return KINDS.find(({ name, sniff }) => name.test(slashed(path)) && (sniff?.test(text) ?? true))?.load();
}
