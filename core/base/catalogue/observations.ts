export const OBSERVATION_CODES = {
  "observation-header": {
    meaning: "An observation header has a cut, unknown, missing or inconsistent line. The records are used.",
    remedy: "Repair the named header line, or supply a site log or SINEX file for the station.",
  },
  "observation-types": {
    meaning: "The header does not say which observations the records hold.",
    remedy: "Repair the header's list of observation types.",
  },
  "observation-records-skipped": {
    meaning: "Some epochs or satellite records of an observation file are damaged. The others are used.",
    remedy: "Download the file again, or repair the named line.",
  },
  "no-epochs": {
    meaning: "An observation file has a header and no whole epoch.",
    remedy: "Download the file again, or remove it from the archive.",
  },
  "epoch-order": {
    meaning: "Epochs are repeated or out of order. They are sorted, and of a repeated value the first is used.",
    remedy: "Check how the file was spliced.",
  },
  "epochs-of-other-days": {
    meaning: "An observation file holds epochs of another day than the one being processed. They are left out.",
    remedy: "Check the date in the file's name, or split the file by day.",
  },
  "site-event": {
    meaning: "An observation file says that its antenna moves, or that it goes on at another marker.",
    remedy: "Use --kinematic, or split the file at the event.",
  },
  "corrections-applied": {
    meaning: "The header says that code biases or antenna patterns were applied. zerodiff applies them again.",
    remedy: "Use the file as the receiver recorded it.",
  },
  "observation-leap-seconds": {
    meaning: "Epochs are in UTC, and the built-in leap seconds have expired or disagree with the header.",
    remedy: "Check the header's LEAP SECONDS line against IERS Bulletin C, or convert the file to GPS time.",
  },
  "observation-parts-differ": {
    meaning: "Files of one station-day name different markers, or give different values for one observation.",
    remedy: "Check that the files are of one receiver, and remove those that are not.",
  },
} as const;
