import type { Run } from "./collector.js";
import { EXPRESSIONS } from "./holes.js";
import { bashIfPresent } from "./images.js";
import { defineYamlHost } from "./yaml/host.js";
import { type Item, ItemScripts } from "./yaml/item-scripts.js";
import type { YamlNode } from "./yaml/node.js";

/** Stages, parallel groups, branches and definitions all nest, so this goes through everything. */
function stepsIn(node: YamlNode): YamlNode[] {
  return node.entry("script") ? [node] : [...node.items(), ...node.entries().values()].flatMap(stepsIn);
}

/** A `pipe` runs in a container of its own, and leaves the shell as it was. */
function itemsOf(script: YamlNode): Item[] {
  return script.oneOrMany().flatMap((item) => (item.isList ? itemsOf(item) : (item.scalar ?? [])));
}

export const host = defineYamlHost({
  surely: /(^|\/)bitbucket-pipelines\.yml$/,
  read(root, { out, yaml }) {
    const scripts = new ItemScripts(out, yaml.scalars, EXPRESSIONS, "the runner's print");
    for (const [index, step] of ["pipelines", "definitions"].flatMap((key) => stepsIn(root.get(key))).entries()) {
      if (step.get("runs-on").texts().includes("windows")) continue;
      const named = step.get("image").present ?? root.get("image");
      const image = named.text ?? named.get("name").text ?? "ubuntu";
      const run: Run = {
        shell: { ...bashIfPresent(image), options: { errexit: "on" }, reason: "Bitbucket runs a step with `set -e`" },
        noun: "step",
        job: `step ${index}`,
        tentative: true,
      };
      // The runner prints after the last item too, so only errexit can fail a step.
      scripts.add(
        itemsOf(step.get("script")),
        { ...run, tolerated: step.get("on-fail", "strategy").text === "ignore" },
        "echo",
      );
      scripts.add(itemsOf(step.get("after-script")), { ...run, noun: "`after-script`", tolerated: true });
    }
    return root.isMap;
  },
});
