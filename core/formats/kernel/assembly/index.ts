export { readClockLines, sortClocks } from "./clocks";
export { decodeRecords } from "./compact";
export { startLzw, uncompress } from "./lzw";
export { parseFields, parseWords } from "./numbers";
