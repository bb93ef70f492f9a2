import { commandLine, type Invocation } from "./invocation.js";

const WORDY =
  /^(yes|seq|find|dmesg|journalctl|ps|lsof|lsmod|strings|nm|objdump|readelf|ldconfig|tcpdump|curl|wget|make|zcat|xzcat|bzcat|tree|netstat|locate)( |$)|^git( -C \S+)? (log|rev-list|ls-files|ls-tree|blame)\b|^(tar|bsdtar) -?\w*t|^unzip -\w*[lp]|^dpkg(-query)? (-l|-W|--list|--get-selections)$|^rpm -qa|^(apt|yum|dnf) list\b|^\S+( \S+)? logs( |$)|^tail .*-[fF]|^systemctl list-|^cat .*log/;
/** Arguments that keep the output to a line or a few. */
const LIMITED =
  / (--version|-V|--head|-\w*I\w*|-1|-n ?\d|--max-count\S*|-quit|--points-at|--exact-match|-maxdepth [01]|-p \S+|--pid\S*|--name-only|--tail\S*|--filter\S*|--grep\S*|-o ?jsonpath\S*)( |$)|^curl .*((-\w*[oO]|--output) |localhost|127\.0\.0\.1|\.txt( |$))|^git ls-files [^-]|^find (?!\/ ).*-i?(name|path) |^seq( -?\d{1,3})+$/;

function readsDevice({ word, args }: Invocation): boolean {
  const targets = "redirects" in word.parent ? word.parent.redirects.map(({ target }) => target) : [];
  const isCounted =
    args.some(({ literal }) => /^(-[Nc]\d*|count=\d+)$/.test(literal ?? "")) &&
    /^(od|dd|head)$/.test(word.literal ?? "");
  return !isCounted && [...args, ...targets].some(({ literal }) => /\/dev\/(u?random|zero)$/.test(literal ?? ""));
}

/** Whether the command's output may be more than a pipe holds, or come in several writes. */
export function mayPrintMuch(invocation: Invocation): boolean {
  const line = commandLine(invocation);
  return readsDevice(invocation) || (WORDY.test(line) && !LIMITED.test(line));
}

/** A producer that only its reader's exit may ever stop. */
export function mayNeverEnd(invocation: Invocation): boolean {
  const line = commandLine(invocation);
  const follows = /\b(tail|journalctl|dmesg|logs|get)\b.* (-[a-zA-Z]*[fFwW]|--follow|--watch)/.test(line);
  return follows || /^(yes|tcpdump)\b|^curl .*(-\w*N|--no-buffer)/.test(line) || readsDevice(invocation);
}

/** A filter that prints about as much as it reads. */
export function passesAllLines(invocation: Invocation): boolean {
  return /^(sort|cat|tr|cut|uniq|tee|tac|rev|fold|base64|od|xxd|hexdump)( |$)|^sed (?!-n)/.test(
    commandLine(invocation),
  );
}
