import type { Entry, Table, Traits } from "../entry.js";
import { benign, CLEANUP, FILTER, LOCAL, PUBLISH, VERDICT } from "../kinds.js";

const REWRITES: Traits = { ...LOCAL, purpose: "other", output: "bounded" };

/** It gives a verdict only when it is asked to. */
function formatter(checks: string): Entry {
  return { ...REWRITES, cases: [{ flag: checks, ...VERDICT }] };
}

/** A check that succeeds whatever it finds. */
function reportsInText(when: string, advice: string): Traits {
  return { hides: { kind: "other", when, advice, unlessRead: true } };
}

export const TESTS: Table = {
  "pytest py.test": {
    ...VERDICT,
    valued: "k m n c p o",
    failureCodes: [2, 4],
    cases: [{ flag: "k m lf last-failed", benign: benign("no test is selected", 5) }],
  },
  [`unittest tox nox nosetests behave bats shunit2 shellspec jest vitest mocha ava karma jasmine tap rspec cucumber phpunit
    behat pest ctest prove ginkgo gotestsum busted molecule kitchen inspec sonobuoy container-structure-test`]: VERDICT,
  "cypress playwright": { ...VERDICT, sub: { install: { purpose: "install" } } },
  [`eslint stylelint tslint jshint markdownlint markdownlint-cli2 shellcheck checkbashisms bashate hadolint yamllint
    actionlint ansible-lint flake8 pycodestyle pyflakes pydocstyle pylint mypy pyright bandit codespell typos misspell
    staticcheck gosimple unused unconvert revive errcheck ineffassign govulncheck gosec rubocop phpcs phpstan psalm cppcheck cpplint
    clang-tidy swiftlint ktlint luacheck tflint tfsec checkov kubeconform kubeval conftest lintian rpmlint commitlint
    lychee vale semgrep gitleaks snyk pip-audit safety osv-scanner promtool editorconfig-checker namcap`]: VERDICT,
  "golangci-lint": { ...VERDICT, sub: { cache: CLEANUP } },
  "pre-commit": { ...VERDICT, sub: { "install install-hooks autoupdate": { purpose: "install" } } },
  ruff: { ...VERDICT, sub: { format: formatter("check diff") } },
  "black isort yapf autopep8 rustfmt stylua": formatter("c check check-only"),
  prettier: formatter("c l check list-different"),
  "clang-format": {
    ...REWRITES,
    wordFlags: true,
    cases: [
      { flag: "n dry-run", ...VERDICT },
      { flag: "n dry-run", without: "Werror", ...reportsInText("a file is not formatted", "Add `--Werror`.") },
    ],
  },
  shfmt: { ...formatter("d diff"), valued: "i" },
  "gofmt goimports gofumpt": {
    ...FILTER,
    role: "work",
    wordFlags: true,
    failureCodes: [2],
    cases: [
      { flag: "l d", purpose: "verdict", output: "bounded" },
      { flag: "d", sure: false },
      {
        flag: "l",
        without: "w d",
        ...reportsInText("a file is not formatted", 'Test its output: `test -z "$(gofmt -l .)"`.'),
      },
      { flag: "w", ...REWRITES },
    ],
  },
  golint: {
    ...VERDICT,
    wordFlags: true,
    cases: [
      {
        without: "set_exit_status",
        ...reportsInText("it finds problems", "Add `-set_exit_status`."),
      },
    ],
  },
  "trivy grype": VERDICT,
  valgrind: { flagsFirst: true, purpose: "verdict", output: "unbounded" },
  coverage: { sub: { "run report": { ...VERDICT, flagsFirst: true }, "xml html combine json": LOCAL } },
  istanbul: { sub: { "cover test check-coverage": VERDICT } },
  "nyc c8": { runs: { as: "tool" } },
  "lcov genhtml gcov gcovr": { purpose: "build", sure: true, output: "unbounded" },
  "codecov coveralls goveralls": PUBLISH,
  // The assertions of bats-assert, bats-file and shUnit2, whose libraries are seldom in the repository.
  [`assert_success assert_failure assert_output refute_output assert_line refute_line assert_equal assert_not_equal
    assert_regex assert_file_exist assert_file_exists assert_file_not_exist assert_file_not_exists assert_dir_exists
    assert_link_exist assert_link_not_exist assertEquals assertNotEquals assertTrue assertFalse assertNull assertNotNull`]:
    { ...VERDICT, role: "question", output: "bounded" },
};
