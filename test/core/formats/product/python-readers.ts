import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { RAD_PER_ARCSEC } from "../../../../core/base/constants.ts";
import { pythonEnvironment } from "../../../support/python.ts";

/** gnssanalysis (Geoscience Australia) reads all but ANTEX, which midgard (Kartverket) reads. */
export const readersBin = pythonEnvironment("readers", [
  "gnssanalysis==0.0.60",
  "midgard==1.4.0",
  "numpy==2.4.6",
  "pandas==2.3.3",
  "pint==0.25",
  "colorama==0.4.6",
]);

/** Each function yields rows: the words of a key, then a value in the unit of `TABLES` below. */
const SCRIPT = `
import json, re, sys, types
import numpy as np, pandas as pd
from gnssanalysis import gn_io as io
gps = lambda t: round((pd.Timestamp(t) - pd.Timestamp("1980-01-06")).total_seconds())
J2000 = gps("2000-01-01T12:00")
j2000 = lambda s: int(s) + J2000
# gnssanalysis 0.0.60 counts the day of a SINEX date from 0, in the IGS's files as in ours.
sinex_time = lambda s: j2000(s) - 86400
text = lambda s: s if isinstance(s, str) else ""

def sp3(path):
    for (t, name), *position, offset in io.sp3.read_sp3(path)["EST"][["X", "Y", "Z", "CLK"]].itertuples():
        for axis, value in zip("XYZ", position): yield name, j2000(t), axis, value * 1e3
        yield name, j2000(t), "clock", offset * 1e-6
def clock(path):
    # gnssanalysis counts the columns on a GPS satellite's record, which a station's own file lacks.
    io.clk._RE_LINE = re.compile(rb"(A[SR] .+)")
    for (kind, t, name), value in io.clk.read_clk(path)["EST"].items(): yield kind, name, j2000(t), value
def bias(path):
    for r in io.bia.read_bia(path).itertuples():
        key = r.BIAS, r.PRN, text(r.SITE), r.OBS1, text(r.OBS2), sinex_time(r.BEGIN), sinex_time(r.END)
        yield *key, r.UNIT, r.VAL
        yield *key, "sigma", r.STD
def ionex(path):
    for (t, kind, lat), row in io.ionex.read_ionex(path).iterrows():
        for lon, value in row.items(): yield kind, j2000(t), round(lat * 10), round(lon * 10), value
def erp(path):
    for _, row in io.erp.read_erp(path).iterrows():
        for name in "Xpole", "Ypole", "UT1-UTC", "LOD", "Xrt", "Yrt": yield round(row["MJD"] * 100), name, row[name]
def blq(path):
    for (site, kind, axis), row in io.blq.read_blq(path, as_complex=False).iterrows():
        for tide, value in enumerate(row): yield site, kind, ["up", "east", "north"].index(axis) * 11 + tide, value
def sinex(path):
    rows = io.sinex._get_snx_vector(path, stypes={"EST"}, format="raw", verbose=False).reset_index()
    for kind, site, epoch, value, sigma in zip(rows.TYPE, rows.CODE_PT, rows.REF_EPOCH, rows.VAL.EST, rows.STD.EST):
        yield site[:4], sinex_time(epoch), kind, value
        yield site[:4], kind, "sigma", sigma
    for at, value in enumerate(np.ravel(io.sinex._get_snx_matrix(path, stypes=["EST"], verbose=False)[0][0])):
        yield "covariance", at, value
def troposphere(path):
    for (site, t), row in io.trop.read_tro_solution(path, trop_mode="Bernese").iterrows():
        for (name, kind), value in row.items():
            if value > -999: yield site, gps(t), name, kind, float(value) / 1e3
def antex(path):
    sys.modules["pycurl"] = types.ModuleType("pycurl")  # midgard imports it, but uses it only to download
    from midgard import parsers
    for name, entry in parsers.parse_file("antex", path).as_dict().items():
        for start, bands in entry.items() if len(name) == 3 else [(None, entry)]:
            if start: yield name, "from", gps(start)
            for band in filter(lambda key: len(key) == 3, bands):
                for part, values in bands[band].items():
                    for at, value in enumerate(np.ravel(values)): yield name, band, part, at, value

tables = [{" ".join(map(str, row[:-1])): float(row[-1]) for row in globals()[kind](path) if row[-1] == row[-1]}
          for kind, path in json.load(sys.stdin)]
print("\\n" + json.dumps(tables))
`;

/** For each `[kind, path]`, the values that the independent reader finds, by key. */
export function readInPython(files) {
  // Without cached byte code the imports take several times as long.
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: "" };
  const options = { input: JSON.stringify(files), env, encoding: "utf8", maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(join(readersBin, "python"), ["-c", SCRIPT], options).trim().split("\n").at(-1));
}

/** The same rows from zerodiff's own types. */
const TABLES = {
  *sp3({ satellites, timeS }) {
    for (const { satellite, positionM, clockS } of satellites) {
      for (const [at, valueM] of positionM.entries())
        yield [satellite, timeS[Math.floor(at / 3)], "XYZ"[at % 3], valueM];
      for (const [at, valueS] of clockS.entries()) yield [satellite, timeS[at], "clock", valueS];
    }
  },
  *clock({ satellites, receivers }) {
    for (const series of [...satellites, ...receivers]) {
      const kind = receivers.includes(series) ? "AR" : "AS";
      for (const [at, timeS] of series.timeS.entries()) yield [kind, series.name, Math.floor(timeS), series.clockS[at]];
    }
  },
  *bias({ biases }) {
    for (const { kind, satellite, station, code, code2, fromS, untilS, valueNs, sigmaNs } of biases) {
      yield [kind, satellite, station, code, code2, fromS, untilS, "ns", valueNs];
      yield [kind, satellite, station, code, code2, fromS, untilS, "sigma", sigmaNs];
    }
  },
  *ionex(ionex) {
    const { latitudeCount, longitudeCount } = ionex;
    for (const [kind, values] of Object.entries({ TEC: ionex.tecu, RMS: ionex.rmsTecu ?? [] })) {
      for (const [at, value] of values.entries()) {
        const row = Math.floor(at / longitudeCount);
        const latitudeDeg = ionex.latitudeFirstDeg + (row % latitudeCount) * ionex.latitudeStepDeg;
        const longitudeDeg = ionex.longitudeFirstDeg + (at % longitudeCount) * ionex.longitudeStepDeg;
        // gnssanalysis does not know the mark of a gap, and scales it like a value.
        const tecu = Number.isNaN(value) ? 999.9 : Math.round(value * 10) / 10;
        yield [kind, ionex.timeS[Math.floor(row / latitudeCount)], latitudeDeg * 10, longitudeDeg * 10, tecu];
      }
    }
  },
  *erp(rows) {
    for (const { mjd, xPoleRad, yPoleRad, xRateRadPerDay, yRateRadPerDay, ut1MinusUtcS, lodS } of rows) {
      const anglesRad = { Xpole: xPoleRad, Ypole: yPoleRad, Xrt: xRateRadPerDay, Yrt: yRateRadPerDay };
      for (const [name, rad] of Object.entries(anglesRad)) yield [Math.round(mjd * 100), name, rad / RAD_PER_ARCSEC];
      yield [Math.round(mjd * 100), "UT1-UTC", ut1MinusUtcS];
      yield [Math.round(mjd * 100), "LOD", lodS];
    }
  },
  *blq(sites) {
    for (const { name, amplitudeM, phaseDeg } of sites) {
      for (const [at, valueM] of amplitudeM.entries()) yield [name, "amplitude", at, valueM];
      for (const [at, angleDeg] of phaseDeg.entries()) yield [name, "phase", at, angleDeg];
    }
  },
  *sinex({ coordinates, covarianceM2 }) {
    for (const { station, epochS, positionM, sigmaM } of coordinates) {
      for (const [axis, type] of ["STAX", "STAY", "STAZ"].entries()) {
        yield [station, epochS, type, positionM[axis]];
        yield [station, type, "sigma", sigmaM[axis]];
      }
    }
    for (const [at, value] of covarianceM2.entries()) yield ["covariance", at, value];
  },
  *troposphere({ stations }) {
    for (const series of stations) {
      for (const [name, key] of Object.entries({ TROTOT: "zenith", TGNTOT: "north", TGETOT: "east" })) {
        for (const [kind, valuesM] of Object.entries({ VAL: series[`${key}M`], STD: series[`${key}SigmaM`] })) {
          for (const [at, valueM] of valuesM?.entries() ?? [])
            yield [series.station, series.timeS[at], name, kind, valueM];
        }
      }
    }
  },
  *antex(antennas) {
    for (const { type, radome, serial, vehicle, validFromS, patterns } of antennas) {
      const name = vehicle ? serial : type.padEnd(16) + radome;
      if (vehicle) yield [name, "from", validFromS];
      for (const { band, offsetM, meanM, gridM = [] } of patterns) {
        for (const [part, valuesM] of Object.entries({ neu: offsetM, noazi: meanM, azi: gridM })) {
          for (const [at, valueM] of valuesM.entries()) yield [name, band, part, at, valueM];
        }
      }
    }
  },
};

export function expectSameTable(kind, table, product) {
  const rows = [...TABLES[kind](product)].filter((row) => !Number.isNaN(row.at(-1)));
  const ours = new Map(rows.map((row) => [row.slice(0, -1).join(" "), row.at(-1)]));
  // gnssanalysis holds delays in single precision.
  const tolerance = kind === "troposphere" ? 1e-7 : 1e-12;
  const isClose = (a, b) => Math.abs(a - b) <= tolerance * Math.abs(b) + 1e-17;
  const differing = [...ours].filter(([key, value]) => !isClose(table[key], value));
  expect(ours.size).toBeGreaterThan(0);
  expect(differing.slice(0, 5).map(([key, value]) => `${key}: ${table[key]}, not ${value}`)).toEqual([]);
  expect(Object.keys(table)).toHaveLength(ours.size);
}
