import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { localFrame, toEnu, toGeodetic } from "../../../core/base/geodetic.ts";
import { ionosphereMPerTecu } from "../../../core/base/signals.ts";
import { mean, rms } from "../../../core/base/statistics.ts";
import { subtract, type Vec3 } from "../../../core/base/vector.ts";
import { readClocks } from "../../../core/formats/rinex-clock.ts";
import { openSource } from "../../../core/formats/unpack.ts";
import type { StationSolution } from "../../../core/station/solution.ts";
import { dataPath, score } from "../../real-data.ts";

export const [MGEX, ESBC, BOR1, IGS] = ["mgex-2016-005", "esbc-2020-177", "bor1-2024-035", "igs-2011-282"];

/** Runs the command with these arguments, and gives its output folder. */
export type Run = (args: string[]) => Promise<string>;

export const whole = (set: string) => ["run", "--archive", dataPath(`${set}/archive`)];
export const stations = (set: string, ...flags: string[]) => [
  ...["ppp", dataPath(`${set}/archive/obs`), "--products", dataPath(`${set}/archive/products`)],
  ...flags,
];

/** A `score` of east, north and up, with the root of their squares' sum. */
export function score3d(kind: string, out: string, set: string): Record<string, number> {
  const figures = score(kind, out, set);
  return { ...figures, total: Math.hypot(figures.e, figures.n, figures.u) };
}

export function solutions(out: string): (StationSolution & { folder: string })[] {
  return readdirSync(out, { recursive: true, encoding: "utf8" })
    .filter((path) => /^\d{4}.\d{3}.stations.*solution\.json$/.test(path))
    .sort()
    .map((path) => ({ ...JSON.parse(readFileSync(join(out, path), "utf8")), folder: join(out, path, "..") }));
}

function column(path: string, name: string): number[] {
  const bytes = readFileSync(path);
  const [header, ...rows] = (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().trim().split("\n");
  const index = header.split(",").indexOf(name);
  return rows.map((row) => Number.parseFloat(row.split(",")[index]));
}

const toVector = ({ x, y, z }: StationSolution["position"]): Vec3 => [x, y, z];
const offsetMm = (a: Vec3, b: Vec3) => toEnu(localFrame(toGeodetic(b)), subtract(a, b)).map((valueM) => 1000 * valueM);
const perAxis = (rows: number[][]) => [0, 1, 2].map((axis) => rms(rows.map((row) => row[axis])));

/** Thesis tables 7.6 and 7.9: the two setups on the same two signals. RMS of their differences, in mm. */
export async function rawAgainstIonosphereFree(run: Run) {
  const solve = async (setup: string) =>
    solutions(await run(stations(MGEX, "--setup", setup, "--signals", "dual", "--outputs", "none")));
  const [raw, free] = [await solve("raw-zero"), await solve("iono-free")];
  const zenithMm = raw.flatMap(({ folder }, s) => {
    const [ours, theirs] = [folder, free[s].folder].map((path) => column(join(path, "epochs.csv"), "ztd_m"));
    return ours.map((zenithM, epoch) => 1000 * (zenithM - theirs[epoch]));
  });
  return {
    stations: raw.length,
    positionMm: perAxis(raw.map(({ position }, s) => offsetMm(toVector(position), toVector(free[s].position)))),
    zenithMm: rms(zenithMm),
    zenithMeanMm: mean(zenithMm),
  };
}

/** Thesis tables 7.10 and 7.11: the scatter of ESBC's epochs, in mm, and the RMS of the sigmas reported with them. */
export async function kinematicScatter(run: Run, ...flags: string[]) {
  const out = await run(stations(ESBC, "--kinematic", "--outputs", "none", ...flags));
  const epochs = join(solutions(out)[0].folder, "epochs.csv");
  const sigmaMm = ["east", "north", "up"].map((axis) => 1000 * rms(column(epochs, `sigma_${axis}_m`)));
  const { e, n, u, total, count } = score3d("kinematic", out, ESBC);
  return { scatterMm: [e, n, u], total, count, sigmaMm };
}

/** Thesis table 7.12: our receiver clocks less those of the IGS clock file of 2011-283, in ns. */
export async function receiverClocks(run: Run) {
  const read = (path: string) => readClocks(openSource(path, readFileSync(path), () => {})).receivers;
  const reference = read(dataPath(IGS, "archive/products/igs16571.clk.gz"));
  const ofDay = solutions(await run(whole(IGS))).filter(({ date }) => date === "2011-10-10");
  return ofDay.map(({ station, folder }) => {
    const [ours] = read(join(folder, readdirSync(folder).filter((name) => name.includes("_CLK"))[0]));
    const [theirs] = reference.filter(({ name }) => name === station);
    const differencesNs = [...ours.timeS]
      .map((timeS, epoch) => 1e9 * (ours.clockS[epoch] - theirs.clockS[theirs.timeS.indexOf(timeS)]))
      .filter(Number.isFinite);
    return {
      station,
      epochs: differencesNs.length,
      meanNs: mean(differencesNs),
      stdNs: rms(differencesNs, mean(differencesNs)),
    };
  });
}

/** Thesis 7.1.4: each station-day's mean slant TEC less that of the IONEX maps, in metres on L1. */
export async function tecAgainstIonex(run: Run) {
  return solutions(await run(stations(IGS, "--setup", "raw-constrained", "--outputs", "tec"))).map(
    ({ station, date, folder }) => {
      const [ours, mapped] = ["stec_tecu", "ionex_tecu"].map((name) => column(join(folder, "tec.csv.gz"), name));
      const meanTecu = mean(ours.map((tecu, link) => tecu - mapped[link]).filter(Number.isFinite));
      return { station, date, meanM: meanTecu * ionosphereMPerTecu(1575.42e6) };
    },
  );
}

/** The RMS of the daily positions' errors over their reported sigmas: 1 for honest sigmas and a perfect reference. */
export function errorsOverSigmas(out: string, set: string): number[] {
  const rows = readFileSync(dataPath(set, "reference/positions.csv"), "utf8")
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  return perAxis(
    solutions(out).flatMap(({ station, position, sigma }) => {
      const [x, y, z] =
        rows
          .find(([name]) => name === station)
          ?.slice(1)
          .map(Number) ?? [];
      if (x === undefined) return [];
      return [
        offsetMm(toVector(position), [x, y, z]).map((errorMm, axis) => errorMm / 1000 / Object.values(sigma)[axis]),
      ];
    }),
  );
}
