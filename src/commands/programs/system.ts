import type { Table, Traits } from "../entry.js";
import {
  benign,
  CHORE,
  CLEANUP,
  creation,
  DIAGNOSTIC,
  FETCH,
  FILTER,
  LOCAL,
  LOOKUP,
  question,
  removal,
  REPORT,
  routine,
  VERDICT,
} from "../kinds.js";

const NO_PROCESS = "no process matches";
const LONG_LIST: Traits = { ...CHORE, output: "unbounded" };
const NOT_RUNNING: Traits = question("the service is not running", 3);
const SETTING: Traits = { fails: "seldom" };

export const SYSTEM: Table = {
  pgrep: {
    ...question(NO_PROCESS),
    valued: "u U g G P s t d F",
    cases: [{ flag: "c count", counts: true, output: "line" }],
  },
  pidof: { ...question(NO_PROCESS), output: "line" },
  "pkill killall": {
    ...removal(NO_PROCESS),
    wordFlags: true,
    output: "none",
    cases: [{ flag: "0", ...question(NO_PROCESS) }],
  },
  ps: {
    ...LONG_LIST,
    valued: "o p C u U G t pid ppid",
    listsFleeting: true,
    cases: [{ flag: "p C pid ppid", benign: benign(NO_PROCESS), output: "bounded" }],
  },
  lsof: { ...question("nothing has it open"), output: "unbounded", cases: [{ flag: "t i p", output: "bounded" }] },
  fuser: question("nothing has it open"),
  getent: { ...question("there is no such entry", 2) },
  mountpoint: question("nothing is mounted there", 1, 32),
  findmnt: {
    ...question("nothing is mounted there", 1, 32),
    cases: [{ flag: "T target", ...CHORE, benign: undefined }],
  },
  "selinuxenabled ischroot systemd-detect-virt": question('the answer is "no"'),
  "lsmod netstat locate": LONG_LIST,
  "lsblk lscpu lspci lsusb ss ifconfig sw_vers lsb_release getenforce lvs vgs pvs": CHORE,
  ldd: { ...CHORE, slowBanner: true },
  "free uptime vmstat iostat top w last": REPORT,
  "dmesg journalctl": {
    ...REPORT,
    valued: "u n p t o unit lines since",
    output: "unbounded",
    cases: [
      { flag: "n lines", output: "bounded" },
      { flag: "f w W follow follow-new", output: "endless" },
    ],
  },
  "nvidia-smi dmidecode ethtool smartctl gdb strace perf": DIAGNOSTIC,
  systemctl: {
    valued: "p t H M property type state",
    sub: {
      "is-active": {
        ...question("the unit is not active", 3, 4),
        output: "line",
        printsOnFailure: "inactive",
        cases: [{ flag: "q quiet", printsOnFailure: undefined, output: "none" }],
      },
      "is-enabled": {
        ...question("the unit is not enabled", 1, 4),
        output: "line",
        printsOnFailure: "disabled",
        cases: [{ flag: "q quiet", printsOnFailure: undefined, output: "none" }],
      },
      "is-*": question('the answer is "no"'),
      status: { ...NOT_RUNNING, purpose: "diagnostic" },
      "start restart reload try-restart reload-or-restart": { sure: true, failureCodes: [5] },
      "enable daemon-reload mask unmask set-default": LOCAL,
      "stop disable kill reset-failed": { purpose: "cleanup", benign: benign("there is no such unit", 1, 5) },
      "show cat get-default": LOOKUP,
      "list-*": { ...LOOKUP, output: "unbounded" },
    },
  },
  "service rc-service invoke-rc.d supervisorctl": { verbs: { status: NOT_RUNNING, stop: { purpose: "cleanup" } } },
  launchctl: { sub: { "list print": LOOKUP, "unload bootout remove": CLEANUP } },
  "useradd groupadd": {
    ...LOCAL,
    valued: "u g G d s c k K",
    cases: [{ without: "f force", ...creation("the name", 9) }],
  },
  "adduser addgroup usermod groupmod gpasswd passwd update-alternatives alternatives update-rc.d rc-update chkconfig":
    SETTING,
  "userdel groupdel deluser delgroup": removal("there is no such name", 6),
  chpasswd: { ...LOCAL, stdin: true },
  "update-ca-certificates update-ca-trust locale-gen localedef update-locale dpkg-reconfigure debconf-set-selections depmod setcap setfacl chattr restorecon chcon xattr fc-cache mandb gsettings udevadm timedatectl hostnamectl":
    SETTING,
  ldconfig: { ...LOCAL, cases: [{ flag: "p", ...LOOKUP, output: "unbounded" }] },
  crontab: {
    ...LOCAL,
    valued: "u",
    reads: ["first"],
    cases: [
      { flag: "l", ...LOOKUP, benign: routine("the user has no crontab") },
      { flag: "r", ...CLEANUP, benign: benign("the user has no crontab") },
    ],
  },
  sysctl: {
    ...LOOKUP,
    cases: [
      { if: (call) => call.has("w p system") || call.hasOperand(/=/), purpose: "other" },
      { flag: "a", output: "unbounded" },
    ],
  },
  "modprobe insmod": { cases: [{ flag: "r", ...CLEANUP }] },
  "rmmod swapoff": CLEANUP,
  modinfo: question("there is no such module"),
  mount: {
    valued: "t o",
    failureCodes: [32],
    sure: true,
    cases: [{ if: (call) => call.operands.length === 0 && !call.has("a"), ...LOOKUP }],
  },
  "umount fusermount": removal("nothing is mounted there", 1, 32),
  "e2fsck fsck fsck.ext4 fsck.vfat": { failureCodes: [4, 8], benign: benign("it has corrected errors", 1, 2) },
  "mkfs mke2fs mkfs.ext2 mkfs.ext3 mkfs.ext4 mkfs.xfs mkfs.btrfs mkfs.vfat mkfs.fat mkswap wipefs": {
    sure: true,
    needsOperands: true,
    destroys: ["last"],
  },
  "parted sfdisk sgdisk fdisk losetup kpartx partprobe resize2fs tune2fs cryptsetup swapon fallocate qemu-img dmsetup blockdev btrfs e2label efibootmgr":
    {
      needsOperands: true,
    },
  blkid: { ...LOOKUP, valued: "s o t", benign: benign("the device has no such tag", 2) },
  ip: {
    wordFlags: true,
    valued: "n",
    ...LOOKUP,
    verbs: {
      "add set replace change": { purpose: "other" },
      "del delete flush": CLEANUP,
      exec: { purpose: "other", fails: "often", runs: { as: "tool", after: 1 } },
    },
  },
  "iptables ip6tables": {
    ...SETTING,
    cases: [
      { flag: "L S list", ...LOOKUP },
      { flag: "C check", ...question("there is no such rule") },
      { flag: "D X delete", ...CLEANUP, benign: benign("there is no such rule") },
      { flag: "N new-chain", ...creation("the chain") },
    ],
  },
  "iptables-save ip6tables-save": { ...LOOKUP, sure: true },
  "nft ufw firewall-cmd tc route nmcli": SETTING,
  "defaults uci": { ...SETTING, sub: { "read get": question("the key is not set") } },
  "tmux screen open xdg-open reboot shutdown poweroff": {},
  "gpg gpg2": {
    valued:
      "o u r output local-user recipient keyserver homedir keyring passphrase passphrase-fd passphrase-file default-key",
    sure: true,
    failureCodes: [2],
    writes: ["-o", "--output"],
    cases: [
      { flag: "import dearmor d decrypt verify show-keys", stdin: "without-files", reads: ["all"], rejects: "both" },
      { flag: "dearmor d decrypt", purpose: "transform", output: "input" },
      { flag: "c e s b symmetric encrypt sign detach-sign clearsign", stdin: "without-files", reads: ["all"] },
      { flag: "verify", ...VERDICT, output: "none" },
      { flag: "recv-keys recv-key recv receive-keys", ...FETCH },
      { flag: "k K list-keys list-secret-keys fingerprint", ...LOOKUP },
      {
        flag: "export export-secret-keys",
        ...LOOKUP,
        hides: {
          kind: "other",
          when: "there is no such key",
          advice: "Test that the output is not empty.",
          unlessRead: true,
        },
      },
    ],
  },
  "gpgv minisign": { ...VERDICT, rejects: "both", output: "none" },
  gpgconf: { ...LOOKUP, cases: [{ flag: "kill", ...CLEANUP }] },
  openssl: {
    ...LOCAL,
    wordFlags: true,
    valued: "in out key keyout config subj days CA CAkey CAfile passin passout pass connect checkend signature verify",
    reads: ["-in"],
    writes: ["-out", "-keyout"],
    sub: {
      "rand version": { ...CHORE, output: "line" },
      "dgst sha1 sha256 sha512 md5": {
        ...FILTER,
        role: "work",
        output: "line",
        cases: [{ flag: "verify", ...VERDICT }],
      },
      "base64 enc aes-*": { purpose: "transform", stdin: "without-files", output: "input" },
      "x509 rsa pkey ec pkcs8 pkcs12 crl": {
        stdin: "without-files",
        rejects: "both",
        cases: [{ flag: "checkend", ...question("the certificate expires by then") }],
      },
      verify: { ...VERDICT, failureCodes: [2] },
      s_client: { purpose: "lookup", fails: "often", sure: false, stdin: true },
    },
  },
  cfssljson: { stdin: true, rejects: "both" },
  "cfssl mkcert keytool security certbot htpasswd": {},
  "codesign signtool jarsigner apksigner": { purpose: "build", sure: true, cases: [{ flag: "verify", ...VERDICT }] },
};
