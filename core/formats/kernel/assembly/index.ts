export { passAntexLines, readPatternRows } from "./antex";
export { readClockLines, sortClocks } from "./clocks";
export { decodeRecords } from "./compact";
export { clearValues } from "./fields";
export { startOnLine } from "./line";
export { startLzw, uncompress } from "./lzw";
export { parseWords } from "./numbers";
export { decodePlain } from "./plain";
export { readPositions } from "./sp3";
