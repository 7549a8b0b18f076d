import { collectInto, type Diagnostic, type Warn } from "../base/diagnostics.ts";
import { formatDay } from "../base/time.ts";
import type { ClockFile } from "../formats/rinex-clock.ts";
import type { BiasDatum } from "./bias-datum.ts";
import { type CoreResult, createModel, MIN_LINKS } from "./core.ts";
import type { NetworkInput, NetworkResult } from "./input.ts";
import { estimateLevels, FREE_LEVELS, type Levels } from "./ionosphere/levels.ts";
import { fitMaps, supportedDegree } from "./ionosphere/maps.ts";
import { biasRows, differentialRows } from "./products/bias-file.ts";
import { signalBiases } from "./products/biases.ts";
import { orbitsWithClocks, satelliteClocks } from "./products/clocks.ts";
import { datumCoordinates, ownCovariance, sinexSites } from "./products/coordinates.ts";
import { productFiles } from "./products/files.ts";
import { biasStatements, clockStatement } from "./products/statements.ts";
import { estimatesClocks } from "./settings.ts";
import type { NetworkSolution } from "./solution.ts";
import type { StationResult } from "./station-result.ts";
import { ionexDifferenceM, summariseAmbiguities, summariseSatellites } from "./summary.ts";

const AGENCY = "ZDF";

/** Puts the core and the attached stations together, sets the TEC level and the frame, and writes the products. */
export function combine(input: NetworkInput, core: CoreResult, attached: readonly StationResult[]): NetworkResult {
  const { day, settings, products } = input;
  const warnings: Diagnostic[] = [];
  const warn = collectInto(warnings);
  const { datum, extension } = createModel(input, core.state.references, core.state.epochs);
  const stations = [...core.stations, ...attached].sort((a, b) => (a.summary.station < b.summary.station ? -1 : 1));
  for (const { summary } of stations.filter(({ summary }) => summary.role === "alone")) {
    const other = estimatesClocks(settings) ? ", or too few that another station shares" : "";
    warn("network-station-alone", `${summary.station} has under ${MIN_LINKS} usable links${other}`);
  }
  const adjusted = stations.filter(({ summary }) => summary.role !== "alone");

  const { source, levels } = tecLevels(input, core, adjusted, datum, warn);
  const mapDegree = source === "estimated" ? supportedDegree(adjusted.map(({ positionM }) => positionM)) : undefined;
  const maps = mapDegree === undefined ? undefined : fitMaps(adjusted, levels, day, mapDegree);
  const biases = signalBiases(core, adjusted, datum, levels);
  const rows = biasRows(biases, core, day);
  const coordinates = datumCoordinates(input, core, stations, warn);
  const satellites = summariseSatellites(core, stations);
  const ambiguities = summariseAmbiguities(core, stations);
  if (settings.ambiguities === "fixed" && ambiguities.fixed === 0) {
    const { candidates } = ambiguities;
    warn(
      "network-nothing-fixed",
      candidates > 0
        ? `none of the network's ${candidates} double differences is safe to fix`
        : "the network has no double differences",
    );
  }
  const observations = core.stations.reduce((sum, station) => sum + station.observations, 0);
  const squareSum = core.stations.reduce((sum, station) => sum + station.squareSum, 0);
  const solution: NetworkSolution = {
    date: formatDay(day),
    setup: settings.setup,
    stations: stations.map((station, index) => {
      const [x, y, z] = coordinates.positionsM[index];
      const difference = products.ionex && ionexDifferenceM(station, levels, products.ionex, day);
      const { station: name, ...figures } = station.summary;
      const covariance = ownCovariance(coordinates, index).flat();
      return {
        station: name,
        position: { x, y, z },
        covariance,
        ...figures,
        ...(difference && { ionexDifferenceM: difference }),
      };
    }),
    satellites,
    ambiguities,
    biases,
    datum: {
      coordinates: coordinates.datum,
      biases: biasStatements(biases, core, datum, source),
      clocks: clockStatement(estimatesClocks(settings), products.names.clocks),
      helmert: coordinates.helmert,
    },
    ionosphere: { source, rmsTecu: levels.rmsTecu, mapDegree },
    statistics: {
      observations,
      unknowns: core.unknowns,
      varianceFactor: squareSum / Math.max(1, observations - core.unknowns),
    },
  };

  const antennaModel = products.antex.model || undefined;
  const { frame } = products.orbits[0];
  const located = <T>(pick: (station: StationResult) => T | undefined) =>
    stations.flatMap((station, index) => {
      const series = pick(station);
      return series ? [{ ...series, positionM: coordinates.positionsM[index] }] : [];
    });
  let clocks: ClockFile | undefined;
  if (estimatesClocks(settings)) {
    const header = { version: 3, agency: AGENCY, antennaModel, frame, comments: [solution.datum.clocks] };
    clocks = {
      ...header,
      satellites: satelliteClocks(products, core, warn),
      receivers: located(({ clock }) => clock),
    };
  }
  const files = productFiles(day, core.state.epochs, {
    sinex: {
      ...sinexSites(day, stations, coordinates),
      agency: AGENCY,
      comments: [coordinates.datum],
      covarianceM2: coordinates.covarianceM2,
      postSeismic: [],
      vehicles: [],
      statistics: solution.statistics,
    },
    biases: {
      agency: AGENCY,
      comments: solution.datum.biases,
      antennaModel,
      clockReferences: biases.clockReferences,
      biases: rows,
    },
    troposphere: {
      agency: AGENCY,
      mapping: stations[0].mapping,
      cutoffDeg: Math.min(...stations.map(({ cutoffDeg }) => cutoffDeg)),
      frame,
      stations: located(({ troposphere }) => troposphere),
    },
    clocks,
    orbits: clocks && !extension ? orbitsWithClocks(products.orbits[0], clocks) : undefined,
    maps: maps && { ...maps, biases: differentialRows(rows) },
  });
  if (extension && clocks) {
    const finished = extension.finish({ estimates: core.estimates, clocks, satellites, warn });
    files.push(...finished.files);
    solution.orbits = finished.solution;
  }
  return { solution, files, warnings };
}

function tecLevels(
  { settings, products, day }: NetworkInput,
  core: CoreResult,
  stations: readonly StationResult[],
  datum: BiasDatum,
  warn: Warn,
): { source: NetworkSolution["ionosphere"]["source"]; levels: Levels } {
  if (settings.setup === "raw-zero") return { source: "biases", levels: FREE_LEVELS };
  const isConstrained = core.codeBiases.some(({ satellite }) => datum.setsLevel(satellite));
  if (settings.setup === "raw-constrained" && !isConstrained) {
    warn("network-no-apriori-biases", `no satellite has a priori code biases on two bands on ${formatDay(day)}`);
  }
  if (settings.setup === "iono-free" || settings.ionosphere === "free")
    return { source: isConstrained ? "biases" : "free", levels: FREE_LEVELS };
  const ionex = settings.ionosphere === "ionex" ? products.ionex : undefined;
  if (settings.ionosphere === "ionex" && !ionex)
    warn("network-no-ionex", `there are no IONEX maps of ${formatDay(day)}`);
  const levels = estimateLevels(stations, datum, day, ionex);
  const satellites = [...new Set(core.codeBiases.map(({ satellite }) => satellite))].filter(
    (id) => !levels.satellite(id),
  );
  const receivers = stations.flatMap(({ summary: { station }, biases }) =>
    [...new Set(biases.map(({ system }) => system))]
      .filter((system) => !levels.receiver(station, system))
      .map((system) => `${station} (${system})`),
  );
  const open = [...satellites, ...receivers].join(" ");
  if (open)
    warn(
      "network-biases-omitted",
      `no link of ${open} is high enough${ionex ? ", and within the maps," : ""} to give a TEC level`,
    );
  return { source: ionex ? "ionex" : "estimated", levels };
}
