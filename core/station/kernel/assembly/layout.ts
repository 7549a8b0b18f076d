import { Bytes, Ints } from "../../../base/assembly/portable";
import { linkStart } from "./table";
import { listTerms, termCount, termUnknown, unknownCount } from "./terms";

/** Per batch and unknown: 1 when the batch's observations involve it. */
export declare const involved: Bytes;
/** Per unknown. The last epoch starts as −1. */
declare const firstEpochOf: Ints;
declare const lastEpochOf: Ints;

/** Notes when each unknown is observed, and returns how many this batch has. Call it in time order. */
export function surveyBatch(batch: i32, firstEpoch: i32, endEpoch: i32): i32 {
  let count = 0;
  for (let epoch = firstEpoch; epoch < endEpoch; epoch++) {
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      listTerms(link);
      for (let t = 0; t < termCount; t++) {
        const unknown = termUnknown[t];
        const last = lastEpochOf[unknown];
        lastEpochOf[unknown] = epoch;
        if (last >= firstEpoch) continue;
        if (last < 0) firstEpochOf[unknown] = epoch;
        involved[batch * unknownCount + unknown] = 1;
        count++;
      }
    }
  }
  return count;
}
