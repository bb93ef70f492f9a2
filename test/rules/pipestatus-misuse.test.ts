import { ruleTable } from "./table.js";

ruleTable("pipestatus-misuse", {
  valid: [
    'make | tee log; exit "${PIPESTATUS[0]}"',
    "make | tee log; exit $PIPESTATUS",
    'make | tee log; exit "${PIPESTATUS[-1]}"',
    "make | tee log; a=${PIPESTATUS[0]} b=${PIPESTATUS[1]}; exit $((a || b))",
    "make | tee log; [[ ${PIPESTATUS[0]} -eq 0 && ${PIPESTATUS[1]} -eq 0 ]]",
    'make | tee log; for s in "${PIPESTATUS[@]}"; do [ "$s" -eq 0 ] || exit 1; done',
    'make | tee log || exit "${PIPESTATUS[1]}"; exit "${PIPESTATUS[0]}"',
    'if ! make | tee log; then exit "${PIPESTATUS[0]}"; fi; exit "${PIPESTATUS[0]}"',
    '{ make | tee log; } 2>err; exit "${PIPESTATUS[0]}"',
    'out=$(make | tee log; exit "${PIPESTATUS[0]}") || exit',
    'make; exit "${PIPESTATUS[0]}"',
    "#!/bin/zsh\nmake | tee log; exit ${pipestatus[1]}",
    '#!/bin/sh\nif [ -n "$BASH_VERSION" ]; then make | tee log; exit "${PIPESTATUS[0]}"; fi',
  ],
  invalid: {
    missing: [
      '#!/bin/sh\nmake | tee log; exit "«${PIPESTATUS[0]}»"',
      "#!/bin/dash\nmake | tee log; exit «$PIPESTATUS»",
      '#!/bin/ash\nmake | tee log; exit "«${PIPESTATUS[0]}»"',
      '#!/bin/ksh\nmake | tee log; exit "«${PIPESTATUS[0]}»"',
      "sh -c 'make | tee log; exit «${PIPESTATUS[0]}»'",
    ],
    zsh: [
      {
        code: '#!/bin/zsh\nmake | tee log; exit "«${PIPESTATUS[0]}»"',
        fix: '#!/bin/zsh\nmake | tee log; exit "${pipestatus[1]}"',
      },
      {
        code: '#!/bin/zsh\nmake | tee log; echo "«${PIPESTATUS[@]}»"',
        fix: '#!/bin/zsh\nmake | tee log; echo "${pipestatus[@]}"',
      },
    ],
    late: [
      {
        code: 'make | tee log\necho done\nexit "«${PIPESTATUS[0]}»"',
        fix: 'make | tee log\nstatuses=("${PIPESTATUS[@]}")\necho done\nexit "${statuses[0]}"',
      },
      {
        code: "make |& tee log; a=${PIPESTATUS[0]}; b=«${PIPESTATUS[1]}»; exit $((a || b))",
        fix: 'make |& tee log; statuses=("${PIPESTATUS[@]}"); a=${statuses[0]}; b=${statuses[1]}; exit $((a || b))',
      },
      {
        code: 'make | tee log; [ "${PIPESTATUS[0]}" -eq 0 ] && [ "«${PIPESTATUS[1]}»" -eq 0 ]',
        fix: 'make | tee log; statuses=("${PIPESTATUS[@]}"); [ "${statuses[0]}" -eq 0 ] && [ "${statuses[1]}" -eq 0 ]',
      },
      {
        code: "make | tee log; if ((PIPESTATUS[0] != 0)); then exit «${PIPESTATUS[0]}»; fi",
        fix: 'make | tee log; statuses=("${PIPESTATUS[@]}"); if ((statuses[0] != 0)); then exit ${statuses[0]}; fi',
      },
      {
        code: 'make | tee log; if [ "${PIPESTATUS[0]}" -ne 0 ]; then exit "«${PIPESTATUS[0]}»"; fi',
        fix: 'make | tee log; statuses=("${PIPESTATUS[@]}"); if [ "${statuses[0]}" -ne 0 ]; then exit "${statuses[0]}"; fi',
      },
      "make | tee log; rc=$?; exit $((rc || «${PIPESTATUS[0]}»))",
      {
        code: 'set +e; make | tee log; set -e; exit "«${PIPESTATUS[0]}»"',
        fix: 'set +e; make | tee log; statuses=("${PIPESTATUS[@]}"); set -e; exit "${statuses[0]}"',
      },
      'set -o pipefail; make | tee log || true; exit "«${PIPESTATUS[0]}»"',
      {
        code: 'f() { make | tee log; local rc; rc=«${PIPESTATUS[0]}»; return "$rc"; }; f',
        fix: 'f() { make | tee log; local statuses=("${PIPESTATUS[@]}"); local rc; rc=${statuses[0]}; return "$rc"; }; f',
      },
      {
        code: 'log() { echo "$*"; }; make | tee log; log done; exit "«${PIPESTATUS[0]}»"',
        fix: 'log() { echo "$*"; }; make | tee log; statuses=("${PIPESTATUS[@]}"); log done; exit "${statuses[0]}"',
      },
      {
        code: 'make | tee log; rm -f tmp; exit "«${PIPESTATUS[0]}»"',
        fix: 'make | tee log; statuses=("${PIPESTATUS[@]}"); rm -f tmp; exit "${statuses[0]}"',
      },
      {
        code: 'if [ -d src ]; then make | tee log; echo done; exit "«${PIPESTATUS[0]}»"; fi',
        fix: 'if [ -d src ]; then make | tee log; statuses=("${PIPESTATUS[@]}"); echo done; exit "${statuses[0]}"; fi',
      },
      {
        code: "#!/bin/zsh\nmake | tee log; echo done; exit «${pipestatus[1]}»",
        fix: '#!/bin/zsh\nmake | tee log; statuses=("${pipestatus[@]}"); echo done; exit ${statuses[1]}',
      },
      "make | tee log; if [ -f a ]; then make b | tee b; echo ${PIPESTATUS[0]}; else echo «${PIPESTATUS[0]}»; fi",
    ],
    outside: [
      'out=$(make | tee log); exit "«${PIPESTATUS[0]}»"',
      'out=`make | tee log`; exit "«${PIPESTATUS[0]}»"',
      '(make | tee log); exit "«${PIPESTATUS[0]}»"',
    ],
    pastEnd: [
      'make | tee log; exit "«${PIPESTATUS[2]}»"',
      'make; exit "«${PIPESTATUS[1]}»"',
      "#!/bin/zsh\nmake | tee log; exit «${pipestatus[0]}»",
    ],
  },
});
