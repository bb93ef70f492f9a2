import { interpreterOf } from "../shell.js";
import { doubled, endOfBracket, endOfMatch } from "../strings/quoting.js";
import { defineYamlHost, shellIn } from "../yaml/host.js";

/** Only names in capitals are substitutions; `$x` reaches the shell. */
const SUBSTITUTIONS = doubled(["$"], /\$(?:\{(?=[A-Z_])|[A-Z_][A-Z\d_]*)/, (written, at, text) =>
  written === "${" ? endOfBracket(text, at + 1) : endOfMatch(written, at),
);

export const host = defineYamlHost({
  surely: /(^|\/)cloudbuild\.ya?ml$/,
  read(root, shell) {
    const steps = root
      .get("steps")
      .items()
      .filter((step) => step.entry("name"));
    for (const step of steps) {
      const image = step.get("name").text ?? "";
      const use = { noun: "step", job: "build", image, tolerated: step.get("allowFailure").isTrue };
      const unnamed = interpreterOf("/bin/sh", "Cloud Build runs a script that has no `#!` line with plain `/bin/sh`");
      shell.file(step.get("script"), { ...use, shell: unnamed });
      const args = step.get("args").items();
      // The entry point of the `bash` image hands its options to bash.
      const isForBash = /^bash(:|$)/.test(image) && args[0]?.text?.startsWith("-");
      const program = step.get("entrypoint").text?.split(/\s+/) ?? (isForBash ? ["bash"] : []);
      const found = shellIn([...program, ...args.map(({ text }) => text ?? "")], image);
      const script = found && args[found.script - program.length];
      if (script) shell.script(script, { ...use, image: undefined, shell: found.shell, quoting: SUBSTITUTIONS });
    }
    return steps.length > 0;
  },
});
