import type { Call } from "../arguments.js";
import type { Table } from "../entry.js";
import { answersInText, benign, FETCH, PUBLISH, QUERY, question, rarely, SERVER, VERDICT } from "../kinds.js";
import { sketch } from "../words.js";

function printsStatusCode(call: Call): boolean {
  return call.hasValue("w write-out", /%\{(http|response)_code\}/);
}

/** The status line is there for whoever reads the headers. */
function showsHeaders(call: Call): boolean {
  const { parent } = call.program;
  const discards =
    "redirects" in parent &&
    parent.redirects.some(({ descriptor = "1", target }) => descriptor === "1" && target.literal === "/dev/null");
  return call.has("I head") && !discards && !call.hasValue("o output", /^\/dev\/null$/);
}

function usesOtherProtocol(call: Call): boolean {
  return call.hasOperand(/^(s?ftps?|scp|file|smtps?|telnet):/) || call.hasValue("key", /\.ssh\//);
}

function sendsToRemote({ operands }: Call): boolean {
  const last = operands.at(-1);
  return last !== undefined && /^[^/]*:/.test(sketch(last));
}

const SSH_FLAGS = "b c D E e F I i J L l m O o p Q R S W w";

export const NETWORK: Table = {
  curl: {
    ...FETCH,
    valued: `o H d X u A w T F b c e K m x D C E r y Y z U output header data data-raw data-binary data-urlencode request
      user user-agent write-out upload-file form cookie cookie-jar referer config max-time proxy dump-header retry
      retry-delay retry-max-time connect-timeout cacert cert key proto url json output-dir resolve unix-socket
      continue-at max-redirs limit-rate netrc-file`,
    failureCodes: [6, 7, 22, 28, 35, 52, 56],
    needsOperands: true,
    reads: ["-T", "--upload-file"],
    writes: ["-o", "--output"],
    output: "unbounded",
    cases: [
      {
        without: "f fail fail-with-body K config D dump-header i include",
        if: (call) => !printsStatusCode(call) && !showsHeaders(call) && !usesOtherProtocol(call),
        hides: {
          kind: "http-error",
          when: "the server answers with an HTTP error",
          advice: "Add `-f` (`--fail`).",
          flag: "--fail",
          letter: "f",
        },
      },
      {
        flag: "d data data-raw data-binary data-urlencode json",
        without: "G get",
        purpose: "other",
        output: "bounded",
      },
      { if: (call) => call.has("T upload-file F form") || call.hasValue("X request", /^(PUT|PATCH)$/), ...PUBLISH },
      { if: (call) => call.hasValue("d data data-binary json", /^@-$/), stdin: true },
      { operand: /localhost|127\.0\.0\.1|\.txt$/, output: "bounded" },
      { flag: "I head", ...QUERY, output: "bounded" },
      { flag: "N no-buffer", output: "endless" },
      { if: (call) => call.has("O remote-name") || call.hasValue("o output", /^(?!-$|\/dev\/stdout)/), output: "none" },
      {
        if: (call) => call.hasValue("o output", /^\/dev\/null$/) && !call.has("T upload-file F form d data"),
        ...QUERY,
      },
      { if: (call) => call.hasValue("w write-out", /^%\{(http|response)_code\}(\\n)?$/), printsOnFailure: "000" },
      { flag: "w write-out", if: (call) => call.has("o output"), output: "line" },
    ],
  },
  wget: {
    ...FETCH,
    valued:
      "O o P t T U i a e w output-document directory-prefix tries timeout header user password user-agent post-data",
    failureCodes: [4, 8],
    needsOperands: true,
    writes: ["-O", "--output-document"],
    output: "none",
    cases: [
      { if: (call) => call.hasValue("O output-document", /^(-|\/dev\/stdout)$/), output: "unbounded" },
      { flag: "spider", ...QUERY },
    ],
  },
  "aria2c axel gdown": FETCH,
  ssh: {
    valued: SSH_FLAGS,
    runs: { as: "shell", after: 1 },
    failureCodes: [255],
    needsOperands: true,
    stdin: true,
    cases: [
      { without: "n N f O G W", if: ({ operands }) => operands.length === 1, runsInputAsShell: true },
      { flag: "n", stdin: false },
      { flag: "N", without: "f", ...SERVER },
    ],
  },
  sshpass: { valued: "p f d P", runs: { as: "tool" } },
  scp: {
    ...FETCH,
    valued: "c F i J l o P S",
    needsOperands: true,
    writes: ["last"],
    output: "none",
    failureCodes: [255],
    cases: [{ if: sendsToRemote, ...PUBLISH, reads: ["but-last"], writes: undefined }],
  },
  sftp: { valued: "b B c F i J l o P R S", failureCodes: [255] },
  rsync: {
    valued: "e f rsh exclude include exclude-from include-from files-from filter chmod chown rsync-path link-dest",
    benign: rarely("a file vanishes while it is copied", 24),
    failureCodes: [12, 23, 255],
    needsOperands: true,
    reads: ["but-last"],
    writes: ["last"],
    copies: true,
    cases: [
      { if: (call) => !call.hasOperand(/^[^/]*:|^§$/), fails: "seldom" },
      { operand: /^[^/]*:/, purpose: "fetch", reads: undefined },
      { if: sendsToRemote, purpose: "publish", reads: ["but-last"], writes: undefined },
      { flag: "delete delete-after delete-before delete-during delete-excluded", destroys: ["last"] },
    ],
  },
  "ping ping6": {
    ...question("the host does not answer"),
    valued: "c i w W s t I",
    failureCodes: [2],
    output: "endless",
    cases: [{ flag: "c w o n", output: "bounded" }],
  },
  "nc ncat netcat": {
    ...question("nothing listens there"),
    valued: "w p s q i",
    stdin: true,
    cases: [
      { flag: "l", ...SERVER },
      { flag: "z", stdin: false, output: "none" },
    ],
  },
  dig: {
    ...QUERY,
    failureCodes: [9],
    ...answersInText("the name does not exist", "Test whether `dig +short` prints anything."),
  },
  "nslookup host": { ...QUERY, benign: benign("the name does not exist") },
  "ssh-keyscan": { ...QUERY, valued: "t p T f" },
  "ssh-keygen": {
    fails: "seldom",
    valued: "t b f N C F R",
    cases: [{ flag: "F", ...question("the host is not listed") }],
  },
  "ssh-add ssh-agent": { fails: "seldom" },
  "nginx httpd apache2 apachectl sshd": {
    cases: [
      { flag: "t", ...VERDICT, output: "none" },
      { flag: "g D", ...SERVER },
    ],
  },
  [`socat haproxy caddy envoy dnsmasq gunicorn uvicorn http.server http-server php-fpm supervisord
    dockerd containerd Xvfb x11vnc chromedriver geckodriver ngrok cloudflared`]: SERVER,
  "nsupdate ssh-copy-id telnet ftp lftp mail sendmail": {},
  "tcpdump tshark": {
    purpose: "diagnostic",
    valued: "i c w r",
    output: "endless",
    cases: [{ flag: "c r", output: "unbounded" }],
  },
};
