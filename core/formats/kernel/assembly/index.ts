export { readClockLines, sortClocks } from "./clocks";
export { decodeRecords } from "./compact";
export { clearValues } from "./fields";
export { startLzw, uncompress } from "./lzw";
export { parseFields, parseWords } from "./numbers";
export { decodePlain } from "./plain";
