import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";
import { select } from "../../../base/select";
import { channelCount, channelOf, excluded, linkCount, linkEpoch, observationStart, observedM, passOf } from "./table";

/** Per channel: room for `room` samples, their number, and their median. */
declare const codeSamplesM: Doubles;
declare const codeSampleCounts: Ints;
declare const usualCodeM: Doubles;

/** Excludes codes far from their channel's median over every `stride`th link. A link's first code also sets its time. */
export function excludeGrossCodes(limitM: f64, stride: i32, room: i32): void {
  for (let link = 0; link < linkCount; link += stride) {
    for (let o = observationStart[link]; o < observationStart[link + 1]; o++) {
      const channel = channelOf[o];
      if (passOf[o] >= 0 || codeSampleCounts[channel] === room) continue;
      codeSamplesM[channel * room + codeSampleCounts[channel]] = observedM[o];
      codeSampleCounts[channel] += 1;
    }
  }
  for (let channel = 0; channel < channelCount; channel++) {
    const count = codeSampleCounts[channel];
    if (count > 0) usualCodeM[channel] = select(codeSamplesM.from(channel * room), count, count >> 1);
  }
  for (let link = 0; link < linkCount; link++) {
    const start = observationStart[link];
    const end = observationStart[link + 1];
    for (let o = start; o < end; o++) {
      if (passOf[o] >= 0 || abs(observedM[o] - usualCodeM[channelOf[o]]) < limitM) continue;
      excluded.from(o).fill(1, o === start ? end - start : 1);
    }
  }
}

/** Per pass. The epochs start as −1. */
declare const passFirstEpoch: Ints;
declare const passLastEpoch: Ints;
declare const isShortPass: Bytes;

export function measurePasses(): void {
  for (let link = 0; link < linkCount; link++) {
    for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++) {
      const pass = passOf[o];
      if (pass < 0 || excluded[o]) continue;
      if (passFirstEpoch[pass] < 0) passFirstEpoch[pass] = linkEpoch[link];
      passLastEpoch[pass] = linkEpoch[link];
    }
  }
}

export function excludePasses(): void {
  for (let o = 0, end = observationStart[linkCount]; o < end; o++) {
    if (passOf[o] >= 0 && isShortPass[passOf[o]]) excluded[o] = 1;
  }
}
