export const INGEST_CODES = {
  "not-published": {
    meaning: "No source offers a file that the ingest looked for.",
    remedy: "Ingest again later if the day is recent, or add a source that has it.",
  },
  "source-unavailable": {
    meaning: "A source did not answer, answered with an error or cut the transfer, at every attempt.",
    remedy: "Ingest again: it fetches only what is lacking. If the source throttles, lower --concurrency.",
  },
  "source-refused": {
    meaning: "A source refused a request, or answered it with a redirect or a listing that cannot be used.",
    remedy: "Check the source's address, or use another source.",
  },
  "login-required": {
    meaning: "A source asked for a login, or did not accept the token.",
    remedy: "For CDDIS, put a current Earthdata token in EARTHDATA_TOKEN. Else use a source that needs no login.",
  },
  "download-damaged": {
    meaning:
      "A file differs from its published size or checksum, is cut, or is not what its name says. It was not stored.",
    remedy: "Ingest again later, or add a source that has another copy.",
  },
  "source-files-unnamed": {
    meaning: "Files of a source folder look like data, but their names tell no station, product or day.",
    remedy: "Copy them into the archive yourself: a run identifies them by content.",
  },
  "ingest-incomplete": {
    meaning: "Some files or listings could not be fetched. Everything else is in the archive.",
    remedy: "Ingest again: it fetches only what is lacking.",
  },
} as const;
