import type { Warn } from "../../base/diagnostics.ts";
import type { Geodetic } from "../../base/geodetic.ts";
import { type Day, dayStartS, formatDay } from "../../base/time.ts";
import type { Gpt3Grid } from "../../formats/tables/gpt3.ts";
import type { Orography, VmfGrid } from "../../formats/tables/vmf.ts";
import { intervalIndex } from "../interval-index.ts";
import type { TroposphereState } from "./climate.ts";
import { gptState } from "./gpt.ts";
import { gpt3State } from "./gpt3.ts";
import type { Fraction } from "./mapping.ts";
import { vmfState } from "./vmf-grid.ts";

export interface TroposphereTables {
  gpt3?: Gpt3Grid;
  vmf?: VmfGrid[];
  orography?: Orography;
}

export interface Troposphere {
  /** The source of the zenith delays, then the mapping function: `GPT/GMF`, `GPT3/VMF3`, `VMF1 grid` and so on. */
  name: string;
  at(secondOfDay: number): TroposphereState;
}

const GRID_STEP_S = 21_600;

/** The a priori troposphere of a site: from VMF grids, else GPT3, else the built-in GPT and GMF. */
export function createTroposphere(site: Geodetic, day: Day, tables: TroposphereTables, warn: Warn): Troposphere {
  const climate = tables.gpt3 ? gpt3State(tables.gpt3, site, day + 0.5) : gptState(site, day + 0.5);
  const [zenithName, mappingName] = tables.gpt3 ? ["GPT3", "VMF3"] : ["GPT", "GMF"];
  const climateName = `${zenithName}/${mappingName}`;
  const grids = gridsOfDay(tables.vmf ?? [], day);
  if (!grids) {
    if (tables.vmf?.length) warn("vmf-incomplete", `no VMF grids cover ${formatDay(day)}, so ${climateName} is used`);
    return { name: climateName, at: () => climate };
  }

  const { kind, rows, columns } = grids[0];
  const nodesS = grids.map((grid) => grid.timeS - dayStartS(day));
  if (grids.length < 5) warn("vmf-incomplete", `the ${kind} grid of 18 h is held until the end of ${formatDay(day)}`);
  if (tables.orography?.rows === rows && tables.orography.columns === columns) {
    const states = grids.map((grid) => vmfState(grid, site, tables.orography));
    return piecewise(`${kind} grid`, nodesS, states);
  }
  warn("vmf-no-orography", `no orography fits the ${kind} grids, so the zenith delays are those of ${zenithName}`);
  const { zenithHydrostaticM, zenithWetM } = climate;
  const states = grids.map((grid) => ({ ...vmfState(grid, site), zenithHydrostaticM, zenithWetM }));
  return piecewise(`${zenithName}/${kind} grid`, nodesS, states);
}

/** The best series of one kind and resolution that has the day's four grids: VMF3 before VMF1, fine before coarse. */
function gridsOfDay(all: VmfGrid[], day: Day): VmfGrid[] | undefined {
  const stepOf = (grid: VmfGrid) => Math.round((grid.timeS - dayStartS(day)) / 3600) / (GRID_STEP_S / 3600);
  const firsts = all
    .filter((grid) => stepOf(grid) === 0)
    .sort((a, b) => b.kind.localeCompare(a.kind) || b.rows - a.rows);
  for (const first of firsts) {
    const alike = all.filter((grid) => grid.kind === first.kind && grid.rows === first.rows);
    const series = [0, 1, 2, 3, 4].map((step) => alike.find((grid) => stepOf(grid) === step));
    if (!series.slice(0, 4).includes(undefined)) return series.filter((grid) => grid !== undefined);
  }
  return undefined;
}

/** Linear in time between states. */
function piecewise(name: string, nodesS: number[], states: TroposphereState[]): Troposphere {
  function at(secondOfDay: number): TroposphereState {
    const i = intervalIndex(nodesS, secondOfDay);
    const weight = Math.max(0, Math.min(1, (secondOfDay - nodesS[i]) / (nodesS[i + 1] - nodesS[i])));
    const mix = (a: number, b: number) => a + weight * (b - a);
    const mixFraction = (a: Fraction, b: Fraction): Fraction => [mix(a[0], b[0]), mix(a[1], b[1]), mix(a[2], b[2])];
    return {
      hydrostatic: mixFraction(states[i].hydrostatic, states[i + 1].hydrostatic),
      wet: mixFraction(states[i].wet, states[i + 1].wet),
      zenithHydrostaticM: mix(states[i].zenithHydrostaticM, states[i + 1].zenithHydrostaticM),
      zenithWetM: mix(states[i].zenithWetM, states[i + 1].zenithWetM),
    };
  }
  return { name, at };
}
