export const MODEL_CODES = {
  "antenna-without-bands": {
    meaning: "An ANTEX entry holds no calibration for any frequency.",
    remedy: "Supply a complete ANTEX file.",
  },
  "vmf-incomplete": {
    meaning: "The VMF grids do not cover the whole day at their six-hour step.",
    remedy: "Add the grids of 00, 06, 12 and 18 h, and of 00 h of the next day, all of one kind.",
  },
  "vmf-no-orography": {
    meaning: "The heights to which the zenith delays of the VMF grids refer are unknown.",
    remedy: "Add the file that goes with the grids: orography_ell, orography_ell_5x5 or orography_ell_1x1.",
  },
} as const;
