export const CLOUD_CODES = {} as const;
