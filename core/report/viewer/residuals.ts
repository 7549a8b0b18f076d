import { isPhase } from "../../base/signals.ts";
import type { StationDayPage } from "../pages.ts";
import { byElevation, byHour, byName, stretchesOf } from "./charts.ts";
import type { Child } from "./dom.ts";
import { systemName, systemsIn } from "./format.ts";
import { card, chooser, wide } from "./layout.ts";
import { skyPlots } from "./sky.ts";
import { numbers, table } from "./table.ts";

const KINDS = ["Phase", "Code"];
const kindOf = (code: string) => KINDS[isPhase(code) ? 0 : 1];

function systemCards({ solution, sky }: StationDayPage, system: string): Child {
  const signals = solution.signals.filter((signal) => systemName(signal.system) === system && signal.used > 0);
  const kinds = KINDS.map((kind) => ({ kind, own: signals.filter(({ code }) => kindOf(code) === kind) })).filter(
    ({ own }) => own.length > 0,
  );
  const elevations = kinds.map(({ kind, own }) => {
    const points = own.flatMap(({ code, rmsByElevation }) =>
      rmsByElevation.map((rmsM, band) => ({
        x: (90 * (band + 0.5)) / rmsByElevation.length,
        y: rmsM && 1e3 * rmsM,
        group: code,
      })),
    );
    return card(
      `${kind} residuals against elevation`,
      byElevation(points, { label: `${system} RMS (mm)`, zero: true }),
    );
  });
  const skies = kinds.map(({ kind, own }) => {
    const grids = own.map((signal) => [signal.code, sky[`${signal.system} ${signal.code}`]] as const);
    const content = chooser("Show", ["Mean", "RMS"], (choice) => skyPlots(grids, choice === "Mean" ? "mean" : "rms"));
    return card(
      `${kind} residuals in the sky`,
      content,
      "The zenith is in the middle. Grey cells have no observation.",
    );
  });
  return [elevations, skies];
}

export function residualCards(page: StationDayPage): Child {
  const { signals } = page.solution;
  const systems = systemsIn(signals.filter(({ used }) => used > 0).map(({ system }) => system));
  const list = table(
    systemsIn(signals.map(({ system }) => system)).flatMap((name) =>
      signals.filter(({ system }) => systemName(system) === name),
    ),
    [
      { heading: "Signal", value: ({ system, code }) => `${systemName(system)} ${code}` },
      numbers("RMS (mm)", 1, ({ rms }) => 1e3 * rms),
      numbers("Sigma at zenith (mm)", 1, ({ sigma }) => 1e3 * sigma),
      numbers("Used", 0, ({ used }) => used),
      numbers("Rejected", 0, ({ rejected }) => rejected),
    ],
  );
  return [chooser("Residuals of", systems, (system) => systemCards(page, system)), wide(card("All signals", list))];
}

export function delayCards({ solution: { codeDelays, phaseDelays } }: StationDayPage): Child {
  function show(system: string): Child {
    const inSystem = ({ satellite }: { satellite: string }) => systemName(satellite) === system;
    const codes = codeDelays
      .filter(inSystem)
      .map(({ satellite, code, delayM }) => ({ x: satellite, y: delayM, group: code }))
      .sort((a, b) => a.group.localeCompare(b.group));
    const phases = phaseDelays.filter(inSystem).flatMap(({ satellite, code, secondOfDay, delayM }) => {
      const stretches = stretchesOf(secondOfDay);
      return secondOfDay.map((second, node) => ({
        x: second / 3600,
        y: 1e3 * delayM[node],
        group: code,
        name: satellite,
        stretch: `${satellite} ${stretches[node]}`,
      }));
    });
    return [
      codes.length > 0 &&
        card(
          "Code delays per satellite",
          byName(codes, { label: `${system} code delay (m)`, zero: true }),
          "Satellite plus receiver, relative to this solution's clock and TEC level.",
        ),
      phases.length > 0 &&
        card(
          "Phase delays within the day",
          byHour(phases, { label: `${system} phase delay (mm)` }),
          "A line per satellite, against the two main bands. Each line's level is arbitrary.",
        ),
    ];
  }
  return chooser("Delays of", systemsIn([...codeDelays, ...phaseDelays].map(({ satellite }) => satellite)), show);
}
