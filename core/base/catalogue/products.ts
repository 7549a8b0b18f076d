export const PRODUCT_CODES = {} as const;
