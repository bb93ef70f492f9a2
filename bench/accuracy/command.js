import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const OWN_CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** A fault in the arguments, the lists or the clones, which needs no stack trace. */
export class InputError extends Error {}

/** npm starts scripts in the project's root, and says in INIT_CWD where the user was. */
export const fromUser = (file) => path.resolve(process.env.INIT_CWD ?? ".", file);

export function wholeNumber(text, name) {
  if (!/^\d+$/.test(text)) throw new InputError(`${name} must be a whole number, not "${text}"`);
  return Number(text);
}

export function refuseToOverwrite(files) {
  const taken = files.find((file) => existsSync(file));
  if (taken) throw new InputError(`${taken} exists, and may hold verdicts`);
}

export async function runCommand(main) {
  try {
    await main();
  } catch (error) {
    if (!(error instanceof InputError || error.syscall || /^ERR_PARSE_ARGS/.test(error.code))) throw error;
    console.error(error.message);
    process.exitCode = 2;
  }
}
