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
        fix: 'make | tee log\nrc=("${PIPESTATUS[@]}")\necho done\nexit "${rc[0]}"',
      },
      {
        code: "make |& tee log; a=${PIPESTATUS[0]}; b=«${PIPESTATUS[1]}»; exit $((a || b))",
        fix: 'make |& tee log; rc=("${PIPESTATUS[@]}"); a=${rc[0]}; b=${rc[1]}; exit $((a || b))',
      },
      {
        code: 'make | tee log; [ "${PIPESTATUS[0]}" -eq 0 ] && [ "«${PIPESTATUS[1]}»" -eq 0 ]',
        fix: 'make | tee log; rc=("${PIPESTATUS[@]}"); [ "${rc[0]}" -eq 0 ] && [ "${rc[1]}" -eq 0 ]',
      },
      {
        code: "make | tee log; if ((PIPESTATUS[0] != 0)); then exit «${PIPESTATUS[0]}»; fi",
        fix: 'make | tee log; rc=("${PIPESTATUS[@]}"); if ((rc[0] != 0)); then exit ${rc[0]}; fi',
      },
      {
        code: 'make | tee log; if [ "${PIPESTATUS[0]}" -ne 0 ]; then exit "«${PIPESTATUS[0]}»"; fi',
        fix: 'make | tee log; rc=("${PIPESTATUS[@]}"); if [ "${rc[0]}" -ne 0 ]; then exit "${rc[0]}"; fi',
      },
      "make | tee log; rc=$?; exit $((rc || «${PIPESTATUS[0]}»))",
      {
        code: 'set +e; make | tee log; set -e; exit "«${PIPESTATUS[0]}»"',
        fix: 'set +e; make | tee log; rc=("${PIPESTATUS[@]}"); set -e; exit "${rc[0]}"',
      },
      'set -o pipefail; make | tee log || true; exit "«${PIPESTATUS[0]}»"',
      {
        code: 'f() { make | tee log; local rc; rc=«${PIPESTATUS[0]}»; return "$rc"; }; f',
        fix: 'f() { make | tee log; local exit_code=("${PIPESTATUS[@]}"); local rc; rc=${exit_code[0]}; return "$rc"; }; f',
      },
      {
        code: 'log() { echo "$*"; }; make | tee log; log done; exit "«${PIPESTATUS[0]}»"',
        fix: 'log() { echo "$*"; }; make | tee log; rc=("${PIPESTATUS[@]}"); log done; exit "${rc[0]}"',
      },
      {
        code: 'make | tee log; rm -f tmp; exit "«${PIPESTATUS[0]}»"',
        fix: 'make | tee log; rc=("${PIPESTATUS[@]}"); rm -f tmp; exit "${rc[0]}"',
      },
      {
        code: 'if [ -d src ]; then make | tee log; echo done; exit "«${PIPESTATUS[0]}»"; fi',
        fix: 'if [ -d src ]; then make | tee log; rc=("${PIPESTATUS[@]}"); echo done; exit "${rc[0]}"; fi',
      },
      {
        code: "#!/bin/zsh\nmake | tee log; echo done; exit «${pipestatus[1]}»",
        fix: '#!/bin/zsh\nmake | tee log; rc=("${pipestatus[@]}"); echo done; exit ${rc[1]}',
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
