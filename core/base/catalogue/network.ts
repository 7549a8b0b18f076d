export const NETWORK_CODES = {} as const;
