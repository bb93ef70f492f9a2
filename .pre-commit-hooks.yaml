- &check
  id: exitlint
  name: exitlint
  description: Finds lost exit statuses in shell scripts, CI workflows, Makefiles and Dockerfiles.
  # pre-commit's file types miss some scripts and host files, so exitlint picks them itself.
  entry: exitlint --ignore-unknown
  # File names follow, and one may start with a dash.
  args: [--]
  language: node
  # One process parses a sourced file once.
  require_serial: true

- <<: *check
  id: exitlint-fix
  name: exitlint --fix
  description: Applies exitlint's safe fixes, and reports what is left.
  entry: exitlint --ignore-unknown --fix

- &change
  id: exitlint-staged
  name: exitlint --staged
  description: Reports only the findings that this commit introduces, also in files that it does not touch.
  entry: exitlint --staged
  language: node
  # exitlint asks git, which also knows of deleted files.
  pass_filenames: false
  always_run: true

- <<: *change
  id: exitlint-since
  name: exitlint --since
  description: Reports only the findings that this branch introduces. The first argument names the branch it started from.
  entry: exitlint --since
  args: [origin/HEAD]
