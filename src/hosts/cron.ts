import { defineHost } from "./collector.js";
import { linesOf } from "./line-ends.js";
import { interpreterOf } from "./shell.js";
import type { Quoting } from "./strings/quoting.js";
import { StringReader } from "./strings/reader.js";
import { addScript } from "./strings/scripts.js";

const SCHEDULE = /^[ \t]*-?(?:@[a-z]+|[\d*~]\S*[ \t]+[\d*~]\S*(?:[ \t]+[\w*?~]\S*){3})[ \t]+/;
const USER = /^([a-z_][\w.-]*)[ \t]+(?=[^\s|&<>;-])/;
const SYSTEM_TABLE = /(^|[/\\])etc[/\\]crontab$|cron\.d([/\\][^/\\]+)?$/;
const USUAL_USER = /^(root|nobody|www-data|daemon|postgres|apache|nginx)$/;

const PERCENT: Quoting = {
  special: /\\./g,
  read: (written) => (written === "\\%" ? "%" : written),
  escape: (text) => (text.includes("\n") ? undefined : text.replaceAll("%", "\\%")),
};

export const host = defineHost((out, file) => {
  const { source } = out;
  const strings = new StringReader();
  let program = "/bin/sh";
  let hasEntries = false;
  for (const { start, end } of linesOf(source.text)) {
    const line = source.text.slice(start, end);
    if (/^\s*#/.test(line)) out.comment({ start: start + line.indexOf("#"), end });
    program = /^\s*SHELL\s*=(.*)/.exec(line)?.[1]?.trim() ?? program;
    let from = SCHEDULE.exec(line)?.[0].length;
    if (from === undefined) continue;
    hasEntries = true;
    const user = USER.exec(line.slice(from));
    if (user && (SYSTEM_TABLE.test(file.path) || USUAL_USER.test(user[1]!))) from += user[0].length;
    // What follows a bare `%` is the command's input.
    const input = line.slice(from).replace(/\\./g, "  ").indexOf("%");
    const command = strings.decode(source, PERCENT, {
      start: start + from,
      end: input < 0 ? end : start + from + input,
    });
    const shell = interpreterOf(program, `cron runs this job with \`${program} -c\``);
    // cron mails what a job prints, and does nothing about its status.
    addScript(out, strings, command, { shell, noun: "cron job", tolerated: true });
  }
  return hasEntries;
});
