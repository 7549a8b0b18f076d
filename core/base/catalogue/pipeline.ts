export const PIPELINE_CODES = {
  "invalid-option": {
    meaning: "A flag, a key of a configuration file or a field of a request is unknown, or has a wrong value.",
    remedy: "See --help, or docs/usage.md.",
  },
} as const;
