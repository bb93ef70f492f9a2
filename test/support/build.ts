import { execFileSync } from "node:child_process";

/** Tests that start dist/cli/main.js get today's source. */
export default function setup() {
  execFileSync(process.execPath, ["scripts/build.js", "--cli"], { stdio: "inherit" });
}
