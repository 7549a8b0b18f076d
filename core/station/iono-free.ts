import { isPhase } from "../base/signals.ts";
import { type ChannelBias, UNKNOWN_BIAS } from "./channel-biases.ts";
import type { Pass } from "./link-table.ts";
import { datumChannels, type StationChannel, type StationTable } from "./station-table.ts";

/** Over the raw sigmas, as in the thesis's table 5.3: 1 m for 0.5 m, and 10 mm for 1.7 mm. */
const NOISE_FACTOR = { C: 2, L: 10 / 1.7 };

/**
 * The same links with one ionosphere-free code (`CIF`) and phase (`LIF`) each, from the datum signals of a screened
 * table. A priori biases go into the combination.
 */
export function combineIonosphereFree(raw: StationTable, biases: readonly ChannelBias[]) {
  const channels = raw.satellites.flatMap((_, satellite) =>
    (["C", "L"] as const).map((kind): StationChannel => {
      const { frequencyHz } = datumChannels(raw, satellite, kind)[0];
      return {
        satellite,
        code: `${kind}IF`,
        frequencyHz,
        datum: true,
        ionosphereMPerTecu: 0,
        noiseFactor: NOISE_FACTOR[kind],
      };
    }),
  );
  const passes: Pass[] = [];
  const passOfPair = new Map<number, number>();
  const linkCount = raw.links.epoch.length;
  const room = 2 * linkCount;
  const observations = {
    channel: new Int32Array(room),
    pass: new Int32Array(room),
    residualM: new Float64Array(room),
    excluded: new Uint8Array(room),
  };
  const observationStart = new Int32Array(linkCount + 1);
  const { channel, pass, residualM, excluded } = raw.observations;

  let count = 0;
  for (let link = 0; link < linkCount; link++) {
    for (let a = raw.links.observationStart[link]; a + 1 < raw.links.observationStart[link + 1]; a++) {
      const b = a + 1;
      const [first, second] = [raw.channels[channel[a]], raw.channels[channel[b]]];
      if (!first.datum || !second.datum || first.code[0] !== second.code[0]) continue;
      const share = second.frequencyHz ** 2 / (first.frequencyHz ** 2 - second.frequencyHz ** 2);
      const valueM = (o: number) => residualM[o] - biases[channel[o]].valueM;
      const combined = 2 * first.satellite + Number(isPhase(first.code));
      const pair = pass[a] * raw.passes.length + pass[b];
      if (pass[a] >= 0 && !passOfPair.has(pair)) {
        passOfPair.set(pair, passes.push({ channel: combined, removedCycles: 0, halfCycle: false }) - 1);
      }
      observations.channel[count] = combined;
      observations.pass[count] = passOfPair.get(pair) ?? -1;
      observations.excluded[count] = excluded[a] | excluded[b];
      observations.residualM[count++] = (1 + share) * valueM(a) - share * valueM(b);
    }
    observationStart[link + 1] = count;
  }
  const table: StationTable = {
    ...raw,
    channels,
    passes,
    links: { ...raw.links, observationStart },
    observations: {
      channel: observations.channel.subarray(0, count),
      pass: observations.pass.subarray(0, count),
      residualM: observations.residualM.subarray(0, count),
      excluded: observations.excluded.subarray(0, count),
    },
  };
  return { table, biases: channels.map(() => UNKNOWN_BIAS) };
}
