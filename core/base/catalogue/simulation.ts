export const SIMULATION_CODES = {
  "simulation-truth-missing": {
    meaning: "The products given as the truth of a simulation do not cover a day or a satellite.",
    remedy: "Give an SP3 file for every simulated day, and an ANTEX file that knows its satellites.",
  },
  "simulation-folder-in-use": {
    meaning: "The simulator's output folder holds an archive that it did not write, and it never mixes the two.",
    remedy: "Choose another folder with --out.",
  },
} as const;
