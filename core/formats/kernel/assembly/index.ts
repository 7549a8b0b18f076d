export { readClockLines, sortClocks } from "./clocks";
export { decodeRecords } from "./compact";
export { parseFields, parseWords } from "./numbers";
