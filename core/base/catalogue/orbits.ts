export const ORBIT_CODES = {
  "broadcast-clock-jump": {
    meaning: "Successive navigation records disagree about a satellite's clock, which was probably reset.",
    remedy: "Expect a gap in that clock, or add navigation files from other stations to narrow it.",
  },
  "orbit-table-missing": {
    meaning: "Orbit determination lacks a model table, or Earth rotation parameters for the day.",
    remedy: "Pass --tables with a folder that holds the tables listed in docs/orbits.md.",
  },
  "orbit-table-range": {
    meaning: "A table for orbit determination does not cover the day, or lacks a body or degree that is needed.",
    remedy: "Replace it with a complete and current one.",
  },
  "no-apriori-orbits": {
    meaning: "Neither navigation records nor orbits of the day or the day before give any satellite's orbit.",
    remedy: "Add a navigation file of the day, best a merged one (BRDC), to the archive.",
  },
  "apriori-orbit-gaps": {
    meaning: "Too little is known of a satellite's orbit to start from, so it is left out for all or part of the day.",
    remedy: "Add a merged navigation file (BRDC) or the orbits of the day before to the archive.",
  },
  "orbit-manoeuvre": {
    meaning:
      "A satellite leaves its arc, is set unhealthy or is lost by all stations. Only the unbroken part of its day is used.",
    remedy: "If the operator announced no manoeuvre, check the navigation files.",
  },
  "orbit-weak": {
    meaning:
      "The observations add little to a satellite's a priori orbit. Epochs with a formal error over 1 m are left out of the SP3.",
    remedy: "Add stations, above all in regions that have none.",
  },
  "orbit-misfit": {
    meaning: "A satellite's observations do not fit its arc, as after an unannounced manoeuvre. The SP3 leaves it out.",
    remedy: "Check the operator's notices for that day; the other satellites are not affected.",
  },
  "antenna-stack-mixed": {
    meaning: "Days whose satellite antenna estimates refer to different a priori calibrations cannot be stacked.",
    remedy: "Process all days with the same ANTEX file.",
  },
} as const;
