import type { Shell } from "../shell.js";
import { endOfMatch, type Quoting } from "../strings/quoting.js";
import { defineYamlHost } from "../yaml/host.js";

const SH: Shell = { dialect: "sh", options: {}, reason: "pups runs this command with `sh -c`" };
const ENVIRONMENT: Quoting = { special: /\$\$ENV_\w+/g, read: endOfMatch, escape: (text) => text };

/** The templates that Discourse builds its containers from. */
export const host = defineYamlHost({
  read(root, shell) {
    const lists = [["run", root.get("run")] as const, ...root.get("hooks").entries()];
    let isPups = false;
    for (const [job, list] of lists) {
      for (const exec of list.items().map((step) => step.get("exec"))) {
        isPups ||= exec.present !== undefined;
        const tolerated = exec.get("background").isTrue || exec.get("raise_on_fail").text === "false";
        for (const command of (exec.isMap ? exec.get("cmd") : exec).oneOrMany()) {
          shell.script(command, { shell: SH, noun: "command", job, tolerated, quoting: ENVIRONMENT });
        }
      }
    }
    return isPups;
  },
});
