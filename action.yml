name: exitlint
description: Finds lost exit statuses in shell scripts, CI workflows, Makefiles and Dockerfiles.
branding:
  icon: terminal
  color: red

inputs:
  paths:
    description: Files, folders or globs, one on each line.
    default: .
  since:
    description: Report only what the merge base with this revision did not have. It needs the history, so check out with fetch-depth 0.
    default: ""
  staged:
    description: With true, report only what an earlier step has staged and HEAD does not have.
    default: "false"
  preset:
    description: recommended or strict. The default is the config's.
    default: ""
  config:
    description: A config file, in place of the nearest one.
    default: ""
  baseline:
    description: A file of known findings, which are not reported.
    default: ""
  fail-on:
    description: The lowest level that fails the step, warning or error. The default is the config's.
    default: ""
  sarif-file:
    description: Also write the findings to this file, for code scanning.
    default: ""

outputs:
  exit-code:
    description: 0 when nothing fails the step, 1 for findings, 2 when something could not be checked.
    value: ${{ steps.check.outputs.exit-code }}

runs:
  using: composite
  steps:
    - name: Build exitlint
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        if [ ! -f dist/cli/main.js ]; then
          npm ci --include=dev --ignore-scripts --no-audit --no-fund
          node scripts/build.js --cli
        fi

    - name: Run exitlint
      id: check
      shell: bash
      # An expression in the script would be pasted in as code, so inputs arrive as variables.
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_STAGED: ${{ inputs.staged }}
        INPUT_PRESET: ${{ inputs.preset }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        args=(
          --format=github
          ${INPUT_SINCE:+"--since=$INPUT_SINCE"}
          ${INPUT_PRESET:+"--preset=$INPUT_PRESET"}
          ${INPUT_CONFIG:+"--config=$INPUT_CONFIG"}
          ${INPUT_BASELINE:+"--baseline=$INPUT_BASELINE"}
          ${INPUT_FAIL_ON:+"--fail-on=$INPUT_FAIL_ON"}
          ${INPUT_SARIF_FILE:+"--output-file=sarif=$INPUT_SARIF_FILE"}
        )
        case $INPUT_STAGED in
          true) args+=(--staged) ;;
          false | "") ;;
          *)
            echo "exitlint: staged must be true or false, not $INPUT_STAGED" >&2
            echo "exit-code=2" >>"$GITHUB_OUTPUT"
            exit 2
            ;;
        esac
        args+=(--)
        while read -r path; do
          path=${path%$'\r'}
          if [ -n "$path" ]; then args+=("$path"); fi
        done <<<"$INPUT_PATHS"

        status=0
        node "$GITHUB_ACTION_PATH/dist/cli/main.js" "${args[@]}" || status=$?
        echo "exit-code=$status" >>"$GITHUB_OUTPUT"
        exit "$status"
