import { ruleTable } from "./table.js";

ruleTable("ineffective-option", {
  valid: [
    "set -euo pipefail",
    "set -e -o pipefail -o errtrace",
    "set -- pipefail",
    "set -e -- errexit",
    "set +o pipefail",
    "#!/bin/bash -eu\nmake",
    "#!/usr/bin/env -S bash -e -u\nmake",
    "#!/bin/sh\n(set -o pipefail) 2>/dev/null && set -o pipefail",
    "#!/bin/sh\nif (set -o pipefail 2>/dev/null); then set -o pipefail; fi",
    "#!/bin/sh\nif set -o | grep -q pipefail; then set -o pipefail; fi",
    "#!/bin/ash\nset -o pipefail",
    "#!/bin/sh\n# shellcheck shell=busybox\nset -o pipefail",
    "#!/bin/ksh\nset -o pipefail",
    "#!/bin/zsh\nset -o pipefail",
    "#!/bin/sh\nbash -c 'set -o pipefail; make | tee log'",
    'errexit() { echo "$1" >&2; exit 1; }; make || errexit',
    { code: "all:\n\tset -e; ./build", file: "Makefile" },
    { code: ".ONESHELL:\nall:\n\tset -e\n\t./build", file: "Makefile" },
  ],
  invalid: {
    operand: [
      { code: "set -e «pipefail»; make", fix: "set -eo pipefail; make" },
      { code: "set -eu «pipefail»; git log | head", suggestions: ["set -euo pipefail; git log | head"] },
      { code: "set «errexit»; make", fix: "set -o errexit; make" },
      { code: "set «errexit»; grep x conf; make", suggestions: ["set -o errexit; grep x conf; make"] },
      { code: "set -o errexit «pipefail»; make", fix: "set -o errexit -o pipefail; make" },
      { code: "set +e «pipefail»; make", fix: "set +e +o pipefail; make" },
      { code: "set «pipefail» -o; make", fix: "set -o pipefail; make" },
      { code: "set -e \\\n  «pipefail»; make", fix: "set -eo pipefail; make" },
      { code: "bash -c 'set -e «pipefail»; make'", fix: "bash -c 'set -eo pipefail; make'" },
    ],
    dash: [
      { code: "set «–e»; make", fix: "set -e; make" },
      { code: "set «—eu»; make", suggestions: ["set -eu; make"] },
      { code: "set -e «–o» pipefail; make", fix: "set -e -o pipefail; make" },
    ],
    command: [
      { code: "«pipefail -o»; make", fix: "set -o pipefail; make" },
      { code: "«errexit»; make", suggestions: ["set -o errexit; make"] },
    ],
    shebang: [
      { code: "«#!/bin/bash -e -u»\nmake", fix: "#!/bin/bash\nset -e -u\nmake" },
      {
        code: "«#!/bin/bash -eo pipefail»\n# Builds it.\nmake",
        fix: "#!/bin/bash\n# Builds it.\nset -eo pipefail\nmake",
      },
      { code: "«#!/usr/bin/env bash -e»\nmake", fix: "#!/usr/bin/env bash\nset -e\nmake" },
    ],
    unsupported: [
      { code: "#!/bin/sh\nset -o «pipefail»; make", suggestions: ["#!/bin/bash\nset -o pipefail; make"] },
      { code: "#!/bin/sh\nset -euo «pipefail»; make", suggestions: ["#!/bin/bash\nset -euo pipefail; make"] },
      { code: "#!/bin/dash\nset -o «pipefail»; make", suggestions: ["#!/bin/bash\nset -o pipefail; make"] },
      {
        code: "#!/bin/sh\nset -o «pipefail» 2>/dev/null || true; make",
        suggestions: ["#!/bin/bash\nset -o pipefail 2>/dev/null || true; make"],
      },
      { code: "#!/usr/bin/env sh\nset -eo «pipefail»\nmake", suggestions: ["#!/bin/bash\nset -eo pipefail\nmake"] },
      "sh -c 'set -o «pipefail»; make'",
      { code: "all:\n\tset -o «pipefail»; ./build | tee log", file: "Makefile" },
      { code: "FROM debian:11\nRUN set -o «pipefail»; make | tee log", file: "Dockerfile" },
    ],
    alone: [
      { code: "all:\n\t«set -e»\n\techo a; ./build", file: "Makefile" },
      { code: "FROM debian\nRUN «set -e»\nRUN echo a; make", file: "Dockerfile" },
    ],
  },
});
