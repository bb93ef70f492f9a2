import path from "node:path";

/** A folder and those above it, nearest first. */
export function foldersUpFrom(folder: string, levels: number): string[] {
  return [...new Set(Array.from({ length: levels + 1 }, (_, up) => path.join(folder, "../".repeat(up), ".")))];
}

/** Knows `*`, which stays within a name, and `**`. Takes time in proportion to the product of the lengths. */
export function matchesGlob(glob: string, file: string): boolean {
  const [pattern = "", name = ""] = [glob, file].map((each) => path.normalize(each).replaceAll("\\", "/"));
  if (!pattern.includes("*")) return pattern === name;
  let ends = [0];
  for (const [token] of pattern.matchAll(/\*\*\/?|\*|[^*]+/g)) {
    const next = new Set<number>();
    for (const from of ends) {
      if (!token.startsWith("*")) {
        if (name.startsWith(token, from)) next.add(from + token.length);
        continue;
      }
      for (let at = from; at <= name.length && !next.has(at); at++) {
        next.add(at);
        if (token === "*" && name[at] === "/") break;
      }
    }
    ends = [...next];
  }
  return ends.includes(name.length);
}
