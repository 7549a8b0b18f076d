export const FILE_CODES = {
  "wrong-format": {
    meaning: "The file's content is not of the format that was expected.",
    remedy: "Download the file again, or give it the name of the format that it holds.",
  },
  "malformed-record": {
    meaning: "A record does not follow the file's format.",
    remedy: "Download the file again, or repair the named line.",
  },
  "truncated-file": {
    meaning: "The file ends early. The whole records before the cut are used.",
    remedy: "Download the file again.",
  },
  "limit-exceeded": {
    meaning: "The file is larger, or holds longer lines or higher counts, than the limits in docs/formats.md.",
    remedy: "Check that the file is sound; if it is, split or decimate it.",
  },
} as const;
