import { RAD_PER_MAS } from "../../../core/base/constants.ts";
import { readAntex } from "../../../core/formats/antex.ts";
import { writeObservations } from "../../../core/formats/observations/index.ts";
import type { Sinex } from "../../../core/formats/sinex/index.ts";
import { readSp3, type Sp3 } from "../../../core/formats/sp3.ts";
import { openSource } from "../../../core/formats/unpack.ts";
import type { NetworkSettings } from "../../../core/network/settings.ts";
import { aprioriOrbits } from "../../../core/orbits/apriori.ts";
import { broadcastClocks } from "../../../core/orbits/broadcast-clocks.ts";
import { createOrbitExtension } from "../../../core/orbits/extension.ts";
import { dayOfSp3 } from "../../../core/orbits/pieces.ts";
import type { OrbitSolution } from "../../../core/orbits/solution.ts";
import { publishedOrbits } from "../../../core/simulation/degrade.ts";
import { broadcastEphemerides } from "../../../core/simulation/navigation.ts";
import type { SimulationOptions } from "../../../core/simulation/options.ts";
import { createSimulation } from "../../../core/simulation/simulation.ts";
import { trueFrame } from "../../../core/simulation/truth.ts";
import { makeContribution } from "../../../core/station/contribution.ts";
import { prepareDay } from "../../../core/station/day.ts";
import { DEFAULT_STATION_SETTINGS } from "../../../core/station/settings.ts";
import { solveStation } from "../../../core/station/solve.ts";
import { openData } from "../../real-data.ts";
import { networkInput, runNetwork } from "../network/simulated.ts";
import { tablesOf } from "./data.ts";

const POLE_ERROR_MAS = 1;

/**
 * Simulates observations of real orbits, and runs the station stage on a priori orbits that are 1 m off, with no
 * better clocks than the broadcast ones and a pole that is 1 mas off in each coordinate. `start` replaces those orbits.
 */
export function simulateStations(truth: Sp3, antexPath: string, options: SimulationOptions, start?: Sp3) {
  const day = dayOfSp3(truth);
  const tables = tablesOf(day);
  const simulation = createSimulation({
    systems: "G",
    signals: "dual",
    orbitErrorM: Math.sqrt(3),
    products: "no-clocks",
    ...options,
    from: day,
    truth: { orbits: [truth], antex: readAntex(openData(antexPath)), earthRotation: tables.earthRotation },
  });
  const sky = simulation.day(day);
  const errorRad = POLE_ERROR_MAS * RAD_PER_MAS;
  tables.earthRotation = tables.earthRotation.map((row) => ({
    ...row,
    xPoleRad: row.xPoleRad + errorRad,
    yPoleRad: row.yPoleRad - errorRad,
  }));
  const warn = () => undefined;
  const { settings } = simulation;
  const { sp3, model } = aprioriOrbits({
    day,
    navigation: [],
    orbits: [start ?? publishedOrbits(settings, sky)],
    systems: settings.systems,
    tables,
    warn,
  });
  const clocks = broadcastClocks([broadcastEphemerides(settings, sky)], day, warn);
  const products = {
    ...sky.products,
    orbits: [sp3],
    clocks,
    precise: false,
    antex: simulation.antex,
    biases: [],
    attitude: undefined,
  };
  const prepared = prepareDay(products);
  const contributions = simulation.sites.map((site) => {
    const files = [{ name: site.name, bytes: writeObservations(sky.observe(site).file) }];
    const stationSettings = { ...DEFAULT_STATION_SETTINGS, outputs: [] };
    return makeContribution(
      solveStation({ station: site.name, files, day: prepared, settings: stationSettings, warnings: [] }),
    );
  });
  return { products, contributions, model, frame: trueFrame(simulation, day) as Sinex | undefined };
}

export async function determineOrbits(
  stations: ReturnType<typeof simulateStations>,
  settings: Partial<NetworkSettings> = {},
) {
  const input = networkInput(stations, { estimate: ["orbits"], ionosphere: "free", ...settings });
  const antennas = input.settings.estimate.includes("antennas");
  const result = await runNetwork({
    ...input,
    frame: stations.frame,
    orbitModel: createOrbitExtension(stations.model, { antex: stations.products.antex, antennas }),
  });
  const product = result.files.find(({ name }) => name.includes("_ORB.SP3"));
  if (!product) throw new Error("the network stage wrote no SP3");
  return {
    ...result,
    sp3: readSp3(openSource(product.name, product.bytes, () => undefined)),
    orbits: result.solution.orbits as OrbitSolution,
  };
}
