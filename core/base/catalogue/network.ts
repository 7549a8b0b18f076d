export const NETWORK_CODES = {
  "network-rank-defect": {
    meaning: "The network's observations leave a parameter undetermined.",
    remedy: "Leave out the station or the system that it names, with --stations or --systems.",
  },
  "network-too-small": {
    meaning: "There are too few usable stations for what the network stage is asked to estimate.",
    remedy: "Add stations that track two frequencies, or use --estimate biases.",
  },
  "network-station-alone": {
    meaning:
      "A station keeps its own solution: it has too few links with phases on two bands, or, when clocks are estimated, too few in common view.",
    remedy: "Check its observation file, and that --signals leaves it two bands. For clocks, add stations near it.",
  },
  "network-nothing-fixed": {
    meaning: "Ambiguities were to be fixed, but the network solution stays float.",
    remedy: "Add stations that see the same satellites within --max-baseline, and use precise orbits.",
  },
  "network-no-ionex": {
    meaning: "The TEC level was to come from IONEX maps, but there are none for the day. It is estimated instead.",
    remedy: "Add the day's IONEX file to the archive, or use --ionosphere estimated.",
  },
  "network-no-apriori-biases": {
    meaning: "The setup raw-constrained found no a priori code biases between bands, so it equals raw-free.",
    remedy: "Add a Bias-SINEX, P1-P2 DCB or IONEX file of the day to the archive.",
  },
  "network-biases-omitted": {
    meaning: "Biases that the observations cannot separate from the ionosphere are not published.",
    remedy: "Use more stations or a longer span, or --ionosphere free for biases by convention.",
  },
  "network-frame-unused": {
    meaning: "The supplied frame has too few of the network's stations, so the orbits give the datum.",
    remedy: "Supply a frame that holds some of the stations: at least three when orbits are estimated.",
  },
  "network-frame-outlier": {
    meaning: "A station disagrees with the supplied frame, and takes no part in the datum.",
    remedy: "Check its antenna, eccentricity and discontinuities against the frame.",
  },
  "network-clocks-omitted": {
    meaning: "A satellite clock that too few stations see is not published.",
    remedy: "Add stations in the regions that the network does not cover.",
  },
} as const;
