export const ORBIT_CODES = {} as const;
