export const ESTIMATION_CODES = {} as const;
