import { isUtf8 } from "node:buffer";

export interface Encoding {
  /** `single-byte` stands for any code page: it is shown as Windows-1252, and every byte is written back as it was. */
  name: "utf-8" | "utf-16le" | "utf-16be" | "single-byte";
  byteOrderMark: boolean;
}

export interface DecodedText {
  /** Without the byte-order mark. */
  text: string;
  encoding: Encoding;
}

const BYTE_ORDER_MARKS = {
  "utf-8": Buffer.from([0xef, 0xbb, 0xbf]),
  "utf-16le": Buffer.from([0xff, 0xfe]),
  "utf-16be": Buffer.from([0xfe, 0xff]),
};

// Bytes 0x80 to 0x9f. Node has no encoder for this code page, and its decoder differs between versions.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function decode(bytes: Buffer): DecodedText {
  const marked = (["utf-8", "utf-16le", "utf-16be"] as const).find((name) =>
    bytes.subarray(0, BYTE_ORDER_MARKS[name].length).equals(BYTE_ORDER_MARKS[name]),
  );
  const body = bytes.subarray(marked ? BYTE_ORDER_MARKS[marked].length : 0);
  const byteOrderMark = marked !== undefined;
  const name = marked ?? unmarkedUtf16(body) ?? "utf-8";
  if (name !== "utf-8") {
    const units = Buffer.from(body.subarray(0, body.length - (body.length % 2)));
    return {
      text: (name === "utf-16be" ? units.swap16() : units).toString("utf16le"),
      encoding: { name, byteOrderMark },
    };
  }
  if (isUtf8(body)) return { text: body.toString("utf8"), encoding: { name, byteOrderMark } };
  const text = body.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!);
  return { text, encoding: { name: "single-byte", byteOrderMark } };
}

/** Undefined when the encoding lacks a character of the text. */
export function encode({ text, encoding: { name, byteOrderMark } }: DecodedText): Buffer | undefined {
  const body = encodeBody(text, name);
  return body && byteOrderMark
    ? Buffer.concat([BYTE_ORDER_MARKS[name === "single-byte" ? "utf-8" : name], body])
    : body;
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith("\ufeff") ? text.slice(1) : text;
}

function encodeBody(text: string, name: Encoding["name"]): Buffer | undefined {
  if (name === "utf-8") return Buffer.from(text, "utf8");
  if (name === "utf-16le") return Buffer.from(text, "utf16le");
  if (name === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const bytes = Buffer.alloc(text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const position = code > 0xff ? WINDOWS_1252.indexOf(text[i]!) : 0;
    if (position < 0) return undefined;
    bytes[i] = code > 0xff ? 0x80 + position : code;
  }
  return bytes;
}

/** Code starts with ASCII, which in UTF-16 alternates with zero bytes. */
function unmarkedUtf16(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  const start = bytes.toString("latin1", 0, 4);
  if (/^([\t\n\r -~]\0){2}/.test(start)) return "utf-16le";
  if (/^(\0[\t\n\r -~]){2}/.test(start)) return "utf-16be";
  return undefined;
}
