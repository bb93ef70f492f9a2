// When npm installs from git for a global package, it leaves out the tools that the build needs, so they are fetched here.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

if (!["typescript", "esbuild"].every((name) => existsSync(`${root}node_modules/${name}`))) {
  // pre-commit takes all of `npm pack`'s standard output for a file name.
  execSync("npm ci --global=false --include=dev --ignore-scripts --no-audit --no-fund", {
    cwd: root,
    stdio: ["ignore", 2, 2],
  });
}
await import("./build.js");
