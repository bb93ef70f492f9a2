- &check
  id: exitlint
  name: exitlint
  description: Finds lost exit statuses in shell scripts, CI workflows, Makefiles and Dockerfiles.
  entry: exitlint
  # File names follow, and one may start with a dash.
  args: [--]
  language: node
  types_or: [shell, makefile, dockerfile, yaml, json]
  exclude_types: [csh, tcsh, cbsd]
  # Those types also take in such files as .babelrc and Makefile.PL, and exitlint reads a named file as shell.
  files: |-
    (?x)
      \.(sh|bash|dash|ksh|zsh|bats|mk|make|[Dd]ockerfile|ya?ml|preinst|postinst|prerm|postrm|init|cgi)$
    | (^|/)([^./]+|package\.json|Makefile\.(am|in|inc|common)|(Docker|Container)file\.[^/]+)$
  exclude: (Docker|Container)file\.([^/]*\.)?(dockerignore|md|rst|txt|html|toml|lock|go|[cm]?[jt]s|py|rb|patch|diff|bak)$
  # One process parses a sourced file once.
  require_serial: true
  minimum_pre_commit_version: "2.9.0"

- <<: *check
  id: exitlint-fix
  name: exitlint --fix
  description: Applies exitlint's safe fixes, and reports what is left.
  entry: exitlint --fix
