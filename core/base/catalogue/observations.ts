export const OBSERVATION_CODES = {} as const;
