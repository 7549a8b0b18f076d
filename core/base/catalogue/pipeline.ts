export const PIPELINE_CODES = {} as const;
