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
  "corrupt-compression": {
    meaning: "The gzip, .Z or zip data is damaged or fails its checksum, so none of the file is trusted.",
    remedy: "Download the file again, in binary mode.",
  },
  "unsupported-compression": {
    meaning: "The file is packed in a way that zerodiff does not read, or is a zip file of several files.",
    remedy: "Unpack it, and store each file plain or as .gz.",
  },
  "ignored-bytes": {
    meaning: "Other bytes follow the end of a whole gzip stream. The stream is used.",
    remedy: "Download the file again if it should hold more.",
  },
  "corrupt-container": {
    meaning: "A binary file that zerodiff wrote is cut, altered or of another kind.",
    remedy: "Delete the file and run the stage that wrote it again.",
  },
  "container-version": {
    meaning: "A binary file was written by a release of zerodiff that lays it out differently.",
    remedy: "Run the stage that wrote it again with this release.",
  },
  "limit-exceeded": {
    meaning: "The file is larger, or holds longer lines or higher counts, than the limits in docs/formats.md.",
    remedy: "Check that the file is sound; if it is, split or decimate it.",
  },
} as const;
