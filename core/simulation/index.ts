import { type Day, dayFolder, formatDay } from "../base/time.ts";
import { writeBiasSinex } from "../formats/bias-sinex.ts";
import { writeBlq } from "../formats/blq.ts";
import { writeErp } from "../formats/erp.ts";
import { writeIonex } from "../formats/ionex.ts";
import { writeNavigation } from "../formats/navigation.ts";
import { writeObservations } from "../formats/observations/index.ts";
import { writeClocks } from "../formats/rinex-clock.ts";
import { writeSinex } from "../formats/sinex/index.ts";
import { writeSp3 } from "../formats/sp3.ts";
import { trueBiases } from "./biases.ts";
import { publishedOrbits, publishedRotation } from "./degrade.ts";
import { csv, packed, type SimulatedFile, simulatedName, stationFileName } from "./files.ts";
import { ionosphereMaps } from "./ionosphere.ts";
import { broadcastEphemerides } from "./navigation.ts";
import type { SimulationOptions } from "./options.ts";
import { createSimulation, type Simulation } from "./simulation.ts";
import { markerOn } from "./sites.ts";
import type { Sky } from "./sky.ts";
import { DayTruth, trueFrame } from "./truth.ts";

export type { SimulationOptions };
export { createSimulation };

function* productFiles({ settings }: Simulation, sky: Sky): Generator<SimulatedFile> {
  const { products: grade, extras } = settings;
  const { day, orbits, clocks, earthRotation } = sky.products;
  const archive = (name: string, bytes: Uint8Array) => ({ path: `archive/products/${dayFolder(day)}${name}`, bytes });
  const truth = (name: string, bytes: Uint8Array) => ({ path: `truth/${dayFolder(day)}${name}`, bytes });

  const orbitName = simulatedName(day, "ORB.SP3", orbits[0].intervalS);
  const trueOrbits = packed(writeSp3(orbits[0]));
  yield truth(orbitName, trueOrbits);
  if (grade !== "broadcast") {
    const published = publishedOrbits(settings, sky);
    yield archive(orbitName, published === orbits[0] ? trueOrbits : packed(writeSp3(published)));
  }
  if (grade === "precise")
    yield archive(simulatedName(day, "CLK.CLK", sky.clockIntervalS), packed(writeClocks(clocks)));
  const rotation = publishedRotation(settings, earthRotation[0]);
  yield archive(simulatedName(day, "ERP.ERP"), packed(writeErp([rotation], "Simulated")));
  if (grade !== "precise" || extras.includes("navigation")) {
    const name = stationFileName("BRDC", day, "MN.rnx").replace("_01D_01D", "_01D");
    yield archive(name, packed(writeNavigation(broadcastEphemerides(settings, sky))));
  }
  if (extras.includes("biases")) {
    yield archive(simulatedName(day, "OSB.BIA"), packed(writeBiasSinex(trueBiases(settings, sky, []))));
  }
  if (extras.includes("ionex")) {
    const [name, bytes] = [
      simulatedName(day, "GIM.INX", "02H"),
      packed(writeIonex(ionosphereMaps(sky.ionosphere, day))),
    ];
    yield* [archive(name, bytes), truth(name, bytes)];
  }
}

function* dayFiles(simulation: Simulation, day: Day): Generator<SimulatedFile> {
  const sky = simulation.day(day);
  yield* productFiles(simulation, sky);
  const truth = new DayTruth(simulation, sky);
  for (const site of simulation.sites) {
    const station = sky.observe(site);
    const compact = site.receiver.compactRinex;
    const name = stationFileName(site.name, day, compact ? "MO.crx" : "MO.rnx", simulation.settings.intervalS);
    yield {
      path: `archive/obs/${dayFolder(day)}${name}`,
      bytes: packed(writeObservations(station.file, { compact })),
    };
    yield* truth.add(station);
  }
  yield* truth.files();
}

/** A synthetic archive in the real formats under `archive/`, and what is true under `truth/`, one file at a time. */
export function* simulateArchive(options: SimulationOptions = {}): Generator<SimulatedFile> {
  const simulation = createSimulation(options);
  const { settings, sites, antex, trueAntex } = simulation;
  const days = Array.from({ length: settings.days }, (_, index) => settings.from + index);
  for (const day of days) yield* dayFiles(simulation, day);

  yield { path: "archive/products/simulated.atx.gz", bytes: packed(antex.bytes) };
  yield { path: "archive/products/simulated.blq.gz", bytes: packed(writeBlq(sites.map(({ loading }) => loading))) };
  if (settings.extras.includes("frame")) {
    yield { path: "archive/frame/simulated.snx.gz", bytes: packed(writeSinex(trueFrame(simulation, settings.from))) };
  }
  if (trueAntex) yield { path: "truth/simulated.atx.gz", bytes: packed(trueAntex) };
  const positions = days.flatMap((day) =>
    sites.map((site) => [
      site.name,
      formatDay(day),
      ...markerOn(site, day, settings).map((valueM) => valueM.toFixed(5)),
    ]),
  );
  yield { path: "truth/positions.csv", bytes: csv("station,date,x,y,z", positions) };
}
