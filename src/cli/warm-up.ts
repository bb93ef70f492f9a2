import { ConfigResolver } from "../config/resolver.js";
import type { Snapshot } from "../files/snapshot.js";
import { rules, version } from "../linter/catalog.js";
import { lintFile } from "../linter/lint-file.js";
import { Projects } from "../linter/projects.js";
import type { LintResult } from "../linter/result.js";
import { formatResults } from "../report/index.js";
import { parseArguments } from "./arguments.js";

const SAMPLE = `#!/usr/bin/env bash
set -eu
trap 'echo bye' EXIT
readonly root="$(cd "$(dirname "$0")" && pwd)"
die() { echo "error: $*" >&2; exit 1; }
function build {
  local name=$1 version=$(git describe) parts=(a "b" $'c')
  [[ -n "\${name:-}" && $name =~ ^v ]] || return 2
  for part in "\${parts[@]}"; do make "$part" 2>&1 | tee -a log; done
  while read -r line; do ((count++)); done < <(sort list)
  case $name in
    a | b*) cp -r src "$root" && echo copied ;;
    *) [ $((1 + 2)) -gt 0 ] || echo failed; exit 1 ;;
  esac
}
if ! build "$@"; then status=$?; elif test -f x; then (cd out; sleep 1 &); else die "no"; fi
cat <<NOTES >notes
$root
NOTES
# exitlint-disable-next-line
make | sh -c 'tee log'
echo done
exit $?
`;

const PROJECT: Readonly<Record<string, string>> = {
  "/exitlint-sample/sample.sh": SAMPLE,
  "/exitlint-sample/lib/log.sh": 'log() { [ "$1" != error ] || exit "${2:-1}"; }\nretry() { "$@" || "$@"; }\n',
  "/exitlint-sample/run.sh": `#!/bin/sh -e
. "$(dirname "$0")/lib/log.sh"
for part in lib/*.sh; do . "$part"; done
retry curl -o tool "$URL" || log error
ssh host "tar -xf tool; rm -f tool"
bash sample.sh
`,
  "/exitlint-sample/.github/workflows/ci.yml": `on: [push]
jobs:
  test: # all of it
    runs-on: "ubuntu-latest"
    env: { A: '1' }
    steps:
      - run: |
          ./run.sh \${{ github.ref }} | tee log
`,
};

/** Runs the code that a usual run needs, so that V8 has compiled it when the code cache is taken. */
export async function warmUp(): Promise<void> {
  const cwd = "/exitlint-sample";
  parseArguments(["--format", "pretty", "sample.sh"], cwd);
  const config = new ConfigResolver({ cwd, config: { ignores: ["vendor"] } }).forFile("sample.sh");
  const snapshot: Snapshot = {
    differences: new Map(Object.keys(PROJECT).map((file) => [file, true])),
    differs: () => true,
    read: (file) => (PROJECT[file] ? { bytes: Buffer.from(PROJECT[file]), size: PROJECT[file].length } : undefined),
  };
  const context = { cwd, config, snapshot, projects: new Projects() };
  const results: LintResult[] = [];
  for (const file of Object.keys(PROJECT)) results.push((await lintFile(file, context)).result);
  await formatResults("pretty", results, { cwd, color: true, columns: 80, version, rules });
  await import("../files/listing.js");
}
