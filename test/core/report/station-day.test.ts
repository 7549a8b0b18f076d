import { gunzipSync } from "node:zlib";
import { beforeAll, expect, it } from "vitest";
import { readCsv } from "../../../core/analysis/table.ts";
import { mean, rms } from "../../../core/base/statistics.ts";
import { readPage } from "../../../core/report/html.ts";
import { createWorld, tinyArchive } from "../../support/pipeline.ts";
import { skyCellOf } from "./support.ts";

const FOLDER = "2024/061/stations/S001/";
const secondOf = ({ time }) => (Date.parse(`${time}Z`) / 1000) % 86_400;
let page;
let tables;

beforeAll(async () => {
  const { run, out } = await createWorld(tinyArchive({ stations: 1, days: 1, hours: 4, intervalS: 30 }));
  await run({ strategy: { interval: 30, kinematic: true } });
  page = readPage("station-day", await out.get(`${FOLDER}plots.html`));
  const unpacked = async (name) => readCsv(gunzipSync(await out.get(FOLDER + name)));
  tables = {
    epochs: readCsv(await out.get(`${FOLDER}epochs.csv`)),
    tec: await unpacked("tec.csv.gz"),
    residuals: await unpacked("residuals.csv.gz"),
  };
});

it("samples the zenith delay, clock and position of epochs.csv", () => {
  const { secondOfDay, zenithMm, clockNs, motionMm } = page.samples;
  expect([tables.epochs.length, secondOfDay.length]).toEqual([480, 240]);
  for (const [at, second] of secondOfDay.entries()) {
    const row = tables.epochs.find((row) => secondOf(row) === second);
    expect(zenithMm[at]).toBeCloseTo(1e3 * row.ztd_m, 0);
    expect(clockNs[at] * 0.299792458).toBeCloseTo(Number(row.clock_m), 3);
    const distanceM = Math.hypot(...[..."xyz"].map((axis) => row[axis] - page.solution.position[axis]));
    expect(Math.hypot(...motionMm.map((axis) => axis[at]))).toBeCloseTo(1e3 * distanceM, 0);
  }
});

it("samples the slant TEC of every satellite", () => {
  const byLink = new Map(tables.tec.map((row) => [`${row.satellite} ${secondOf(row)}`, Number(row.stec_tecu)]));
  expect(new Set(page.tec.map(({ satellite }) => satellite))).toEqual(
    new Set(tables.tec.map(({ satellite }) => satellite)),
  );
  for (const { satellite, secondOfDay, slantTecu } of page.tec) {
    for (const [at, second] of secondOfDay.entries())
      expect(Math.abs(slantTecu[at] - byLink.get(`${satellite} ${second}`))).toBeLessThan(0.06);
  }
});

it.each(["C1C", "L1C"])("bins the used residuals of %s over the sky", (code) => {
  const used = tables.residuals.filter((row) => row[`${code}_mm`] && !row.rejected.includes(code));
  const { unitMm, ...sky } = page.sky[`G ${code}`];
  // The file's angles are rounded, so a cell with a row on its edge cannot be told from it.
  const cellsNear = (row) =>
    new Set(
      [-0.06, 0.06].flatMap((a) =>
        [-0.06, 0.06].map((e) => skyCellOf(Number(row.azimuth_deg) + a, Number(row.elevation_deg) + e)),
      ),
    );
  const placed = used.map((row) => ({ cells: cellsNear(row), valueMm: Number(row[`${code}_mm`]) }));
  let compared = 0;
  for (const cell of sky.mean.keys()) {
    const inside = placed.filter(({ cells }) => cells.has(cell));
    if (inside.length === 0) expect(sky.mean[cell]).toBeNull();
    if (inside.length === 0 || inside.some(({ cells }) => cells.size > 1)) continue;
    const valuesMm = inside.map(({ valueMm }) => valueMm);
    expect(Math.abs(sky.mean[cell] - mean(valuesMm) / unitMm)).toBeLessThan(1.01);
    expect(Math.abs(sky.rms[cell] - rms(valuesMm) / unitMm)).toBeLessThan(1.01);
    compared++;
  }
  expect(compared).toBeGreaterThan(10);
});
