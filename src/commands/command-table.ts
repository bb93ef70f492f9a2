import type { Role } from "./roles.js";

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

/** Work that only reports on something. It sees the command and its arguments joined by spaces. */
export const LOOKUP =
  /( (--version|-version|-V|--help|version|help)$)|^git( -C \S+)? (log|show|status|diff\S*|branch|tag|ls-\w+|rev-\w+|remote|config|describe|for-each-ref|shortlog|symbolic-ref|name-rev|blame)\b|^\S+( -\S+( [\w.§/-]+)?){0,4}( [\w§-]+)? (ps|ls|list|images|history|inspect|(\w+-)?info|events|get|describe|logs|show\w*|status|env|search|view|freeze|top)( |$)|^gpg .*--(export|list)|^(ip|mount|sysctl|dig|nslookup|host|nm|objdump|readelf|otool|apt-cache|ldconfig|crontab|blkid)\b/;

/** Work that only fetches or sets up what other work needs. It sees what `LOOKUP` sees. */
export const PREPARES =
  /^(curl|wget|tar|unzip|cp)\b|^(apk|apt|apt-get|yum|dnf|zypper|brew|pip3?|gem|pecl)( -\S+)* (add|install|update|channel-update)\b|^git( -C \S+)? (clone|fetch|checkout)\b|^\S+ (repo (add|update)|cache|login|pull|tag)\b|^install .*(-d|--directory) /;

/** Work on local files that seldom fails by itself. It sees what `LOOKUP` sees. */
export const SELDOM_FAILS =
  /^(unzip|cp|install|tar -?[a-z]*[xt])|^git( -C \S+)? (checkout|switch|clean|init|add|reset|config|stash|remote|worktree|mv|rm|log|tag|branch|rev-list|rev-parse ((--short\S* )?HEAD|--show-toplevel))\b|^docker (inspect|images|ps|tag)\b|^(dpkg -c|tar( --\w+)? -?t)|^go mod edit |^systemctl daemon-reload|^dd .*if=\/dev\/(u?random|zero)|^ip6?tables-save|^make( \S+)* -V |^dpkg --print-|^(node|python\d?|perl|ruby|php) -[a-z]*[cper] /;
