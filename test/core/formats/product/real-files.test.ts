import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, it } from "vitest";
import { RAD_PER_ARCSEC } from "../../../../core/base/constants.ts";
import { openSource } from "../../../../core/formats/unpack.ts";
import { dataPath, describeWithData } from "../../../support/real-data.ts";
import { expectSame, FORMATS, parse } from "./formats.ts";

const NAMES = {
  sp3: /\.(sp3|eph)\b/i,
  clock: /\.clk/i,
  antex: /\.atx/i,
  blq: /\.blq/i,
  erp: /\.erp/i,
  dcb: /\.dcb(\.|$)/i,
  bias: /\.(bia|bsx)/i,
  ionex: /\.(\d\di|inx)\b/i,
  sinex: /\.(snx|ssc)(\.gz)?$/i,
  ssc: /SSC\.txt/,
  postSeismic: /psd/,
  finals: /finals/,
  troposphere: /sinex-tro./,
  orbex: /\.obx/,
};

/** The specifications' examples leave out epochs and rows. No other file may warn. */
const WARNINGS = {
  "example-c-2.sp3": ["product-header"],
  "example-d-2.sp3": ["product-header"],
  "example1.txt": ["product-records-skipped"],
};

function readFile(path) {
  const [format] = Object.entries(NAMES).find(([, pattern]) => pattern.test(path));
  const read = ({ name, bytes, warn }) => FORMATS[format].read(openSource(name, bytes, warn));
  return parse(read, readFileSync(dataPath(path)));
}

describeWithData("real products", () => {
  it.each(Object.keys(NAMES))("reads every %s file", (format) => {
    const paths = readdirSync(dataPath(), { recursive: true }).filter((path) => NAMES[format].test(path));
    expect(paths.length).toBeGreaterThan(0);
    for (const path of paths) expect(readFile(path).codes, path).toEqual(WARNINGS[basename(path)] ?? []);
  });

  it("finds the same clocks in the IGS orbit and clock files of a day", () => {
    const sp3 = readFile("igs-2011-282/archive/products/igs16571.sp3.gz").value;
    const { satellites } = readFile("igs-2011-282/archive/products/igs16571.clk.gz").value;
    const differencesS = sp3.satellites.flatMap(({ satellite, clockS }) => {
      const series = satellites.find(({ name }) => name === satellite);
      return [...clockS].map((valueS, epoch) =>
        Math.abs(valueS - series.clockS[series.timeS.indexOf(sp3.timeS[epoch])]),
      );
    });
    const common = differencesS.filter(Number.isFinite);
    expect(common.length).toBeGreaterThan(2900);
    expect(Math.max(...common)).toBeLessThan(1e-12);
  });

  it("finds the same Earth rotation in GFZ's file, which gives UT1 − TAI, and in the IERS series", () => {
    const [gfz] = readFile("mgex-2016-005/archive/products/gbm18782.erp.gz").value;
    const around = readFile("tables/finals.all.iau2000.txt.gz").value.filter(({ mjd }) => Math.abs(mjd - gfz.mjd) < 1);
    const difference = (key) => Math.abs((around[0][key] + around[1][key]) / 2 - gfz[key]);
    expect(difference("ut1MinusUtcS")).toBeLessThan(1e-4);
    expect(difference("lodS")).toBeLessThan(1e-4);
    for (const key of ["xPoleRad", "yPoleRad", "xRateRadPerDay"])
      expect(difference(key)).toBeLessThan(5e-4 * RAD_PER_ARCSEC);
  });

  it("finds the reference positions in the IGS SINEX that they come from", () => {
    const { coordinates } = readFile("mgex-2016-005/reference/igs16P18782.ssc.gz").value;
    const rows = readFileSync(dataPath("mgex-2016-005/reference/positions.csv"), "utf8").trim().split("\n").slice(1);
    expect(rows.length).toBeGreaterThan(9);
    for (const [name, ...position] of rows.map((row) => row.split(","))) {
      const { positionM } = coordinates.find(({ station }) => station === name);
      for (const axis of [0, 1, 2]) expect(positionM[axis]).toBeCloseTo(Number(position[axis]), 3);
    }
  });

  it.each([
    ["sp3", "formats/sp3/issue1327-136-sats.sp3"],
    ["antex", "formats/antex/igs14-small.atx"],
    ["blq", "formats/blq/gnss.blq"],
    ["erp", "formats/erp/COM21684.ERP"],
    ["bias", "formats/bias-sinex/GRG0MGXFIN_20240350000_01D_01D_OSB.BIA"],
    ["clock", "formats/clk/mit19044_truncated_300.clk"],
    ["sinex", "formats/sinex/cod20842-small.snx"],
  ])("writes a real %s file back with the same values", (format, path) => {
    const { value } = readFile(path);
    expectSame(parse(FORMATS[format].read, FORMATS[format].write(value)).value, value);
  });
});
