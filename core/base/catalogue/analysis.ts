export const ANALYSIS_CODES = {
  "results-damaged": {
    meaning: "A file among the results cannot be read.",
    remedy: "Delete it and run that day again.",
  },
  "results-missing": {
    meaning: "The results lack the files that this analysis or comparison works on.",
    remedy: "Check the location and the dates; docs/analysis.md says which run makes the files.",
  },
  "nothing-in-common": {
    meaning: "Two inputs share no station, satellite, signal or epoch, so there is nothing to compare.",
    remedy: "Check that both are of the same kind and cover the same day.",
  },
  "table-unreadable": {
    meaning: "A CSV file lacks a column, or a cell is not the number or time that its heading promises.",
    remedy: "See docs/analysis.md for the columns.",
  },
  "antenna-offsets-left-in": {
    meaning: "The PPP's code delays are free of the satellites' antenna offsets, and the signal differences are not.",
    remedy: "Add --antex with the file that the PPP used.",
  },
  "long-baseline": {
    meaning: "Two receivers are so far apart that the ionosphere does not cancel between them.",
    remedy: "Use receivers within a few kilometres of each other, or expect errors of decimetres.",
  },
} as const;
