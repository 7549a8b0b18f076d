export const ANALYSIS_CODES = {} as const;
