export const PIPELINE_CODES = {
  "invalid-option": {
    meaning: "A flag, a key of a configuration file or a field of a request is unknown, or has a wrong value.",
    remedy: "See --help, or docs/usage.md.",
  },
  "path-not-found": {
    meaning: "A file or folder that was named does not exist.",
    remedy: "Check the path.",
  },
  "path-not-usable": {
    meaning: "The file system does not allow a file or folder to be read or written.",
    remedy: "Check its permissions, and that no file stands where a folder belongs.",
  },
  "disk-full": {
    meaning: "The disk, or the user's quota on it, is full. Results that were finished are whole.",
    remedy: "Free some space and run the same command again; it carries on where it stopped.",
  },
  "nothing-to-do": {
    meaning: "No observation file matches the dates and stations.",
    remedy: "Check the paths, dates and stations; docs/usage.md lists the file names that are recognised.",
  },
  "no-observations": {
    meaning: "Some of the chosen stations or days have no observation file.",
    remedy: "Check the names and dates, or add the files to the archive.",
  },
  "duplicate-observations": {
    meaning: "A station has several files for one day. The best in the order of docs/usage.md is used.",
    remedy: "To use another one, take the preferred one out of the archive.",
  },
  "no-orbits": {
    meaning: "The archive has no readable orbit file that covers the day.",
    remedy: "Add the day's SP3 file, or estimate orbits from navigation files with --estimate orbits.",
  },
  "no-clocks": {
    meaning: "The day's orbits come with no satellite clocks, in the SP3 or in a clock file of the same series.",
    remedy: "Add the clock file of the same analysis centre, or estimate clocks with --estimate clocks.",
  },
  "clocks-of-other-series": {
    meaning: "The day's only clock files are of another centre or latency than its orbits. The two are never mixed.",
    remedy: "Add the clock file that goes with the orbits, or the orbits that go with the clock file.",
  },
  "no-navigation": {
    meaning: "Clocks or orbits are to be estimated, and there are neither precise nor broadcast ones to start from.",
    remedy: "Add a RINEX navigation file of the day.",
  },
  "no-antex": {
    meaning: "The archive has no readable ANTEX file with satellite antennas.",
    remedy: "Add the ANTEX file of the products' frame, such as igs20.atx.",
  },
  "no-frame": {
    meaning: "The file that --frame names cannot be read as station coordinates.",
    remedy: "Give --frame a SINEX file or an ITRF table.",
  },
  "antex-frame-conflict": {
    meaning:
      "The antenna calibrations are of another frame than the orbits and clocks. Heights may be off by centimetres.",
    remedy: "Add the ANTEX file of the products' frame.",
  },
  "product-date-conflict": {
    meaning: "A product does not cover the day that its name says. It is not used.",
    remedy: "Download the day's file again, or give this one its true name.",
  },
  "table-out-of-range": {
    meaning: "A model table does not cover the day. It is not used.",
    remedy: "Download a current version of the table.",
  },
  "strategy-conflict": {
    meaning: "The results' location holds results of another strategy. They are left as they are.",
    remedy: "Choose another --out, or replace them with --overwrite.",
  },
  "results-left-over": {
    meaning: "A day's folder holds results of stations that this run has no observations of.",
    remedy: "Delete those stations' folders if they are no longer wanted.",
  },
  "results-kept": {
    meaning: "A day that was solved before now lacks products. Its earlier results are left as they are.",
    remedy: "Restore the products, or record the rejections with --overwrite.",
  },
  "newer-results": {
    meaning: "The results' location was written by a later release of zerodiff.",
    remedy: "Upgrade zerodiff, or choose another --out.",
  },
  "run-not-found": {
    meaning: "A stage was called for a run that was never planned, or whose working data has been deleted.",
    remedy: "Start the run again; it skips what is finished.",
  },
  "release-changed": {
    meaning:
      "A release that computes differently was deployed while the run was under way. Finished results are whole.",
    remedy: "Start the run again; it redoes what the new release changes.",
  },
  "task-failed": {
    meaning: "A task crashed, ran out of time or memory, or could not reach the store, and its retries did too.",
    remedy: "See the log for the cause, and run the same command again; it skips what is finished.",
  },
  "internal-error": {
    meaning: "zerodiff met a defect of its own. The other stations and days carry on, and a rerun tries again.",
    remedy: "Report it, with this message and the named file.",
  },
  "too-many-rejections": {
    meaning: "A day has more rejected stations than the strategy allows, so it gets no network products.",
    remedy: "See the reasons in the day's summary.json, or raise --max-rejected.",
  },
  "nothing-solved": {
    meaning: "Every station of a day, or of the run, is rejected.",
    remedy: "See the reasons in the stations' solution.json.",
  },
} as const;
