import { Cause } from "../flow/facts.js";
import type { ConfigurableRole } from "../flow/setup.js";

export type Role =
  | ConfigurableRole
  /** Work that seldom fails. */
  | "preparation"
  /** Housekeeping and small look-ups, whose failure people seldom care about. */
  | "chore"
  | "cleanup"
  /** Always fails. */
  | "failing"
  | "opaque";

/** How each role may fail; 0 is "not in practice". */
export const CAUSE_OF_ROLE: Readonly<Record<Role, number>> = {
  work: Cause.work,
  destructive: Cause.work,
  wrapper: Cause.work,
  preparation: Cause.preparation,
  question: Cause.answer,
  filter: Cause.chore,
  "early-reader": Cause.chore,
  chore: Cause.chore,
  cleanup: Cause.chore,
  failing: Cause.deliberate,
  fatal: Cause.deliberate,
  opaque: Cause.opaque,
  harmless: 0,
  message: 0,
};

const COMMANDS_BY_ROLE: Partial<Record<Role, string>> = {
  message: "echo printf print logger",
  harmless: `: true set shopt setopt unsetopt emulate unset trap alias dirname basename pwd uname whoami arch
    nproc sleep sync clear`,
  question: `test [ grep egrep fgrep zgrep rg ag cmp diff which whence type hash pgrep pidof getent id read getopts
    expr let mountpoint tty ping ping6 nc dpkg-query rpm-query selinuxenabled ischroot caller compgen lsof fuser
    dialog whiptail zenity confirm`,
  filter: `tee cat sed gsed awk gawk mawk nawk cut tr sort uniq wc tail tac rev paste column fold fmt nl pr join comm
    jq yq base64 od xxd tsort hexdump iconv envsubst expand unexpand ts pv less more sponge strings shuf bc dos2unix
    gzip pigz gunzip zcat bzip2 bunzip2 bzcat xz unxz xzcat zstd lz4 md5sum md5 sha1sum sha256sum sha512sum shasum
    cksum xcpretty xcbeautify indent`,
  "early-reader": "head",
  chore: `date hostname seq yes tput stty mktemp readlink realpath ls find stat file ps df du free uptime lsblk lscpu
    lspci lsusb lsmod lsb_release sw_vers getconf locale printenv env netstat ss ifconfig dmesg journalctl tree
    whereis cygpath wslpath groups logname who ldd cd pushd shift ulimit mapfile readarray disown jobs complete
    bind history unalias enable zmodload autoload zstyle zle bindkey compdef getopt man umask`,
  cleanup: "rm rmdir unlink shred kill pkill killall umount popd deactivate",
  preparation: "mkdir touch chmod chown chgrp ln mkfifo mv truncate",
  // Any unknown command is work too. These are sure to be, which counts where the evidence is thin.
  work: `make gmake cmake ninja meson bazel gcc g++ clang cc go cargo rustc javac mvn gradle dotnet npm npx yarn pnpm
    node python python2 python3 pip pip3 poetry uv pytest tox ruby gem bundle perl php composer git gh svn hg curl wget
    ssh scp sftp rsync tar unzip zip cp install dd mount docker podman buildah kubectl helm kind terraform ansible
    ansible-playbook aws az gcloud gsutil vault gpg openssl apt apt-get apk yum dnf zypper pacman brew dpkg rpm
    systemctl psql pg_dump pg_restore mysql mysqldump sqlite3 patch`,
  failing: "false",
};

export const ROLES: ReadonlyMap<string, Role> = new Map(
  Object.entries(COMMANDS_BY_ROLE).flatMap(([role, names]) =>
    names.split(/\s+/).map((name): [string, Role] => [name, role as Role]),
  ),
);

const REMOTE_QUESTION = / (test -[a-z]|\[ |grep -\w*q|command -v|which )/;

/** Arguments that change a command's role. Each pattern sees the arguments joined by spaces. */
export const ROLES_BY_ARGUMENTS: ReadonlyMap<string, readonly [RegExp, Role][]> = new Map<string, [RegExp, Role][]>([
  [
    "git",
    [
      [/\bdiff\S*( .*)? --(quiet|exit-code)|--is-\w+|--error-unmatch|--verify\b/, "question"],
      [/^(-C \S+ )?(grep|show-ref|check-ignore|cat-file -e|config( --\w+)* (--get\S* )?\S+$)/, "question"],
    ],
  ],
  ["systemctl", [[/\b(is-\w+|status)\b/, "question"]]],
  ["service", [[/\bstatus$/, "question"]]],
  ["dpkg", [[/^(-[slLS]\b|--(compare-versions|status|list))/, "question"]]],
  ["rpm", [[/^(-q|--query)/, "question"]]],
  ["pacman", [[/^-Q/, "question"]]],
  ["pkg-config", [[/--(exists|atleast)/, "question"]]],
  ["kill", [[/^-(s )?0\b/, "question"]]],
  ["jq", [[/(^| )(-\w*e\w*|--exit-status)( |$)/, "question"]]],
  [
    "sed",
    [
      [/(^| )(-\w*i|--in-place)/, "preparation"],
      [/[qQ] ?[1-9]/, "question"],
    ],
  ],
  ["find", [[/ -(exec|execdir|delete)\b/, "cleanup"]]],
  ["ssh", [[REMOTE_QUESTION, "question"]]],
  ...["kubectl", "helm", "az", "gcloud"].map((name): [string, [RegExp, Role][]] => [
    name,
    [
      [REMOTE_QUESTION, "question"],
      [/^([\w-]+ ){0,3}(delete|uninstall)\b/, "cleanup"],
    ],
  ]),
  ...["apt", "apt-get", "apk", "yum", "dnf"].map((name): [string, [RegExp, Role][]] => [
    name,
    [[/^(-\S+ )*(purge|remove|autoremove|del|clean)\b/, "cleanup"]],
  ]),
  ["openssl", [[/^(rand|version)\b/, "chore"]]],
  [
    "docker",
    [
      [
        /^(container |image |network |volume |system |builder |buildx |compose( -\S+ \S+)* )?(rm|rmi|kill|stop|down|logout|prune)\b/,
        "cleanup",
      ],
      [REMOTE_QUESTION, "question"],
    ],
  ],
  ["date", [[/^(-u )?(\+.*)?$/, "harmless"]]],
  ["id", [[/^-\w+$/, "harmless"]]],
  ["cd", [[/^(-|(\.\.\/?)+)$/, "cleanup"]]],
  ["shopt", [[/^-\w*q/, "question"]]],
  ["go", [[/^env\b/, "chore"]]],
  ["brew", [[/^--(prefix|repo\w*|cache|cellar)\b/, "chore"]]],
  ["install", [[/^(-m ?\d+ )?-d /, "preparation"]]],
  ...["npm", "yarn", "pnpm"].map((name): [string, [RegExp, Role][]] => [
    name,
    [[/^(global )?(bin|root|prefix|config get|cache dir|store path)\b/, "chore"]],
  ]),
  ["docker-compose", [[/^(-\S+ \S+ )*(rm|kill|stop|down)\b/, "cleanup"]]],
  ["gum", [[/^(confirm|choose|input|filter)\b/, "question"]]],
  ...["md5sum", "sha1sum", "sha256sum", "sha512sum", "shasum"].map((name): [string, [RegExp, Role][]] => [
    name,
    [[/(^| )(-\w*c|--check)/, "work"]],
  ]),
]);

/** Names that say what a helper does, for when its definition is out of sight. The first match wins. */
export const ROLES_BY_NAME: readonly [RegExp, Role][] = [
  [/(^|[_:.-])(die|fatal|abort|bail|panic)$/i, "fatal"],
  [/(^|[_:.-])e?(err|error|fail|failure|failed|exit|usage|skip|end)([_:.-]|$)/i, "opaque"],
  [/(^|[_:.-])(is|has|have|can|should|contains|exists|startswith|endswith|assert|refute)([_:.-]|$)/i, "question"],
  [/^_*(get|fetch|load|read|parse|collect|check|update|find|upload|download)_/i, "work"],
  [/(^|[_:.-])e?(log|info|debug|warn|warning|notice|msg|say|echo|print|verbose)\d?$/i, "message"],
  [
    /(^|[_:.-])(log|msg|echo|print)_(info|debug|warn|notice|msg|message|success|verbose|status|step|header|ok)\w*$/i,
    "message",
  ],
  [/(^|[_:.-])(log|debug|msg|message|echo|print)([_:.-]|$)/i, "opaque"],
];

export interface WrapperSyntax {
  /** Flags that take the next word as their value. */
  valued?: RegExp;
  /** Operands before the wrapped command. */
  operands?: number;
}

export const WRAPPERS: ReadonlyMap<string, WrapperSyntax> = new Map<string, WrapperSyntax>([
  ["sudo", { valued: /^-\w*[ugphCDRTU]$|^--(user|group|chdir)$/ }],
  ["doas", { valued: /^-[uC]$/ }],
  ["env", { valued: /^-[uC]$|^--(unset|chdir)$/ }],
  ["timeout", { valued: /^-[ks]$|^--(kill-after|signal)$/, operands: 1 }],
  ["time", { valued: /^-[fo]$/ }],
  ["nice", { valued: /^-n$/ }],
  ["ionice", { valued: /^-[cn]$/ }],
  ["stdbuf", { valued: /^-[ioe]$/ }],
  ["exec", { valued: /^-a$/ }],
  ["xvfb-run", { valued: /^-[nsef]$/ }],
  ["chroot", { operands: 1 }],
  ["gosu", { operands: 1 }],
  ["su-exec", { operands: 1 }],
  ...["command", "builtin", "nohup", "chronic", "unbuffer", "busybox", "noglob", "fakeroot", "eatmydata"].map(
    (name): [string, WrapperSyntax] => [name, {}],
  ),
]);

/** Work that only reports on something. It sees the command and its arguments joined by spaces. */
export const LOOKUP =
  /( (--version|-version|-V|--help|version|help)$)|^git( -C \S+)? (log|show|status|diff\S*|branch|tag|ls-\w+|rev-\w+|remote|config|describe|for-each-ref|shortlog|symbolic-ref|name-rev|blame)\b|^\S+( -\S+( [\w.§/-]+)?){0,4}( [\w§-]+)? (ps|ls|list|images|history|inspect|(\w+-)?info|events|get|describe|logs|show\w*|status|env|search|view|freeze|top)( |$)|^gpg .*--(export|list)|^(ip|mount|sysctl|dig|nslookup|host|nm|objdump|readelf|otool|apt-cache|ldconfig|crontab|blkid)\b/;

/** Work that only fetches or sets up what other work needs. It sees what `LOOKUP` sees. */
export const PREPARES =
  /^(curl|wget|tar|unzip|cp)\b|^(apk|apt|apt-get|yum|dnf|zypper|brew|pip3?|gem|pecl)( -\S+)* (add|install|update|channel-update)\b|^git( -C \S+)? (clone|fetch|checkout)\b|^\S+ (repo (add|update)|cache|login|pull|tag)\b|^install .*(-d|--directory) /;

/** Work on local files that seldom fails by itself. It sees what `LOOKUP` sees. */
export const SELDOM_FAILS =
  /^(unzip|cp|install|tar -?[a-z]*[xt])|^git( -C \S+)? (checkout|switch|clean|init|add|reset|config|stash|remote|worktree|mv|rm|log|tag|branch|rev-list|rev-parse ((--short\S* )?HEAD|--show-toplevel))\b|^docker (inspect|images|ps|tag)\b|^(dpkg -c|tar( --\w+)? -?t)|^go mod edit |^systemctl daemon-reload|^dd .*if=\/dev\/(u?random|zero)|^ip6?tables-save|^make( \S+)* -V |^dpkg --print-|^(node|python\d?|perl|ruby|php) -[a-z]*[cper] /;
