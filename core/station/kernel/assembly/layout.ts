// When each unknown is observed. A source counts as observed from its satellite's or channel's first epoch in a batch to its last.
import { Bytes, Ints } from "../../../base/assembly/portable";
import {
  channelCount,
  channelOf,
  excluded,
  linkSatellite,
  linkStart,
  observationStart,
  passOf,
  satelliteCount,
  secondOfDay,
} from "./table";
import {
  addSource,
  rangeColumnCount,
  signalSourceStart,
  sourceNodes,
  termUnknown,
  unknownCount,
  unknownOfPass,
} from "./terms";

/** Per batch and unknown: 1 when the batch's observations involve it. */
export declare const involved: Bytes;
/** Per unknown. They start as the number of epochs, and as −1. */
declare const firstEpochOf: Ints;
declare const lastEpochOf: Ints;
/** Per satellite, then per channel, then per pass: its first and last epoch in the batch. */
declare const spanFirst: Ints;
declare const spanLast: Ints;

function extendSpan(span: i32, epoch: i32): void {
  if (spanLast[span] < 0) spanFirst[span] = epoch;
  spanLast[span] = epoch;
}

function note(batch: i32, unknown: i32, firstEpoch: i32, lastEpoch: i32): void {
  if (unknown < 0) return;
  involved[batch * unknownCount + unknown] = 1;
  firstEpochOf[unknown] = min(firstEpochOf[unknown], firstEpoch);
  lastEpochOf[unknown] = max(lastEpochOf[unknown], lastEpoch);
}

function noteSource(batch: i32, source: i32, span: i32): void {
  if (spanLast[span] < 0) return;
  // A constant is the same at every epoch, so its first and last suffice.
  const step = sourceNodes[source] < 0 ? max(1, spanLast[span] - spanFirst[span]) : 1;
  for (let epoch = spanFirst[span]; epoch <= spanLast[span]; epoch += step) {
    const count = addSource(0, source, secondOfDay[epoch], 1, -1);
    for (let t = 0; t < count; t++) note(batch, termUnknown[t], epoch, epoch);
  }
}

/** Satellites share most courses, and one that is seen throughout the batch stands for the others. */
function noteRangeColumn(batch: i32, column: i32, epochs: i32): void {
  let noted = -1;
  for (let satellite = 0; satellite < satelliteCount; satellite++) {
    const source = column * satelliteCount + satellite;
    if (spanLast[satellite] < 0 || (noted >= 0 && sourceNodes[source] === noted)) continue;
    noteSource(batch, source, satellite);
    if (spanLast[satellite] - spanFirst[satellite] + 1 === epochs) noted = sourceNodes[source];
  }
}

/** Notes when each unknown is observed, and returns how many this batch has. */
export function surveyBatch(batch: i32, firstEpoch: i32, endEpoch: i32): i32 {
  const passSpans = satelliteCount + channelCount;
  spanLast.fill(-1, spanLast.length);
  for (let epoch = firstEpoch; epoch < endEpoch; epoch++) {
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      inline.always(extendSpan(linkSatellite[link], epoch));
      for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++) {
        if (excluded[o]) continue;
        inline.always(extendSpan(satelliteCount + channelOf[o], epoch));
        if (passOf[o] >= 0) inline.always(extendSpan(passSpans + passOf[o], epoch));
      }
    }
  }
  for (let column = 0; column < rangeColumnCount; column++) noteRangeColumn(batch, column, endEpoch - firstEpoch);
  for (let channel = 0; channel < channelCount; channel++) {
    for (let source = signalSourceStart[channel]; source < signalSourceStart[channel + 1]; source++)
      noteSource(batch, source, satelliteCount + channel);
  }
  for (let span = passSpans; span < spanLast.length; span++) {
    if (spanLast[span] >= 0) note(batch, unknownOfPass[span - passSpans], spanFirst[span], spanLast[span]);
  }
  let count = 0;
  for (let unknown = 0; unknown < unknownCount; unknown++) count += involved[batch * unknownCount + unknown];
  return count;
}
