// Epochs are turned into columns a page of 65,536 values at a time, and these files fill several.
import { describe, expect, it } from "vitest";
import { epoch3, header, read, record, textOf, types3 } from "./fixtures.ts";

const EPOCHS = 2400;
const SATELLITES = Array.from({ length: 32 }, (_, prn) => `G${String(prn + 1).padStart(2, "0")}`);
const times = Array.from({ length: EPOCHS }, (_, epoch) => epoch);

/** Satellites come and go. */
const isUp = (prn, epoch) => (epoch + 37 * prn) % 500 < 430;
const valueAt = (prn, epoch, field) => 2e7 + 1e5 * prn + epoch + field / 8;

function epochOf(epoch, fields, timeS = epoch) {
  const up = [...SATELLITES.keys()].filter((prn) => isUp(prn, epoch));
  return [epoch3(timeS, up.length), up.map((prn) => record(SATELLITES[prn], ...fields(prn, epoch)))];
}

const columnOf = ({ codes, values }, code) => [...values[codes.indexOf(code)]];

describe("a file of several pages", () => {
  it("keeps each value in its column when the types change on the way", () => {
    const lines = times.map((epoch) => [
      epoch === 1500 ? [epoch3(epoch, 1, 4), types3("G    3 L1C C5Q C1C")] : [],
      epochOf(epoch, (prn) => (epoch < 1500 ? [0, 1] : [1, 2, 0]).map((field) => valueAt(prn, epoch, field))),
    ]);
    const { file, codes } = read(textOf(header("3.04"), lines));
    expect(codes).toEqual([]);
    expect(file.satellites.map(({ satellite }) => satellite)).toEqual(SATELLITES);
    for (const [prn, satellite] of file.satellites.entries()) {
      const own = times.filter((epoch) => isUp(prn, epoch));
      expect([...satellite.epoch]).toEqual(own);
      expect(columnOf(satellite, "C1C")).toEqual(own.map((epoch) => valueAt(prn, epoch, 0)));
      expect(columnOf(satellite, "L1C")).toEqual(own.map((epoch) => valueAt(prn, epoch, 1)));
      expect(columnOf(satellite, "C5Q")).toEqual(own.map((epoch) => (epoch < 1500 ? NaN : valueAt(prn, epoch, 2))));
    }
  });

  it("carries a slip beside a missing value over the pages that lack the phase", () => {
    const phase = (prn, epoch) =>
      prn === 0 && epoch >= 100 && epoch < 2100 ? [undefined, epoch === 100 ? "1" : " "] : valueAt(prn, epoch, 1);
    const lines = times.map((epoch) => epochOf(epoch, (prn) => [valueAt(prn, epoch, 0), phase(prn, epoch)]));
    const [{ epoch, lli }] = read(textOf(header("3.04"), lines)).file.satellites;
    expect([...epoch].filter((_, row) => lli[1][row] !== 0)).toEqual([2100]);
  });

  it("closes up the epochs that a nearer one beats, and keeps their slips", () => {
    // Each second has a tag 0.05 s early, which is taken after the gap before it, and then one on the second.
    const fields = (prn, epoch) => [valueAt(prn, epoch, 0), [valueAt(prn, epoch, 1), epoch === 2000 ? "1" : " "]];
    const lines = times.map((epoch) => epochOf(epoch, fields, 1 + (epoch >> 1) - (epoch % 2 === 0 ? 0.05 : 0)));
    const { file } = read(textOf(header("3.04"), lines), { intervalS: 1 });
    const [satellite] = file.satellites;
    const own = times.filter((epoch) => epoch % 2 === 1 && isUp(0, epoch));
    expect([...satellite.epoch].map((index) => file.offsetS[index])).toEqual(own.map((epoch) => 1 + (epoch >> 1)));
    expect(columnOf(satellite, "L1C")).toEqual(own.map((epoch) => valueAt(0, epoch, 1)));
    expect(own.filter((_, row) => satellite.lli[1][row] !== 0)).toEqual([2001]);
  });
});
