/** The numbers of a block of text. Published coefficients are kept as text so that they keep their rows. */
const parseNumbers = (text: string): number[] => text.trim().split(/\s+/).map(Number);

/** Rows end at a line break or a semicolon. */
export const parseRows = (text: string): number[][] => text.trim().split(/[;\n]/).map(parseNumbers);
