import { fstatSync, writeSync } from "node:fs";
import { causeOf, errorCode, UserError } from "../files/user-error.js";
import { printable, withoutLogCommands } from "../report/escape.js";

export const STDOUT = 1;
export const STDERR = 2;
export type Output = typeof STDOUT | typeof STDERR;

/** Node's streams take milliseconds to set up, so they are touched only for what may be a terminal. */
export function terminalOf(output: Output): NodeJS.WriteStream | undefined {
  if (!fstatSync(output).isCharacterDevice()) return undefined;
  const stream = output === STDOUT ? process.stdout : process.stderr;
  return stream.isTTY ? stream : undefined;
}

export function wantsColor(output: Output): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return TERM !== "dumb" && terminalOf(output) !== undefined;
}

/** Writes all of it before it returns. Once the reader has gone, the rest is dropped quietly. */
export function write(output: Output, content: string | Uint8Array): void {
  if (content.length === 0) return;
  const terminal = terminalOf(output);
  if (terminal) return void terminal.write(content);
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(output, bytes, written);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EAGAIN") waitForReader();
      else if (output === STDERR || code === "EPIPE" || code === "ECONNRESET" || code === "EOF") return;
      else throw new UserError(`the output cannot be written: ${causeOf(error)}`);
    }
  }
}

/** One line on standard error. File names in it stay text. */
export function tell(message: string): void {
  write(STDERR, withoutLogCommands(`exitlint: ${printable(message)}\n`));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function waitForReader(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}
