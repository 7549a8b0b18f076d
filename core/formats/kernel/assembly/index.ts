export { readClockLines, sortClocks } from "./clocks";
export { decodeRecords } from "./compact";
export { clearValues } from "./fields";
export { startLzw, uncompress } from "./lzw";
export { parseFields, parseWords, passLinesWithoutLetter } from "./numbers";
export { decodePlain } from "./plain";
