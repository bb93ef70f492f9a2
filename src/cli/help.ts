import { DIALECTS } from "../linter/file-kind.js";
import { FORMATS } from "../report/index.js";

export const HELP = `Finds lost exit statuses in shell scripts, CI workflows, Makefiles, Dockerfiles
and package.json scripts.

Usage:
  exitlint [options] [paths...]  check files, folders or globs ("." by default)
  exitlint [options] -           check standard input
  exitlint trace FILE[:LINE]     show what each command's failure does
  exitlint rules                 list the rules
  exitlint explain RULE          print a rule's manual page
  exitlint lsp                   start the language server

Checking:
      --preset NAME          recommended (default) or strict
      --rule ID=LEVEL        set a rule to off, warn or error; may be repeated
      --only RULES           report only these rules, separated by commas
      --exclude GLOB         leave these files out; may be repeated
  -s, --shell NAME           ${DIALECTS.join(", ")}
  -c, --config FILE          use this in place of the nearest .exitlintrc.json
      --stdin-filename NAME  check standard input as if it were this file
      --ignore-unknown       pass over named files that hold no shell
  -j, --jobs N               use at most N threads

Fixing:
      --fix                  apply the safe fixes
      --diff                 print them as a patch, and change nothing
      --unsafe               with --fix or --diff: suggestions too

Only new findings:
      --since REF            those that the merge base with REF did not have
      --staged               those that the index has and HEAD does not
      --write-baseline [FILE]
                             record today's findings, by default in the
                             baseline that the config names
      --prune-baseline       remove the entries that are no longer needed
      --baseline FILE        report only findings that are not in FILE
      --no-baseline          ignore the baseline that the config names

Output:
  -f, --format NAME          ${FORMATS.slice(0, 4).join(", ")},
                             ${FORMATS.slice(4).join(", ")}
      --output-file [FORMAT=]FILE
                             also write a report there; may be repeated
      --statistics           count the findings of each rule
      --verbose              say what was checked, under which shell and
                             options, and what was skipped
      --fail-on LEVEL        warning (default) or error
      --color, --no-color    the default follows the terminal and NO_COLOR
  -h, --help
  -v, --version

Exit status: 0 nothing reported; 1 findings, or shell that does not parse;
2 bad usage or config, or a file that could not be checked.
`;
