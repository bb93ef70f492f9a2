import { ConfigResolver } from "../../src/config/resolver.js";
import { lintText } from "../../src/linter/lint-text.js";

export const WORKFLOW = ".github/workflows/ci.yml";
export const workflow = (steps: string) => `on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n${steps}`;

export function contextFor(file: string, { cwd = "/project", config = {}, ...rest } = {}) {
  return { cwd, config: new ConfigResolver({ cwd, config }).forFile(file), ...rest };
}

export function lint(text: string, file = "a.sh", options = {}) {
  return lintText(text, file, contextFor(file, options));
}

/** Each message as `rule@line`. */
export async function found(text: string, file = "a.sh", options = {}) {
  const { result } = await lint(text, file, options);
  return result.messages.map(({ ruleId, line }) => `${ruleId}@${line}`);
}
