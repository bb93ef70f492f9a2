import { optionsOf, type Shell } from "./shell.js";
import { defineYamlHost, type YamlShell } from "./yaml/host.js";
import type { YamlNode } from "./yaml/node.js";

/** In running order. A failure in the cache phase or an `after_` phase does not change the result. */
const PHASES = [
  ...["before_install", "install", "before_script", "script", "before_cache", "after_success", "after_failure"],
  ...["before_deploy", "after_deploy", "after_script"],
];
const SETS_OPTIONS = /(?:^|[;&])[ \t]*(?:set|shopt -s) +([^\n;&|#]+)/gm;

/** One bash evaluates each item and tests its status, so an item's `set` holds for those that follow. */
function readJob(name: string, job: YamlNode, root: YamlNode, shell: YamlShell): void {
  let options: Shell["options"] = {};
  for (const phase of PHASES) {
    for (const item of (job.get(phase).present ?? root.get(phase)).oneOrMany()) {
      const isPlain = Object.keys(options).length === 0;
      const reason = isPlain ? "Travis runs each item in plain bash" : "an earlier item sets that option";
      const tolerated = /^after_|cache/.test(phase);
      if (/^(skip|ignore)$/.test(item.text ?? "")) continue;
      shell.script(item, {
        shell: { dialect: "bash", options, reason },
        noun: "item",
        job: name,
        tolerated,
        partial: true,
      });
      for (const [, words = ""] of item.text?.matchAll(SETS_OPTIONS) ?? []) {
        options = { ...options, ...optionsOf(words.replace(/^(?=\w)/, "-O ").split(/\s+/)) };
      }
    }
  }
}

export const host = defineYamlHost({
  surely: /./,
  read(root, shell) {
    readJob("build", root, root, shell);
    const jobs = ["jobs", "matrix"].flatMap((key) => (root.get(key, "include").present ?? root.get(key)).oneOrMany());
    for (const [index, job] of jobs.entries()) readJob(`job ${index}`, job, root, shell);
    return root.isMap;
  },
});
