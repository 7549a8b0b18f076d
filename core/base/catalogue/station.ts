export const STATION_CODES = {
  "too-few-observations": {
    meaning: "The station-day has too few epochs or satellites for a position.",
    remedy: "Check that the file covers the day, and that --systems, --signals and --interval leave enough of it.",
  },
  "no-code-solution": {
    meaning: "The code observations agree on no position.",
    remedy: "Check that the products are of the same day as the observations, and the file's time system.",
  },
  "station-rank-defect": {
    meaning: "An unknown of the station's adjustment is not determined.",
    remedy: "Use more signals or a longer span, or a coarser spacing for the named unknown.",
  },
  "antenna-unknown": {
    meaning: "The ANTEX file has no calibration of the receiver antenna, with its radome or with none.",
    remedy: "Supply a newer ANTEX file, or correct the antenna's name in the header or through a site log.",
  },
  "radome-unknown": {
    meaning: "The antenna is calibrated only without its radome. The height may be off by some millimetres.",
    remedy: "Supply an ANTEX file that has this antenna and radome, if there is one.",
  },
  "band-not-calibrated": {
    meaning: "The nearest calibrated frequency of the receiver antenna stands in for a band.",
    remedy: "Supply an ANTEX file with multi-frequency calibrations.",
  },
  "satellite-without-products": {
    meaning: "Observed satellites have no orbit or clock, and are left out.",
    remedy: "Use multi-GNSS products to include them, or --systems to leave them out on purpose.",
  },
  "satellite-without-antenna": {
    meaning: "Observed satellites have no antenna entry valid on the day, and are left out.",
    remedy: "Supply a newer ANTEX file.",
  },
  "satellite-astray": {
    meaning: "All codes of a satellite disagree with its orbit and clock for most of the day, so it is not used.",
    remedy: "None after a manoeuvre. If it lasts, check that the receiver and the products mean the same satellite.",
  },
  "product-gap": {
    meaning:
      "Some epochs lie in a gap of the orbits or clocks, or past their end. They are left out, not extrapolated.",
    remedy: "Use complete products; for the last minutes of a day, add a clock file and the next day's orbits.",
  },
  "glonass-channel-unknown": {
    meaning: "Neither the header, nor a navigation file, nor the data gives a satellite's channel, so it is left out.",
    remedy: "Add the day's GLONASS navigation file to the archive.",
  },
  "glonass-channel-conflict": {
    meaning: "A satellite's data is on another frequency channel than the listed one. The data's channel is used.",
    remedy: "Correct the GLONASS SLOT / FRQ # header lines or the navigation file.",
  },
  "signals-unusable": {
    meaning: "Signals are left out, because no band has both code and phase or the band does not exist.",
    remedy: "Check --signals against the observation types that zerodiff inspect lists.",
  },
  "marker-name-conflict": {
    meaning: "The file's name and its header name different stations. The file's name is used.",
    remedy: "Rename the file, or correct MARKER NAME.",
  },
  "site-metadata-conflict": {
    meaning: "The site metadata and the header differ on the antenna or its eccentricity. The metadata is used.",
    remedy: "Correct whichever is wrong.",
  },
  "no-pole-tide": {
    meaning: "The pole tide is not modelled, for want of the pole's position.",
    remedy: "Add an ERP file to the archive, or the IERS finals file to --tables.",
  },
  "no-ocean-loading": {
    meaning: "Ocean tide loading is not modelled for this station.",
    remedy: "Add a BLQ file that has the station to the archive.",
  },
  "no-code-biases": {
    meaning: "The raw-constrained setup has no a priori satellite biases to constrain to.",
    remedy: "Add a Bias-SINEX, P1P2 DCB or IONEX file of the day, or use --setup raw-link.",
  },
  "no-phase-biases": {
    meaning: "The station's own solution keeps float ambiguities. The network stage can still fix them.",
    remedy: "To fix a station alone, use a raw setup and add the Bias-SINEX of the centre that made the clocks.",
  },
  "system-not-fixable": {
    meaning: "A system has phase biases, but its ranges fit too badly for integers. Its ambiguities stay float.",
    remedy: "Use the ANTEX file that the products were made with.",
  },
  "epochs-unsolved": {
    meaning: "Some epochs have too few satellites for a kinematic position, and are not listed in epochs.csv.",
    remedy: "Use more systems, or a lower cut-off.",
  },
  "nothing-to-trace": {
    meaning: "The satellite to be traced takes no part in the solution.",
    remedy: "Name one of the satellites that solution.json lists.",
  },
} as const;
