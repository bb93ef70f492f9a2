import { structuredPatch } from "diff";

/** A unified diff of the bytes, so that it applies whatever the encoding and the line ends. */
export function patchOf(name: string, before: Buffer, after: Buffer): Buffer {
  const { hunks } = structuredPatch("", "", before.toString("latin1"), after.toString("latin1"), "", "", {
    context: 3,
  });
  // Without a `diff --git` line, git takes the names as relative to the working directory.
  const lines = [`--- ${quoted(`a/${name}`)}`, `+++ ${quoted(`b/${name}`)}`];
  const body = hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);
  return Buffer.from(`${[...lines, ...body].join("\n")}\n`, "latin1");
}

/** As git spells names: plain, with a tab to end one that holds a space, or quoted with octal escapes. */
function quoted(name: string): string {
  const bytes = Buffer.from(name).toString("latin1");
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  if (escaped !== bytes) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}
