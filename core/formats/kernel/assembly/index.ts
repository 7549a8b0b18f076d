export { passAntexLines, readPatternRows } from "./antex";
export { passComments, readWordRows } from "./blq";
export { readClockLines, sortClocks } from "./clocks";
export { decodeRecords } from "./compact";
export { clearValues } from "./fields";
export { startOnLine } from "./line";
export { startLzw, uncompress } from "./lzw";
export { decodePlain } from "./plain";
export { readPositions } from "./sp3";
