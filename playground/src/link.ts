import type { Input } from "./protocol.js";

/** A few bytes of a link can unpack to far more than the engine would check. */
const LONGEST_TEXT = 4 << 20;

/** The fragment is never sent to a server, so the text stays with those who have the link. */
export async function fragmentOf({ name, preset, text }: Input): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const code = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ name, preset, code })}`;
}

/** Undefined for a fragment that carries no text. Rejects when the text is damaged. */
export async function inputOf(fragment: string): Promise<Input | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const code = fields.get("code");
  if (code === null) return undefined;
  const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("deflate-raw"))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    text += chunk.value;
    if (text.length > LONGEST_TEXT) throw new RangeError("The link's text is too long.");
  }
  return { name: fields.get("name") ?? "", preset: fields.get("preset") === "strict" ? "strict" : "recommended", text };
}
