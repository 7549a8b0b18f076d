import { describe, expect, it } from "vitest";
import { RAD_PER_MAS } from "../../../core/base/constants.ts";
import { collectInto } from "../../../core/base/diagnostics.ts";
import { fromGeodetic } from "../../../core/base/geodetic.ts";
import { rms } from "../../../core/base/statistics.ts";
import { dot, subtract, unit } from "../../../core/base/vector.ts";
import { addGram, cholesky, invert, matrix, solve } from "../../../core/estimation/dense.ts";
import { readAntenna, readAntex, writeAntex } from "../../../core/formats/antex.ts";
import { readErp } from "../../../core/formats/erp.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { openSource } from "../../../core/formats/unpack.ts";
import { Arc } from "../../../core/orbits/arc.ts";
import { createEnvironment, fromDay, nodeAt } from "../../../core/orbits/environment.ts";
import { createOrbitExtension } from "../../../core/orbits/extension.ts";
import { sp3TimesS } from "../../../core/orbits/model.ts";
import { networkFolder, SATELLITE_ANTENNAS, SOLUTION } from "../../../core/pipeline/layout.ts";
import { createMemoryStore } from "../../../core/pipeline/memory-store.ts";
import { updateOrbitSummary } from "../../../core/pipeline/orbit-summary.ts";
import { writeRecord } from "../../../core/pipeline/records.ts";
import { satelliteAntenna } from "../../../core/simulation/antennas.ts";
import { Random } from "../../../core/simulation/random.ts";
import { orbitErrorsMm } from "../../../scripts/validation/orbits/data.ts";
import { circularArc, DAY, simpleTables, sp3Of } from "../../support/orbit-tables.ts";
import { noWarning } from "../../support/simulated.ts";

const IDS = ["G01", "G02", "G03", "G05", "G06"];
const antexOf = (seed) =>
  readAntex(
    openSource(
      "a.atx",
      writeAntex(
        IDS.map((id) => satelliteAntenna(seed, id)),
        "SIM20",
      ),
      noWarning,
    ),
  );
const ANTEX = antexOf(1);

/** Evenly over the globe. */
const RECEIVERS_M = Array.from({ length: 30 }, (_, i) =>
  fromGeodetic({ latitudeRad: Math.asin((i + 0.5) / 15 - 1), longitudeRad: 2.4 * i, heightM: 0 }),
);

const modelOf = (arcs, day = DAY) => ({
  day,
  tables: simpleTables(),
  radiation: "ecom",
  frame: "IGS20",
  arcs: arcs.map(({ satellite, parameters }) => ({
    satellite,
    parameters,
    sigmas: parameters.map(() => 1),
    conditions: [],
    spanS: [0, 86_400],
  })),
});

const exact = ({ parameters: { length } }, variance = 1e-6) => ({
  values: new Float64Array(length),
  covariance: Float64Array.from({ length: length * length }, (_, at) => (at % (length + 1) === 0 ? variance : 0)),
});

/** Hands the extension a result as the network stage would. `change` may alter it first. */
function finish(model, change = () => undefined, options = {}) {
  const extension = createOrbitExtension(model, { antex: ANTEX, ...options });
  const timeS = sp3TimesS(model.day).slice(0, -1);
  const warnings = [];
  const adjusted = {
    estimates: extension.families.map((family) => exact(family)),
    clocks: {
      satellites: model.arcs.map(({ satellite }) => ({ name: satellite, timeS, clockS: timeS.map(() => 2e-5) })),
      receivers: RECEIVERS_M.map((positionM) => ({ timeS, positionM })),
    },
    satellites: model.arcs.map(({ satellite }) => ({ satellite, links: 1000, rangeRmsM: 0.01 })),
    warn: collectInto(warnings),
  };
  change(adjusted, extension.families);
  const { files, solution } = extension.finish(adjusted);
  const open = (part) => openSource(part, files.find(({ name }) => name.includes(part)).bytes, noWarning);
  return { files, solution, warnings, families: extension.families, open };
}

async function summarise(results, store = createMemoryStore()) {
  for (const [day, { files, solution }] of results) {
    await writeRecord(store, networkFolder(day) + SOLUTION, { orbits: solution });
    for (const { name, bytes } of files) await store.put(networkFolder(day) + name, bytes);
  }
  const days = results.map(([day]) => day);
  return { store, summary: await updateOrbitSummary(store, {}, days, days) };
}

describe("the orbit products", () => {
  const environment = createEnvironment(simpleTables(), DAY);
  const arcs = IDS.map((id, i) => circularArc(environment, id, i));

  it("are those of the corrected parameters, and the partials of a range agree", () => {
    const corrections = Float64Array.of(1, -2, 0.5, 1, 2, -1, 2, 1, -1, 0.5, 0.5, 0.2, -0.3, 0.4);
    const rotation = Float64Array.of(2, -3, 0.5, -0.4, 0.1);
    const { open, families } = finish(modelOf(arcs.slice(0, 1)), ({ estimates }) => {
      [estimates[0].values, estimates[1].values] = [corrections, rotation];
    });
    // The ERP product and the corrected parameters, integrated anew, must give the SP3 product.
    const earthRotation = readErp(open("ERP"));
    expect(earthRotation[0].xPoleRad / RAD_PER_MAS).toBeCloseTo(2e-7 / RAD_PER_MAS + 2, 2);
    const truth = new Arc(
      createEnvironment({ ...simpleTables(), earthRotation }, DAY),
      "G01",
      arcs[0].parameters.map((value, k) => value + corrections[k]),
    );
    const sp3 = readSp3(open("SP3"));
    expect(orbitErrorsMm(sp3, sp3Of([truth], DAY)).get("G01")).toBeLessThan(2);
    expect(sp3.satellites[0].clockS[7]).toBeCloseTo(2e-5, 12);

    const lineOfSight = unit([1, 2, -2]);
    let rangeM = 0;
    for (const [index, values] of [corrections, rotation].entries()) {
      families[index].rangePartials({ satellite: "G01", transmitSecondOfDay: 74_999.92, lineOfSight }, (k, partial) => {
        rangeM += partial * values[k];
      });
    }
    expect(rangeM).toBeCloseTo(dot(lineOfSight, subtract(truth.positionM(508), arcs[0].positionM(508))), 2);
  });

  it("flag what is unobserved, misfit, lost or weak, and keep it out of the SP3", () => {
    const { solution, warnings, open } = finish(modelOf(arcs), ({ satellites, clocks, estimates: [orbits] }) => {
      satellites[1].links = 0;
      satellites[2].rangeRmsM = 0.2;
      clocks.satellites[3].timeS = clocks.satellites[3].timeS.slice(0, 100);
      orbits.covariance[(4 * 14 + 3) * 71] = 0.1;
    });
    expect(solution.satellites.map(({ status }) => status)).toEqual([
      "good",
      "unobserved",
      "misfit",
      "partial",
      "weak",
    ]);
    expect(warnings.map(({ code }) => code)).toEqual(["orbit-weak", "orbit-manoeuvre", "orbit-misfit"]);
    const held = readSp3(open("SP3")).satellites.map(({ satellite, positionM }) => [
      satellite,
      positionM.filter(Number.isFinite).length / 3,
    ]);
    expect(held).toEqual([
      ["G01", 289],
      ["G05", 97],
      ["G06", solution.satellites[4].epochs],
    ]);
  });
});

describe("the verdict on an orbit", () => {
  const environment = createEnvironment(simpleTables(), DAY);
  const arcs = IDS.map((id, i) => circularArc(environment, id, i));
  const verdict = (change) => finish(modelOf(arcs), change).solution.satellites[0];

  it("ends an arc that all stations lose half an hour before midnight, and starts one that they find late", () => {
    const seenFor = (from, until) =>
      verdict(({ clocks: { satellites } }) => {
        satellites[0].timeS = satellites[0].timeS.slice(from, until);
      });
    expect(seenFor(0, 282)).toMatchObject({ status: "partial", epochs: 279, endM: undefined });
    expect(seenFor(6, 288)).toMatchObject({ status: "partial", epochs: 280, startM: undefined });
    expect(seenFor(0, 284)).toMatchObject({ status: "good", epochs: 289 });
  });

  it("ends an arc where its clock starts to leap, but not for one reset", () => {
    const withClock = (offsetS) =>
      verdict(({ clocks: { satellites } }) => {
        satellites[0].clockS = satellites[0].clockS.map((valueS, epoch) => valueS + offsetS(epoch));
      });
    expect(withClock((epoch) => (epoch > 276 ? 2e-8 * (-1) ** epoch : 0))).toMatchObject({
      status: "partial",
      epochs: 274,
    });
    expect(withClock((epoch) => (epoch > 276 ? 1e-6 : 0)).status).toBe("good");
  });

  it("keeps an arc that is out of the stations' sight, or of a system that few of them track", () => {
    const unwatched = verdict(({ clocks }) => {
      clocks.satellites[0].timeS = clocks.satellites[0].timeS.slice(0, 200);
      clocks.receivers = clocks.receivers.slice(0, 2);
    });
    const untracked = verdict(({ clocks }) => {
      for (const series of clocks.satellites) series.timeS = series.timeS.slice(0, 200);
    });
    expect([unwatched.epochs, untracked.epochs]).toEqual([289, 289]);
  });

  it("is weak when the observations add little to a good a priori orbit", () => {
    const model = modelOf(arcs);
    model.arcs[0].sigmas.fill(1.5e-3);
    const [first, second] = finish(model).solution.satellites;
    expect(first.sigmaM).toBeLessThan(0.1);
    expect([first.status, second.status]).toEqual(["weak", "good"]);
  });
});

describe("the summary of several days", () => {
  const long = createEnvironment(simpleTables(), DAY - 1, DAY + 1);
  const truth = circularArc(long, "G01");
  const arcOn = (day) =>
    new Arc(createEnvironment(simpleTables(), day), "G01", truth.parametersAt(nodeAt(long, fromDay(long, day).firstS)));

  it("gives the overlaps that fitting two-day arcs really does", async () => {
    const random = new Random("overlaps");
    const days = [DAY - 1, DAY, DAY + 1].map((day) => {
      const values = truth.parameters.map(() => random.normal(0.05));
      return [day, finish(modelOf([arcOn(day)], day), ({ estimates }) => estimates[0].values.set(values))];
    });
    const daily = days.map(([, { open }]) => readSp3(open("SP3")).satellites[0].positionM);
    const { summary } = await summarise(days);
    expect(summary.orbitOverlaps.map(({ date }) => date)).toEqual(["2024-03-01", "2024-03-02"]);
    const jumpM = rms([0, 1, 2].map((axis) => daily[1][axis] - daily[0][3 * 288 + axis]));
    expect(summary.orbitOverlaps[0].systems.G.medianM).toBeCloseTo(jumpM, 2);

    // Least squares through the positions of two days, with the partials of the long arc.
    const twoDayFit = (first) => {
      const normals = matrix(new Float64Array(15 * 15), 15);
      for (const day of [first, first + 1]) {
        for (let epoch = 0; epoch <= 288; epoch += 3) {
          const node = 8 + 576 * day + 2 * epoch;
          const partials = [...truth.parameters.keys()].flatMap((k) => truth.partial(node, k));
          const residual = subtract(daily[day].subarray(3 * epoch), truth.positionM(node));
          addGram(normals, matrix(Float64Array.of(...partials, ...residual), 15, 3));
        }
      }
      const [factor, step] = [matrix(normals.data, 14, 14, 15), normals.data.slice(14 * 15, -1)];
      cholesky(factor);
      solve(factor, step);
      return sp3Of(
        [
          new Arc(
            long,
            "G01",
            truth.parameters.map((value, k) => value + step[k]),
          ),
        ],
        DAY,
      );
    };
    const expectedMm = orbitErrorsMm(twoDayFit(0), twoDayFit(1)).get("G01");
    expect(expectedMm).toBeGreaterThan(30);
    expect(summary.twoDayOverlaps).toMatchObject([{ date: "2024-03-01", systems: { G: { satellites: 1 } } }]);
    expect((1e3 * summary.twoDayOverlaps[0].systems.G.medianM) / expectedMm).toBeCloseTo(1, 1);
  });

  /** Least squares on direct, noisy measurements of the antenna's effect on each band. */
  function observeAntennas(day, trueM, antex = ANTEX) {
    const random = new Random("antennas", day);
    const arcs = IDS.map((satellite) => ({ satellite, parameters: arcOn(day).parameters }));
    return finish(
      modelOf(arcs, day),
      ({ estimates }, [, , family]) => {
        const n = family.parameters.length;
        const [normals, values] = [matrix(new Float64Array(n * n), n), new Float64Array(n)];
        for (const [k, { sigma }] of family.parameters.entries()) normals.data[k * (n + 1)] = 1 / sigma ** 2;
        for (let i = 0; i < 600; i++) {
          const [nadir, azimuth, band] = [random.uniform(0, 0.244), random.uniform(0, 6.28), random.integer(1, 2)];
          const bodyDirection = [
            Math.sin(nadir) * Math.cos(azimuth),
            Math.sin(nadir) * Math.sin(azimuth),
            Math.cos(nadir),
          ];
          const link = { satellite: IDS[i % 2], bodyDirection };
          const row = new Float64Array(n);
          const add = (k, partial) => row.set([partial / 0.001], k);
          family.rangePartials(link, add);
          family.bandPartials(link, band, add);
          addGram(normals, matrix(row, n, 1));
          const observed = trueM(link, band) / 0.001 + random.normal();
          for (let k = 0; k < n; k++) values[k] += row[k] * observed;
        }
        cholesky(normals);
        solve(normals, values);
        invert(normals);
        estimates[2] = { values, covariance: normals.data.map((value) => 1.7 * value) };
      },
      { antennas: true, antex },
    );
  }

  it("writes no ANTEX file when no satellite has a sound orbit", async () => {
    const unobserved = finish(modelOf([arcOn(DAY)]), ({ satellites }) => satellites.pop(), { antennas: true });
    const { store, summary } = await summarise([[DAY, unobserved]]);
    expect([summary.satelliteAntennas, await store.get(SATELLITE_ANTENNAS)]).toEqual([undefined, undefined]);
  });

  it("stacks antenna offsets per band into an ANTEX file, and skips a day of other calibrations", async () => {
    const offsetM = (band) => [0.02 * band, 0, 0.1];
    const trueM = ({ satellite, bodyDirection }, band) =>
      satellite === "G01" ? -dot(offsetM(band), bodyDirection) : 0;
    const days = [DAY - 1, DAY].map((day) => [day, observeAntennas(day, trueM)]);
    const { store, summary } = await summarise([...days, [DAY + 1, observeAntennas(DAY + 1, trueM, antexOf(2))]]);
    expect(summary.satelliteAntennas).toMatchObject({ days: 2, skipped: [{ code: "antenna-stack-mixed" }] });
    const stacked = readAntex(openSource("stacked.atx", await store.get(SATELLITE_ANTENNAS), noWarning));
    for (const [index, id] of IDS.entries()) {
      const [before, after] = [ANTEX, stacked].map((antex) => readAntenna(antex, antex.entries[index]).patterns);
      for (const band of [1, 2]) {
        const expectedM = id === "G01" ? offsetM(band) : [0, 0, 0];
        const changeM = subtract(after[band - 1].offsetM, before[band - 1].offsetM);
        expect(rms(subtract(changeM, expectedM))).toBeLessThan(0.001);
        expect(rms(after[band - 1].meanM.map((value, i) => value - before[band - 1].meanM[i]))).toBeLessThan(0.0005);
      }
    }
  });
});
