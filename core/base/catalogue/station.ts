export const STATION_CODES = {} as const;
