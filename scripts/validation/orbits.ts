/**
 * The orbit figures of docs/validation.md. Name the parts to run, or none for all: fit, real, 50, 110, faults, antennas.
 * `real` needs the built command.
 */

import { join } from "node:path";
import { RAD_PER_MAS } from "../../core/base/constants.ts";
import { mean } from "../../core/base/statistics.ts";
import { dayStartS } from "../../core/base/time.ts";
import { subtract } from "../../core/base/vector.ts";
import { type Antex, readAntex } from "../../core/formats/antex.ts";
import { readErp } from "../../core/formats/erp.ts";
import { readSp3 } from "../../core/formats/sp3.ts";
import { openSource } from "../../core/formats/unpack.ts";
import { findSatelliteAntenna } from "../../core/models/antenna.ts";
import { ionosphereFreeShare } from "../../core/network/site.ts";
import { ANTENNA_NORMALS, AntennaStack } from "../../core/orbits/antennas/stack.ts";
import { mediansBySystem, orbitOverlaps } from "../../core/orbits/overlaps.ts";
import { RADIATION_MODELS } from "../../core/orbits/parameters.ts";
import { dayOfSp3 } from "../../core/orbits/pieces.ts";
import { ORBIT_ARCS, twoDayOverlapsM, unpackArcs } from "../../core/orbits/two-day-arcs.ts";
import { measureCommand } from "../bench/command.ts";
import { openData, score } from "../real-data.ts";
import { print, runParts, scratchFolder } from "./harness.ts";
import { medianBySystem, orbitErrorsMm } from "./orbits/data.ts";
import { fitDay } from "./orbits/dynamics.ts";
import { withFaults } from "./orbits/faults.ts";
import { readOrbitResults, realOrbitRun } from "./orbits/real.ts";
import { determineOrbits, simulateStations } from "./orbits/simulated.ts";

const MGEX = "mgex-2016-005/archive/products/";
const [TRUTH, ANTEX] = [`${MGEX}gbm18782.sp3.gz`, `${MGEX}igs08.atx.gz`];
const inMemory = (bytes: Uint8Array) => openSource("product", bytes, () => undefined);

function fit() {
  const bor1 = ["archive/products/GRG0MGXFIN", "reference/COD0OPSFIN"].map(
    (name) => `bor1-2024-035/${name}_20240350000_01D_05M_ORB.SP3.gz`,
  );
  for (const path of [TRUTH, "mgex-2016-005/reference/igs18782.sp3.gz", ...bor1]) {
    for (const radiation of RADIATION_MODELS)
      print(`${path}, ${radiation}, mm`, medianBySystem(fitDay(readSp3(openData(path)), { radiation }).errorsMm));
  }
}

function real() {
  const older = "igs-2011-282";
  const cases: [dataSet: string, withheld: RegExp, reference: string, flags: string[]][] = [
    ["mgex-2016-005", /gbm18782\.sp3/, TRUTH, []],
    ["mgex-2016-005", /gbm18782\.sp3/, TRUTH, ["--systems", "G", "--ambiguities", "fixed"]],
    ["mgex-2016-005", /\.sp3/, TRUTH, ["--systems", "G"]],
    [older, /igs1657\d\.(sp3|clk)/, `${older}/archive/products/igs16570.sp3.gz`, ["--to", "2011-282"]],
  ];
  for (const [dataSet, withheld, reference, flags] of cases) {
    const folder = scratchFolder();
    const { cpuS } = measureCommand([...realOrbitRun(folder, withheld, dataSet), ...flags]);
    const truth = readSp3(openData(reference));
    const { sp3, solution } = readOrbitResults(join(folder, "out"), dayOfSp3(truth));
    print(`${dataSet} without ${withheld.source} ${flags.join(" ")}`, {
      ...(dataSet !== older && score("orbits", join(folder, "out"), dataSet)),
      againstWithheldMm: medianBySystem(orbitErrorsMm(sp3, truth)),
      flagged: solution.orbits.satellites.flatMap(({ satellite, status }) =>
        status === "good" ? [] : `${satellite} ${status}`,
      ),
      cpuS,
    });
  }
}

async function simulated(stations: number, signals: "all" | "dual") {
  const truth = readSp3(openData(TRUTH));
  // The true pole is the one that these orbits were determined with.
  const [pole] = readErp(openData(`${MGEX}gbm18782.erp.gz`));
  const network = simulateStations(truth, ANTEX, { stations, signals });
  print(`${stations} stations, a priori, mm`, medianBySystem(orbitErrorsMm(network.products.orbits[0], truth)));
  for (const settings of [{}, { setup: "iono-free" }, { ambiguities: "fixed" }] as const) {
    const { sp3, orbits, solution } = await determineOrbits(network, settings);
    const errorsMm = orbitErrorsMm(sp3, truth);
    const { xPoleMas, yPoleMas, lodMs } = orbits.earthRotation;
    const errors = [
      xPoleMas.value - pole.xPoleRad / RAD_PER_MAS,
      yPoleMas.value - pole.yPoleRad / RAD_PER_MAS,
      lodMs.value - 1e3 * pole.lodS,
    ];
    print(`${stations} stations, ${JSON.stringify(settings)}`, {
      mm: medianBySystem(errorsMm),
      meanMm: mean([...errorsMm.values()]).toFixed(1),
      flagged: orbits.satellites.filter(({ status }) => status !== "good").length,
      poleMasAndLodMs: errors.map((error) => error.toFixed(3)),
      fixed: `${solution.ambiguities.fixed} of ${solution.ambiguities.candidates}`,
    });
  }
}

/** Nothing in the a priori orbits tells of these faults. */
async function faults() {
  const burns = {
    G05: { hour: 14, speedMS: 0.5 },
    G09: { hour: 8, speedMS: 0.0005 },
    G15: { hour: 20, speedMS: 0.0001 },
    G21: { hour: 23, speedMS: 0.2 },
  };
  const start = readSp3(openData(TRUTH));
  const truth = withFaults(start, { burns, brief: { G12: [10, 12] } });
  const { sp3, orbits } = await determineOrbits(simulateStations(truth, ANTEX, { stations: 50 }, start));
  const errorsMm = orbitErrorsMm(sp3, truth);
  const flagged = orbits.satellites.filter(({ satellite, status }) => status !== "good" || satellite in burns);
  print("50 stations, with faults", {
    mm: medianBySystem(errorsMm),
    flagged: flagged.map(({ satellite, status, epochs }) => [satellite, status, epochs, errorsMm.get(satellite)]),
  });
}

function combinedOffsetMm(antex: Antex, satellite: string, day: number): number[] {
  const entry = findSatelliteAntenna(antex, satellite, dayStartS(day + 0.5));
  const [first, second] = entry?.patterns.map(({ offsetM }) => offsetM) ?? [];
  const share = ionosphereFreeShare(154, 120);
  return subtract(first, second).map((differenceM, axis) => 1e3 * (second[axis] + share * differenceM));
}

/** Three days of IGS orbits, which also give the overlaps. */
async function antennas() {
  const antennaError = { satellite: "G05", offsetM: [0.1, 0.1, 0.1] } as const;
  const stack = new AntennaStack();
  const days = [];
  for (const name of ["igs16570", "igs16571", "igs16572"]) {
    const truth = readSp3(openData(`igs-2011-282/archive/products/${name}.sp3.gz`));
    const network = simulateStations(truth, "igs-2011-282/archive/products/igs08.atx.gz", {
      stations: 50,
      antennaError,
    });
    const { files, orbits } = await determineOrbits(network, { estimate: ["antennas"], ambiguities: "fixed" });
    const file = (wanted: string) => files.find((one) => one.name === wanted)?.bytes ?? new Uint8Array();
    stack.add(name, file(ANTENNA_NORMALS));
    const [before, after] = [network.products.antex, readAntex(inMemory(stack.antex()))].map((antex) =>
      combinedOffsetMm(antex, "G05", dayOfSp3(truth)),
    );
    days.push({ orbits, arcs: unpackArcs(name, file(ORBIT_ARCS)) });
    print(
      `G05 after ${days.length} days, of 100 mm in x, y and z`,
      after.map((mm, axis) => Math.round(mm - before[axis])),
    );
  }
  print("jump at midnight", orbitOverlaps(days[0].orbits, days[1].orbits).systems);
  print("two-day overlap", mediansBySystem(twoDayOverlapsM(days[0].arcs, days[1].arcs, days[2].arcs)));
}

await runParts({ fit, real, 50: () => simulated(50, "all"), 110: () => simulated(110, "dual"), faults, antennas });
