import { ZerodiffError } from "../base/diagnostics.ts";
import { bandOf, type ObservationCode, type SatelliteId, systemOf } from "../base/signals.ts";
import type { Contribution } from "../station/contribution.ts";
import type { Adjustment } from "./adjustment/adjustment.ts";
import { type NamedValues, single } from "./adjustment/unknowns.ts";
import { BiasDatum, chooseReferences, type References, trackedCodes } from "./bias-datum.ts";
import type { FamilyEstimate } from "./extension.ts";
import type { Fixes } from "./families/ambiguities.ts";
import { commonEpochs, epochIndices } from "./families/clocks.ts";
import { BIAS_NAMES, glonassChannel } from "./families/code-biases.ts";
import { positionName } from "./families/position.ts";
import { adjustedViews, dailyPhaseBiases, type PhaseBias } from "./fixing/satellite-biases.ts";
import type { Views } from "./fixing/views.ts";
import type { InnerDatum } from "./inner-datum.ts";
import type { NetworkInput } from "./input.ts";
import { type Joint, solveJoint } from "./joint.ts";
import { type NetworkModel, siteOptions, stationAdjustment } from "./model.ts";
import { estimatesClocks, estimatesOrbits } from "./settings.ts";
import { createSite, type Site, usedLinks } from "./site.ts";
import type { NetworkSolution } from "./solution.ts";
import { ownResult, type StationResult, stationResult } from "./station-result.ts";

/** A station needs this many links with two phases to take part. */
export const MIN_LINKS = 20;
const MIN_CLOCK_STATIONS = 2;
/** With free clocks only the links that another station shares say anything. A station needs this share of them. */
const MIN_COMMON_VIEW = 0.2;

/** What the joint adjustment found of the satellites. Plain data. */
export interface SatelliteState {
  references: References;
  epochs: number[];
  values: NamedValues;
  /** By satellite and epoch: how many stations its clock rests on. */
  clockStations: Record<SatelliteId, Uint8Array>;
  rangeVariancesM2?: Record<SatelliteId, number>;
  views: Views;
}

export interface CoreResult {
  state: SatelliteState;
  stations: StationResult[];
  /** Of the coordinates of `covarianceOf`. */
  covarianceM2: Float64Array;
  covarianceOf: string[];
  vehicles: Record<SatelliteId, string>;
  glonassChannels: Record<SatelliteId, number>;
  codeBiases: { satellite: SatelliteId; code: ObservationCode; valueM: number; varianceM2: number }[];
  phaseBiases: PhaseBias[];
  /** The tracked phases, by satellite. */
  phases: Record<SatelliteId, ObservationCode[]>;
  estimates: FamilyEstimate[];
  ambiguities: Pick<NetworkSolution["ambiguities"], "systems" | "crossSystem" | "unsuitable" | "minSuccess">;
  unknowns: number;
  /** Set when clocks are estimated. */
  datum?: InnerDatum["source"];
}

type ModelInput = Pick<NetworkInput, "settings" | "products" | "orbitModel">;

export const createModel = (
  { settings, products, orbitModel }: ModelInput,
  references: References,
  epochs: number[],
): NetworkModel => ({
  settings,
  datum: new BiasDatum(settings.setup, references, products),
  epochs,
  preciseClocks: products.precise,
  extension: estimatesOrbits(settings) ? orbitModel : undefined,
});

/** The joint adjustment of the contributions that can take part. */
export function adjustCore(input: ModelInput & Pick<NetworkInput, "frame">, contributions: readonly Contribution[]) {
  const usable = contributions
    .map((contribution) => createSite(contribution, siteOptions(input.settings)))
    .filter((site) => usedLinks(site) >= MIN_LINKS);
  const sites = estimatesClocks(input.settings) ? inCommonView(usable) : usable;
  if (estimatesClocks(input.settings) && sites.length < MIN_CLOCK_STATIONS) {
    const cause =
      usable.length > 1 ? `the ${usable.length} lie too far apart` : `there is ${usable.length ? "one" : "none"}`;
    throw new ZerodiffError(
      "network-too-small",
      `satellite clocks need ${MIN_CLOCK_STATIONS} usable stations in common view, and ${cause}`,
    );
  }
  const model = createModel(input, chooseReferences(trackedCodes(sites), input.products), commonEpochs(sites));
  return { sites, model, joint: solveJoint(model, sites, input.frame) };
}

function inCommonView(sites: Site[]): Site[] {
  const epochs = commonEpochs(sites);
  const counts = countStations(sites, epochs);
  const kept = sites.filter((site) => {
    const indices = epochIndices(site, epochs);
    const shared = site.arcs.flatMap(({ satellite, links }) =>
      links.filter((link) => counts[satellite][indices[site.epochOf[link]]] > 1),
    );
    return shared.length >= MIN_COMMON_VIEW * usedLinks(site);
  });
  return kept.length < sites.length ? inCommonView(kept) : kept;
}

export function solveCore(input: NetworkInput, contributions: readonly Contribution[]): CoreResult {
  const { sites, model, joint } = adjustCore(input, contributions);
  const { adjustment, fixing, weighting, datum } = joint;
  const { unknowns, values } = adjustment;
  const covarianceOf = sites.filter(({ contribution }) => !contribution.kinematic).map(({ name }) => name);
  const block = (name: string, count: number) =>
    Array.from({ length: count }, (_, i) => single((unknowns.find(name) as number) + i));
  const views = fixing ? adjustedViews(fixing.network.views, fixing.floats, adjustment) : {};
  const shared = unknowns.named(values, "shared");
  const adjusted = new Set(sites.map(({ name }) => name));
  const tables = contributions.flatMap(({ table }) => table.satellites);
  return {
    state: {
      references: model.datum.references,
      epochs: model.epochs,
      values: shared,
      clockStations: weighting ? countStations(sites, model.epochs) : {},
      rangeVariancesM2: weighting?.satelliteM2,
      views,
    },
    stations: [
      ...coreStations(model, joint),
      ...contributions.filter(({ station }) => !adjusted.has(station)).map(ownResult),
    ],
    covarianceM2: adjustment.covariance(covarianceOf.flatMap((name) => block(positionName(name), 3))),
    covarianceOf,
    vehicles: Object.fromEntries(tables.map(({ id, vehicle }) => [id, vehicle])),
    glonassChannels: glonassChannels(sites),
    codeBiases: satelliteCodeBiases(model, adjustment, trackedCodes(sites)),
    phaseBiases: fixing ? dailyPhaseBiases(views, fixing.network, fixing.floats) : [],
    phases: trackedCodes(sites, "L"),
    estimates: (model.extension?.families ?? []).map(({ name, parameters }) => ({
      values: shared[name],
      covariance: adjustment.covariance(block(name, parameters.length)),
    })),
    ambiguities: {
      systems: fixing?.network.counts ?? {},
      crossSystem: fixing?.crossSystem ?? { candidates: 0, fixed: 0 },
      unsuitable: fixing?.floats.reduce((sum, { unsuitable }) => sum + unsuitable, 0) ?? 0,
      minSuccess: fixing?.network.minSuccess,
    },
    unknowns: adjustment.factor.rank + sites.reduce((sum, site) => sum + usedLinks(site), 0),
    datum: datum?.source,
  };
}

function coreStations(model: NetworkModel, { adjustment, fixing, weighting }: Joint): StationResult[] {
  const fixes: Fixes = fixing?.network.fixes ?? new Map();
  const all = estimatesClocks(model.settings) ? adjustment.unknowns.named(adjustment.values) : undefined;
  return adjustment.designs.map((design) => {
    // An arc that is alone in its node only defines that node's bias.
    const tied = fixes.get(design.site.name)?.filter((fix) => fix && (fixing?.network.views[fix.node].length ?? 0) > 1);
    const details = {
      role: "core" as const,
      fixes: tied ?? [],
      rejectedLinks: weighting?.rejectedLinks(design.site) ?? 0,
    };
    if (!all) return stationResult(model, adjustment, design, details);
    // The same values, but with a factor that yields this station's sigmas cheaply.
    const alone = stationAdjustment(model, design.site, fixes, all);
    return stationResult(model, alone, alone.designs[0], details);
  });
}

function glonassChannels(sites: readonly Site[]): Record<SatelliteId, number> {
  const channels: Record<SatelliteId, number> = {};
  for (const { arcs, signals } of sites) {
    for (const {
      satellite,
      signals: [high],
    } of arcs.filter(({ system }) => system === "R")) {
      channels[satellite] = Math.round(glonassChannel(bandOf(signals[high].code), signals[high].frequencyHz)) + 0;
    }
  }
  return Object.fromEntries(Object.entries(channels).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function countStations(sites: readonly Site[], epochs: readonly number[]): Record<SatelliteId, Uint8Array> {
  const counts: Record<SatelliteId, Uint8Array> = {};
  for (const site of sites) {
    const indices = epochIndices(site, epochs);
    for (const { satellite, links } of site.arcs) {
      counts[satellite] ??= new Uint8Array(epochs.length);
      for (const link of links) {
        const at = indices[site.epochOf[link]];
        counts[satellite][at] = Math.min(255, counts[satellite][at] + 1);
      }
    }
  }
  return counts;
}

/** The variances are those of each bias less the mean of its code, which the receivers share. */
function satelliteCodeBiases(
  { datum }: NetworkModel,
  adjustment: Adjustment,
  tracked: Record<SatelliteId, ObservationCode[]>,
) {
  const rows = Object.entries(tracked).flatMap(([satellite, codes]) =>
    codes.map((code) => {
      const name = BIAS_NAMES.satellite(satellite, code);
      const valueM = datum.satellite(satellite, code).knownM + adjustment.valueOf(name);
      return { satellite, code, valueM, index: adjustment.unknowns.find(name) };
    }),
  );
  return rows.map(({ index, ...row }) => {
    if (index === undefined) return { ...row, varianceM2: 0 };
    const peers = rows.filter(
      ({ satellite, code }) => code === row.code && systemOf(satellite) === systemOf(row.satellite),
    );
    const indices = peers.flatMap((peer) => peer.index ?? []);
    const coefficients = indices.map((other) => Number(other === index) - 1 / indices.length);
    return { ...row, varianceM2: adjustment.factor.variance({ indices, coefficients }) };
  });
}
