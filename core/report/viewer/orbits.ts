import type { DayPage, OverviewPage } from "../pages.ts";
import { dayPageKey, linkFrom } from "../paths.ts";
import { AMBER, BLUE, byDate, byName, RED, systemPalette } from "./charts.ts";
import type { Child } from "./dom.ts";
import { systemName, systemsIn } from "./format.ts";
import { card, chooser } from "./layout.ts";
import { numbers, table } from "./table.ts";

const DIRECTIONS = ["Radial", "Along-track", "Cross-track"];
const STATUS_COLOURS: Record<string, string> = { good: BLUE, weak: AMBER, partial: "#cc79a7", misfit: RED };

/** The overview's cards, day by day. */
export function orbitSeries({ days, overlaps, twoDayOverlaps }: OverviewPage): Child {
  const estimated = days.flatMap(({ date, figures }) =>
    figures?.rotation ? [{ date, ...figures.rotation, sigmaM: figures.orbitSigmaM ?? {} }] : [],
  );
  if (estimated.length === 0) return undefined;
  const dates = estimated.map(({ date }) => date);
  const point = (x: string, y: number, group: string) => ({ x, y, group, href: linkFrom("overview", dayPageKey(x)) });
  function bySystem(label: string, values: { date: string; system: string; valueM: number }[]): Child {
    const points = values.map(({ date, system, valueM }) => point(date, 1e3 * valueM, systemName(system)));
    return byDate(points, dates, { label, zero: true, palette: systemPalette(values.map(({ system }) => system)) });
  }
  const sigmas = estimated.flatMap(({ date, sigmaM }) =>
    Object.entries(sigmaM).map(([system, valueM]) => ({ date, system, valueM })),
  );
  function overlapCard(title: string, list: typeof overlaps, explanation: string): Child {
    const values = list.flatMap(({ date, systems }) =>
      Object.entries(systems).map(([system, { medianM }]) => ({ date, system, valueM: medianM })),
    );
    return values.length > 0 && card(title, bySystem("Median 1D RMS (mm)", values), explanation);
  }
  const pole = estimated.flatMap(({ date, xPoleMas, yPoleMas }) => [
    point(date, xPoleMas, "x"),
    point(date, yPoleMas, "y"),
  ]);
  return [
    card("Formal orbit error", bySystem("Median sigma (mm)", sigmas)),
    overlapCard("Orbit overlaps", overlaps, "How far each day's orbits start from where those of the day before end."),
    overlapCard("Two-day overlaps", twoDayOverlaps, "How the two two-day arcs that share a day differ over that day."),
    card("Pole", byDate(pole, dates, { label: "Pole at noon (mas)" })),
    card(
      "Length of day",
      byDate(
        estimated.map(({ date, lodMs }) => point(date, lodMs, "Estimated")),
        dates,
        { label: "Excess length of day (ms)" },
      ),
    ),
  ];
}

function rotationCard({ earthRotation }: NonNullable<DayPage["orbits"]>): Child {
  const rows = [
    { name: "x pole (mas)", ...earthRotation.xPoleMas },
    { name: "y pole (mas)", ...earthRotation.yPoleMas },
    { name: "x rate (mas/day)", ...earthRotation.xRateMasPerDay },
    { name: "y rate (mas/day)", ...earthRotation.yRateMasPerDay },
    { name: "Length of day (ms)", ...earthRotation.lodMs },
  ];
  const content = table(rows, [
    { heading: "At noon", value: ({ name }) => name },
    numbers("Value", 4, ({ value }) => value),
    numbers("Sigma", 4, ({ sigma }) => sigma),
    numbers("Correction", 4, ({ correction }) => correction),
  ]);
  return card("Earth rotation", content);
}

/** A day's cards, satellite by satellite. */
export function orbitCards(orbits: NonNullable<DayPage["orbits"]>): Child {
  const observed = orbits.satellites.filter(({ status }) => status !== "unobserved");
  const unobserved = orbits.satellites
    .filter(({ status }) => status === "unobserved")
    .map(({ satellite }) => satellite);
  const components = (satellite: string, valuesM: number[]) =>
    DIRECTIONS.map((group, axis) => ({ x: satellite, y: 1e3 * valuesM[axis], group }));
  function show(system: string): Child {
    const inSystem = ({ satellite }: { satellite: string }) => systemName(satellite) === system;
    const own = observed.filter(inSystem);
    const sigmas = own.map(({ satellite, sigmaM, status }) => ({ x: satellite, y: 1e3 * sigmaM, group: status }));
    const corrections = own.flatMap(({ satellite, correctionM }) => components(satellite, correctionM));
    const jumps = orbits.overlaps
      .filter(inSystem)
      .flatMap(({ satellite, radialM, alongM, crossM }) => components(satellite, [radialM, alongM, crossM]));
    return [
      card(
        "Formal orbit error",
        byName(sigmas, { label: "Sigma of a coordinate (mm)", zero: true, palette: STATUS_COLOURS }),
        unobserved.length > 0 ? `Unobserved: ${unobserved.join(", ")}.` : undefined,
      ),
      card("Correction to the a priori orbit", byName(corrections, { label: "RMS (mm)", zero: true })),
      jumps.length > 0 &&
        card("Overlap with the day before", byName(jumps, { label: "Jump at midnight (mm)", zero: true })),
    ];
  }
  return [chooser("Orbits of", systemsIn(observed.map(({ satellite }) => satellite)), show), rotationCard(orbits)];
}
