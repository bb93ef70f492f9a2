import { ConfigResolver } from "../config/resolver.js";
import { rules, version } from "../linter/catalog.js";
import { lintBytes } from "../linter/lint-file.js";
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

/** Runs the code that a usual run needs, so that V8 has compiled it when the code cache is taken. */
export async function warmUp(): Promise<void> {
  const cwd = "/";
  parseArguments(["--format", "pretty", "sample.sh"], cwd);
  const config = new ConfigResolver({ cwd, config: { ignores: ["vendor"] } }).forFile("sample.sh");
  const bytes = Buffer.from(SAMPLE);
  const { result } = await lintBytes({ bytes, size: bytes.length }, "/sample.sh", { cwd, config });
  await formatResults("pretty", [result], { cwd, color: true, columns: 80, version, rules });
  await import("../files/listing.js");
}
