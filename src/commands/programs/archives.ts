import type { Case, Entry, Table, Traits } from "../entry.js";
import { benign, FILTER, LOCAL, LOOKUP, rarely, VERDICT } from "../kinds.js";

const UNPACKS: Traits = { rejects: "both", output: "unbounded" };
const IN_PLACE: Case = {
  without: "c stdout to-stdout l list",
  if: ({ operands }) => operands.some(({ literal }) => literal !== "-"),
  output: "none",
};
const TESTS: Case = { flag: "t test", ...VERDICT, rejects: "both", output: "none" };
const COMPRESSOR: Entry = {
  ...FILTER,
  valued: "S T o threads",
  writes: ["-o"],
  cases: [{ flag: "d decompress uncompress", ...UNPACKS }, IN_PLACE, TESTS],
};

export const ARCHIVES: Table = {
  "gzip pigz bzip2 pbzip2 lbzip2 xz pixz lzma lzip zstd pzstd lz4 brotli": COMPRESSOR,
  "gunzip unpigz bunzip2 unxz unlzma unzstd": { ...COMPRESSOR, ...UNPACKS, cases: [IN_PLACE, TESTS] },
  "zcat gzcat bzcat xzcat zstdcat lz4cat": { ...FILTER, ...UNPACKS },
  "tar gtar bsdtar gnutar": {
    ...LOCAL,
    bareFlags: true,
    valued: "f C T X I b file directory files-from exclude exclude-from strip-components transform owner group mtime",
    failureCodes: [2],
    output: "none",
    cases: [
      { flag: "x t extract get list", reads: ["-f", "--file"], stdin: "without-files", rejects: "both" },
      { flag: "t list", purpose: "lookup", output: "unbounded" },
      { flag: "v verbose O to-stdout", output: "unbounded" },
      {
        flag: "c r u create append update",
        purpose: "build",
        fails: "often",
        needsOperands: true,
        writes: ["-f", "--file"],
        benign: rarely("a file changes while it is read"),
      },
      { flag: "c create", without: "C directory", reads: ["all"] },
      { flag: "c create", if: (call) => !call.hasValue("f file", /^(?!-$)/), output: "unbounded" },
    ],
  },
  unzip: {
    ...LOCAL,
    valued: "d x P",
    reads: ["first"],
    writes: ["-d"],
    rejects: "both",
    failureCodes: [9, 11],
    output: "unbounded",
    cases: [
      { flag: "q", output: "none" },
      { flag: "l Z p", purpose: "lookup", output: "unbounded" },
      { flag: "t", ...VERDICT },
    ],
  },
  zip: {
    ...LOCAL,
    purpose: "build",
    valued: "x i b P",
    needsOperands: true,
    writes: ["first"],
    failureCodes: [12, 15],
    output: "unbounded",
    cases: [{ flag: "u f", benign: benign("the archive is up to date", 12) }],
  },
  zipinfo: { ...LOOKUP, reads: ["first"], rejects: "both", output: "unbounded" },
  "7z 7za 7zr 7zz unrar": {
    ...LOCAL,
    wordFlags: true,
    failureCodes: [2],
    output: "unbounded",
    sub: {
      "x e l t": { reads: ["first"], rejects: "both" },
      a: { purpose: "build", writes: ["first"] },
    },
  },
  cpio: {
    ...LOCAL,
    valued: "H F D R",
    stdin: true,
    failureCodes: [2],
    cases: [
      { flag: "i t extract", rejects: "both" },
      { flag: "o t", output: "unbounded" },
    ],
  },
  "rpm2cpio cabextract unsquashfs": { ...LOCAL, reads: ["last"], ...UNPACKS },
  "ar jar": { ...LOCAL, bareFlags: true },
  "mksquashfs mkisofs genisoimage xorriso hdiutil": { purpose: "build", output: "unbounded" },
};
