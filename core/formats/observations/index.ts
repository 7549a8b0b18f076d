export { mergeObservations } from "./merge.ts";
export { readObservationHeader, readObservations } from "./read.ts";
export * from "./types.ts";
export { writeObservations } from "./write.ts";
