/** One file of each host that is a program or has a syntax of its own. Each has one mistake, at this place. */
export const CODE_FIXTURES = Object.entries({
  Jenkinsfile: "make test 2>&1 | tee ${env.LOG}",
  justfile: "make test {{ args }} \\\n        | tee {{ log }}",
  crontab: "$?",
  "test.service": "make test \\\n; Left out, also here.\n    | tee ${LOG}",
  "build.py": "make test | tee {LOG}",
  "build.rb": "make test | tee #{log}",
  "build.mjs": "make test | tee ${log}",
  vimrc: "shellpipe=2>&1\\|\\ tee",
  "kit.spec": "make test %{?_smp_mflags} | tee test.log",
  "test.wdl": 'make test ~{sep=" " targets} | tee "${HOME}/test.log"',
  "main.nf": 'make test ${target} | tee "\\$HOME/test.log"',
  Snakefile: 'make test {wildcards} "\n        "| tee {output}',
}).map(([name, place]) => ({
  name: `code/${name}`,
  place,
  rule: name === "crontab" ? "stale-status" : "pipe-masks-status",
}));
