/** Twenty lines of ordinary shell, with names of their own for each `n`. */
const block = (n, faulty) => `
build_${n}() {
  local target=$1 version
  version=$(git describe --tags) || return
  if [ ! -d "out/$target" ]; then
    mkdir -p "out/$target"
  fi
  for part in a b c; do
    make "$part" VERSION="$version" ${faulty ? "| tee -a" : ">>"} "out/$target/log"
  done
  case $target in
    release) tar -czf "$target.tgz" "out/$target" ;;
    *) echo "not packing $target" ;;
  esac
}

if [ "\${STEP_${n}:-yes}" = yes ]; then
  build_${n} "$1"
  echo "step ${n} is done"
fi
`;

/** With `faulty`, each twenty lines hold one finding. */
export function script(lines, { faulty }) {
  return `#!/bin/bash\nset -eu\n${Array.from({ length: lines / 20 }, (_, n) => block(n, faulty)).join("")}`;
}
