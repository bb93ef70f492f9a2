import { STDERR, terminalOf } from "./terminal.js";

const QUIET_START_MS = 1000;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

export interface Progress {
  update(done: number): void;
  finish(): void;
}

/** A counter on standard error, for long runs on a terminal only. */
export function startProgress(total: number): Progress {
  let due = Date.now() + QUIET_START_MS;
  let terminal: NodeJS.WriteStream | undefined;
  return {
    update(done) {
      if (Date.now() < due || process.env.TERM === "dumb") return;
      due = Date.now() + REDRAW_MS;
      terminal ??= terminalOf(STDERR);
      terminal?.write(`${CLEAR_LINE}${done}/${total} files`);
    },
    finish() {
      terminal?.write(CLEAR_LINE);
    },
  };
}
