import type { Table } from "../entry.js";
import { BUILD, LOCAL, LOOKUP } from "../kinds.js";

/** Images, sound and speech. */
export const MEDIA: Table = {
  ffmpeg: {
    ...BUILD,
    wordFlags: true,
    valued: "i",
    writes: ["last"],
    rejects: "both",
    slowBanner: true,
    output: "none",
  },
  "magick convert mogrify vips sox optipng dot": { ...LOCAL, purpose: "transform", wordFlags: true },
  "ffprobe identify soxi exiftool": { ...LOOKUP, wordFlags: true },
  "amixer alsactl pactl aplay arecord": {},
  // OpenFst and SRILM.
  [`fstcompile fstprint fstdraw fstinfo fstarcsort fstcompose fstconcat fstconvert fstdeterminize fstinvert fstminimize
    fstproject fstreverse fstrmepsilon`]: {
    purpose: "transform",
    stdin: "without-files",
    reads: ["first"],
    output: "unbounded",
  },
  "ngram ngram-count": { purpose: "build", wordFlags: true },
};
