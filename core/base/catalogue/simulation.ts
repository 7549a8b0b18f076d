export const SIMULATION_CODES = {} as const;
