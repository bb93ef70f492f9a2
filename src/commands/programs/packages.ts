import type { Case, Entry, Table, Traits } from "../entry.js";
import {
  benign,
  BUILD,
  CHORE,
  CLEANUP,
  FETCH,
  INSTALL,
  LOCAL,
  LOOKUP,
  PUBLISH,
  QUERY,
  question,
  rarely,
  VERDICT,
  routine,
} from "../kinds.js";

const NOT_INSTALLED: Traits = question("the package is not installed");
const LISTING: Traits = { ...LOOKUP, output: "unbounded" };
const ALL_PACKAGES: Case = { if: ({ operands }) => operands.length === 0, ...LISTING, role: "work", benign: undefined };

const SYSTEM_COMMANDS: Table = {
  "install in reinstall add update up upgrade dist-upgrade full-upgrade build-dep builddep groupinstall localinstall makecache refresh ref":
    INSTALL,
  "purge remove rm erase autoremove del delete clean autoclean": CLEANUP,
  "download source fetch": FETCH,
  "list search show info policy provides repolist repoquery": LISTING,
};

const TOOL: Entry = { runs: { as: "tool" } };
const PATH: Traits = { ...CHORE, output: "line" };
const SCRIPT: Entry = { purposeFrom: "targets", sure: true, output: "unbounded" };

const NODE_COMMANDS: Table = {
  "install i ci add update upgrade up rebuild link dedupe": INSTALL,
  "test t": VERDICT,
  audit: { ...VERDICT, sub: { fix: { purpose: "other", sure: false } } },
  "run run-script workspace workspaces": SCRIPT,
  "exec x dlx": { ...TOOL, valued: "p c package" },
  "build pack": BUILD,
  "publish dist-tag deprecate": PUBLISH,
  "view info show whoami search": QUERY,
  "ls list why": { ...LOOKUP, benign: benign("a package is missing or extraneous") },
  outdated: { ...QUERY, benign: routine("a package is outdated") },
  "uninstall remove rm prune": CLEANUP,
  "bin root prefix": PATH,
  "config pkg": { ...LOCAL, sub: { get: PATH } },
  "cache store global": { sub: { "dir path bin": PATH, "clean prune": CLEANUP, add: INSTALL } },
  version: LOCAL,
};

const PIP: Entry = {
  valued: "r c e i t f d w requirement constraint index-url extra-index-url target python",
  sub: {
    "install sync": { ...INSTALL, reads: ["-r", "--requirement"] },
    download: FETCH,
    "wheel compile": BUILD,
    uninstall: CLEANUP,
    "list freeze config cache": LOOKUP,
    show: NOT_INSTALLED,
    check: VERDICT,
  },
};

const PROJECT_COMMANDS: Table = {
  "install sync add update lock create require dump-autoload": INSTALL,
  "build export": BUILD,
  "publish upload push": PUBLISH,
  "check validate audit test": VERDICT,
  "list show info search outdated": LOOKUP,
  "remove uninstall clean cleanup": CLEANUP,
  config: { fails: "seldom" },
};

export const PACKAGES: Table = {
  "apt apt-get aptitude apk zypper microdnf tdnf pkg pkg_add opkg port snap flatpak choco winget scoop": {
    valued: "o t c X repository virtual",
    failureCodes: [100],
    sub: SYSTEM_COMMANDS,
  },
  "yum dnf": {
    valued: "c x enablerepo disablerepo",
    sub: {
      ...SYSTEM_COMMANDS,
      "check-update check-upgrade": { ...QUERY, benign: routine("updates are available", 100) },
    },
  },
  "apt-cache apt-mark apt-config dpkg-architecture dpkg-parsechangelog dpkg-buildflags rpmspec repoquery vercmp pacman-conf":
    LOOKUP,
  "apt-key": {
    valued: "keyring",
    sub: { add: { sure: true, reads: ["all"], rejects: "both" }, adv: FETCH, "list finger": LOOKUP },
  },
  "add-apt-repository apt-add-repository yum-config-manager yum-builddep mk-build-deps debootstrap emerge xbps-install":
    INSTALL,
  dpkg: {
    cases: [
      { flag: "i install", ...INSTALL, reads: ["all"], rejects: "both", needsOperands: true },
      { flag: "c x I contents extract info", ...LOCAL, reads: ["first"], rejects: "both" },
      { flag: "r P remove purge", ...CLEANUP },
      { flag: "s l L S status list listfiles search", ...NOT_INSTALLED },
      { flag: "l list get-selections", ...ALL_PACKAGES },
      { flag: "compare-versions", ...question("the comparison is false") },
      {
        flag: "print-architecture print-foreign-architectures add-architecture",
        ...LOOKUP,
        sure: true,
        output: "line",
      },
    ],
  },
  "dpkg-query rpm-query": { ...NOT_INSTALLED, valued: "f showformat", cases: [ALL_PACKAGES] },
  "dpkg-deb dpkg-buildpackage dpkg-source debuild rpmbuild makepkg abuild fpm nfpm snapcraft createrepo": BUILD,
  rpm: {
    valued: "E qf queryformat eval",
    cases: [
      { flag: "i U install upgrade", ...INSTALL, rejects: "both", benign: rarely("the package is installed already") },
      { flag: "e erase", ...CLEANUP },
      { flag: "K checksig", ...VERDICT },
      { flag: "E eval", ...LOOKUP, output: "line" },
      { flag: "q query", ...NOT_INSTALLED },
      { flag: "p package", if: (call) => call.has("q query"), ...LOOKUP, role: "work", benign: undefined },
      { flag: "q query", if: (call) => call.has("a all"), ...LISTING, benign: undefined },
    ],
  },
  "pacman yay paru": {
    cases: [
      { flag: "S U", without: "s i", ...INSTALL },
      { flag: "R", ...CLEANUP },
      { flag: "Q", ...question("no package matches") },
    ],
  },
  brew: {
    sub: {
      "install reinstall upgrade update tap bundle link": INSTALL,
      "uninstall remove cleanup untap unlink": CLEANUP,
      "list ls": { ...LOOKUP, cases: [{ operand: /./, ...NOT_INSTALLED }] },
      "info config shellenv": LOOKUP,
      "audit test style": VERDICT,
      doctor: { purpose: "diagnostic", benign: benign("it has a warning") },
    },
    cases: [{ flag: "prefix repo repository cache cellar", ...PATH }],
  },
  "npm pnpm yarn bun lerna": {
    valued: "C w F prefix cwd dir filter workspace registry tag",
    sub: NODE_COMMANDS,
    // Any other word names a script or a program.
    cases: [
      { operand: /./, ...SCRIPT, sure: false },
      { if: ({ operands }) => operands.length === 0, purpose: "install" },
    ],
  },
  "npx pnpx bunx uvx": { ...TOOL, valued: "p c package from with python" },
  "corepack nvm fnm rustup pyenv rbenv rvm asdf mise sdkmanager ghcup opam": {
    sub: {
      "install add update default use enable prepare toolchain component target": INSTALL,
      "list ls show which current versions init env": LOOKUP,
      exec: TOOL,
    },
  },
  pip: PIP,
  uv: {
    sub: {
      ...PROJECT_COMMANDS,
      pip: PIP,
      "venv python tool": INSTALL,
      run: { ...TOOL, valued: "p python with extra group project directory package env-file" },
    },
  },
  "poetry pipenv pdm hatch pipx rye pixi": {
    sub: { ...PROJECT_COMMANDS, run: { ...TOOL, valued: "e spec environment" } },
  },
  "conda mamba micromamba": {
    valued: "n p c f name prefix",
    sub: { ...PROJECT_COMMANDS, env: { sub: PROJECT_COMMANDS }, run: TOOL },
  },
  "bundle bundler": { sub: { ...PROJECT_COMMANDS, exec: TOOL, check: question("a gem is missing") } },
  "gem composer twine pod conan vcpkg luarocks nuget pecl pear carthage": { sub: PROJECT_COMMANDS },
  "cpan cpanm virtualenv easy_install docker-php-ext-install docker-php-ext-configure docker-php-ext-enable": INSTALL,
  module: { sub: { "load add swap": INSTALL, "list avail show": LOOKUP } },
  "nix-build nix-env nix-shell nix-store": { output: "unbounded" },
  nix: { sub: { build: BUILD, eval: QUERY, flake: { sub: { check: VERDICT } } } },
  "pkg-config pkgconf": {
    ...LOOKUP,
    output: "line",
    cases: [{ flag: "exists atleast-version exact-version max-version", ...NOT_INSTALLED }],
  },
};
