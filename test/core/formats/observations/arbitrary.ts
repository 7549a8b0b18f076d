import fc from "fast-check";
import { fromCalendar } from "../../../../core/base/time.ts";

export const VARIETIES = [2.11, 3.02, 3.05, 4.01].flatMap((version) =>
  [false, true].map((compact) => ({ version, compact })),
);

/** Codes that RINEX 2 can hold too. */
const CODES = {
  G: ["C1C", "L1C", "C1W", "C2W", "L2W", "C5X", "L5X"],
  R: ["C1C", "L1C", "C2P", "L2P"],
  E: ["C1X", "L1X", "C7X", "L7X"],
  C: ["C2I", "L2I", "C6I"],
};
const ORIGIN_S = fromCalendar(2021, 3, 14);
const EQUIPMENT = {
  antenna: "TRM59800.00",
  radome: "SCIS",
  antennaSerial: "77",
  eccentricityEnuM: [0.02, -0.03, 0.1],
  receiver: "TEST RECEIVER",
  receiverSerial: "1",
  firmware: "1.0",
};

const thousandths = fc.oneof(
  fc.integer({ min: -999_999_999_999, max: 9_999_999_999_999 }),
  fc.integer({ min: -2000, max: 2000 }),
);
const cell = fc
  .tuple(thousandths, fc.nat(7), fc.nat(4))
  .map(([value, lli, luck]) => (luck && value ? [value / 1000, lli] : [Number.NaN, 0]));

const satelliteOf = (satellite, epochCount) => {
  const codes = CODES[satellite[0]];
  const row = fc.array(cell, { minLength: codes.length, maxLength: codes.length });
  return fc
    .subarray([...Array(epochCount).keys()], { minLength: 1 })
    .chain((epoch) => fc.tuple(fc.constant(epoch), fc.array(row, { minLength: epoch.length, maxLength: epoch.length })))
    .map(([epoch, rows]) => ({
      satellite,
      epoch: Int32Array.from(epoch),
      codes,
      values: codes.map((_, at) => Float64Array.from(rows, (cells) => cells[at][0])),
      lli: codes.map((_, at) => Uint8Array.from(rows, (cells) => cells[at][1])),
    }));
};

const id = fc
  .tuple(fc.constantFrom(..."GREC"), fc.integer({ min: 1, max: 99 }))
  .map(([system, number]) => system + String(number).padStart(2, "0"));

/** Small files with gaps, odd tags, values of every size, and perhaps a change of antenna at the last epoch. */
export const observationFiles = fc
  .tuple(
    fc.array(fc.nat(9_999_999), { minLength: 1, maxLength: 6 }),
    fc.uniqueArray(id, { minLength: 1, maxLength: 14, size: "max" }),
    fc.boolean(),
  )
  .chain(([ticks, ids, isChanged]) => {
    const offsetS = Float64Array.from(
      ticks,
      (tick, index) => (index * 30e7 + (index === ticks.length - 1 ? 0 : tick)) / 1e7,
    );
    const equipment = [{ ...EQUIPMENT, fromS: Number.NEGATIVE_INFINITY }];
    if (isChanged && ticks.length > 1)
      equipment.push({ ...EQUIPMENT, radome: "NONE", fromS: ORIGIN_S + offsetS.at(-1) });
    const header = { version: 3.05, markerName: "NORD", markerNumber: "1", equipment, glonassChannels: { R03: -7 } };
    return fc
      .tuple(...ids.map((satellite) => satelliteOf(satellite, ticks.length)))
      .map((satellites) => ({ header, originS: ORIGIN_S, offsetS, satellites }));
  });
