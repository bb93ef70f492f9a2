import { ruleTable } from "./table.js";

ruleTable("unchecked-cd", {
  valid: [
    'cd "$1" || exit; rm -rf ./*',
    'cd "$1" && rm -rf ./*',
    'set -e; cd "$1"; rm -rf ./*',
    'if cd "$1"; then rm -rf ./*; fi',
    'cd "$1"; [ $? -eq 0 ] || exit 1; rm -rf ./*',
    'dir=$(cd "$1" && pwd)',
  ],
  invalid: {
    destroys: [
      { code: "«cd build»; echo cleaning; rm -r cache", fix: "cd build || exit; echo cleaning; rm -r cache" },
      {
        code: '«cd -P "$1" 2>/dev/null»; git clean -fdx',
        suggestions: ['cd -P "$1" 2>/dev/null || exit; git clean -fdx'],
      },
      { code: "«cd repo»; git reset --hard", fix: "cd repo || exit; git reset --hard" },
      { code: "«pushd build >/dev/null»; rm -f *.o; popd", fix: "pushd build >/dev/null || exit; rm -f *.o; popd" },
      {
        code: "«cd build»; if [ -d cache ]; then rm -rf cache; fi",
        fix: "cd build || exit; if [ -d cache ]; then rm -rf cache; fi",
      },
      {
        code: 'for d in a b; do «cd "$d"»; rm -rf cache; cd ..; done',
        fix: 'for d in a b; do cd "$d" || exit; rm -rf cache; cd ..; done',
      },
      { code: "«cd out»; rm -rf build", fix: "cd out || exit; rm -rf build" },
    ],
    wipes: [
      { code: '«cd "$1"»\nrm -rf ./*', fix: 'cd "$1" || exit\nrm -rf ./*' },
      { code: "«cd build»; sudo rm -rf *", fix: "cd build || exit; sudo rm -rf *" },
      { code: "«builtin cd build»; find . -delete", fix: "builtin cd build || exit; find . -delete" },
      { code: "(«cd build»; rm -rf ./*)", fix: "(cd build || exit; rm -rf ./*)" },
      { code: "f() { «cd build»; rm -rf ./*; }; f", fix: "f() { cd build || return; rm -rf ./*; }; f" },
      {
        code: "set -e; f() { «cd build»; rm -rf ./*; }; f || exit 1",
        fix: "set -e; f() { cd build || return; rm -rf ./*; }; f || exit 1",
      },
      { code: "#!/bin/sh\n«cd build»; rm -rf ./*", file: "lib.sh", fix: "#!/bin/sh\ncd build || exit; rm -rf ./*" },
      { code: "sudo sh -c '«cd build»; rm -rf ./*'", fix: "sudo sh -c 'cd build || exit; rm -rf ./*'" },
      { code: "clean:\n\t«cd build»; rm -rf *", file: "Makefile", fix: "clean:\n\tcd build || exit; rm -rf *" },
    ],
    pwd: [
      { code: 'dir=$(«cd "$1"»; pwd)', fix: 'dir=$(cd "$1" && pwd)' },
      { code: 'dir=`«cd "$1"» ; pwd -P`', fix: 'dir=`cd "$1" && pwd -P`' },
      { code: 'set -e; dir="$(«cd "$1" >/dev/null»\n  pwd)"', fix: 'set -e; dir="$(cd "$1" >/dev/null && pwd)"' },
      {
        code: "here=$(«cd $(dirname $BASH_SOURCE)»; pwd)",
        file: "lib.sh",
        fix: "here=$(cd $(dirname $BASH_SOURCE) && pwd)",
      },
    ],
    unchecked: [
      { code: "«cd build»; make", fix: "cd build || exit; make" },
      {
        code: "all:\n\t«cd x»; git fetch; git checkout y; $(MAKE) gen; $(MAKE) build",
        file: "Makefile",
        fix: "all:\n\tcd x && git fetch && git checkout y && $(MAKE) gen && $(MAKE) build",
      },
      {
        code: "all:\n\t«cd x»; ./gen; $(MAKE) build",
        file: "Makefile",
        suggestions: ["all:\n\tcd x && ./gen && $(MAKE) build", "all:\n\tcd x || exit; ./gen; $(MAKE) build"],
      },
    ],
  },
});
