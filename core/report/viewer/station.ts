import * as Plot from "@observablehq/plot";
import { median } from "../../base/statistics.ts";
import type { Series, StationPage } from "../pages.ts";
import { dayPageKey, linkFrom, stationDayKey } from "../paths.ts";
import { calendarCard } from "./calendar.ts";
import { AMBER, BLUE, byDate, RED } from "./charts.ts";
import { type Child, link } from "./dom.ts";
import {
  AXES,
  count,
  degrees,
  fixPercent,
  fixRate,
  span,
  systemName,
  systemsIn,
  totalFixes,
  triple,
} from "./format.ts";
import { card, chooser, header, section, tiles, wide } from "./layout.ts";
import { reasonsCard } from "./reasons.ts";
import { axisColumns, numbers, table } from "./table.ts";

const to = (key: string) => linkFrom("station", key);
const TRAJECTORY = "#1f2933";

function coordinatesCard({ station, steps }: StationPage, { dates, columns }: Series): Child {
  const palette = { "Daily position": BLUE, Outlier: RED, Trajectory: TRAJECTORY, Step: AMBER };
  const times = dates.map((date) => new Date(date));
  function chartOf(axis: string, isDetrended: boolean): Child {
    const [valueMm, sigmaMm, modelMm] = ["", "sigma_", "model_"].map(
      (prefix) => columns[`${prefix}${axis.toLowerCase()}_mm`],
    );
    const points = dates.map((x, day) => ({
      x,
      y: (valueMm[day] ?? Number.NaN) - (isDetrended ? (modelMm[day] ?? 0) : 0),
      sigma: sigmaMm[day],
      group: columns.outlier[day] ? "Outlier" : "Daily position",
      href: to(stationDayKey(x, station)),
    }));
    const marks = () => [
      Plot.ruleX(steps, { x: ({ date }) => new Date(date), stroke: AMBER, strokeWidth: 1.5, pointerEvents: "none" }),
      Plot.line(times, {
        x: times,
        y: isDetrended ? () => 0 : modelMm,
        stroke: TRAJECTORY,
        strokeWidth: 1,
        pointerEvents: "none",
      }),
    ];
    return byDate(points, dates, {
      label: `${axis} (mm)`,
      heightPx: 180,
      palette,
      hideLegend: axis !== AXES[0],
      marks,
    });
  }
  const views = ["From the median", "From the trajectory"];
  const charts = chooser("Show", views, (view) => AXES.map((axis) => chartOf(axis, view === views[1])));
  return wide(card("Coordinate series", charts, "Where there is room, bars show the formal sigma."));
}

function biasCards({ dates, columns }: Series): Child {
  const names = Object.keys(columns);
  const chart = (system: string, label: string, levelOf: (values: number[]) => number) => {
    const points = names
      .filter((name) => systemName(name) === system)
      .flatMap((name) => {
        const level = levelOf(columns[name].filter((value) => value !== null));
        return columns[name].map((value, day) => ({
          x: dates[day],
          y: value === null ? null : value - level,
          group: name.slice(2),
        }));
      });
    return byDate(points, dates, { label: `${system} ${label} (ns)` });
  };
  const show = (system: string) => [
    card(
      "Differential code biases",
      chart(system, "bias", () => 0),
    ),
    dates.length > 1 && card("Their day-to-day variation", chart(system, "bias minus its median", median)),
  ];
  return chooser("Biases of", systemsIn(names), show);
}

function completenessCards({ station, outcomes, glossary }: StationPage): Child {
  const entries = Object.entries(outcomes);
  const dates = Object.keys(outcomes);
  const days = entries.map(([date, outcome]) =>
    typeof outcome === "string"
      ? { date, group: "Rejected", description: outcome, href: to(dayPageKey(date)) }
      : { date, group: "Solved", description: `${outcome[0]} epochs`, href: to(stationDayKey(date, station)) },
  );
  const solved = solvedDays(outcomes).map((day) => ({
    ...day,
    x: day.date,
    group: station,
    href: to(stationDayKey(day.date, station)),
  }));
  return [
    calendarCard(days, { Solved: BLUE, Rejected: RED }, "Open a day for its residuals, zenith delay, clock and TEC."),
    solved.length > 1 &&
      card(
        "Solved epochs",
        byDate(
          solved.map((day) => ({ ...day, y: day.epochs })),
          dates,
          { label: "Epochs per day", zero: true },
        ),
      ),
    solved.some(({ fixed }) => fixed > 0) &&
      card(
        "Ambiguity fix rate",
        byDate(
          solved.map((day) => ({ ...day, y: fixPercent(day) })),
          dates,
          { label: "Fixed alone (%)", domain: [0, 100] },
        ),
      ),
    reasonsCard(
      "Rejection reasons",
      "day",
      entries.flatMap(([, outcome]) => (typeof outcome === "string" ? [[outcome, 1] as const] : [])),
      glossary,
    ),
  ];
}

const solvedDays = (outcomes: StationPage["outcomes"]) =>
  Object.entries(outcomes).flatMap(([date, outcome]) =>
    typeof outcome === "string" ? [] : [{ date, epochs: outcome[0], candidates: outcome[1], fixed: outcome[2] }],
  );

function historyCards({ positionM, steps, equipment }: StationPage): Child {
  const coordinates = table(
    positionM ? [positionM] : [],
    [..."XYZ"].map((letter, axis) => numbers<number[]>(`${letter} (m)`, 4, (row) => row[axis])),
  );
  const stepList = table(steps, [
    { heading: "Date", value: ({ date }) => date },
    ...axisColumns<(typeof steps)[number]>("# (mm)", ({ stepMm }) => stepMm),
    { heading: "Change", value: ({ change }) => change },
  ]);
  const equipmentList = table(equipment, [
    { heading: "From", value: ({ date }) => date },
    { heading: "Receiver", value: ({ receiver }) => receiver },
    { heading: "Firmware", value: ({ firmware }) => firmware },
    { heading: "Antenna", value: ({ antenna }) => antenna },
  ]);
  return [
    positionM && card("Median position", coordinates, "Of the marker."),
    steps.length > 0 && card("Steps", stepList),
    equipment.length > 0 && card("Equipment", equipmentList),
  ];
}

export function stationView(page: StationPage): Child {
  const { station, place, positions, biasesNs } = page;
  const dates = Object.keys(page.outcomes);
  const solved = solvedDays(page.outcomes);
  const where = place ? ` · ${degrees(place.latitudeDeg, "NS")}, ${degrees(place.longitudeDeg, "EW")}` : "";
  return [
    header("station", station, span(dates[0], dates[dates.length - 1]) + where, [
      place && link(to(stationDayKey(place.date, station)), "Latest day's plots"),
      positions && link(to(`series/stations/${station}.csv`), "Series as CSV"),
    ]),
    tiles({
      "Days solved": count(solved.length),
      Rejected: count(dates.length - solved.length),
      "Repeatability E / N / U (mm)": triple(page.repeatabilityMm),
      "Velocity E / N / U (mm/yr)": triple(page.velocityMmPerYear),
      "Fixed alone": fixRate(totalFixes(solved)),
    }),
    section(
      "Position",
      positions && positions.dates.length > 1 && coordinatesCard(page, positions),
      historyCards(page),
    ),
    section("Days", completenessCards(page)),
    section("Receiver biases", biasesNs && biasCards(biasesNs)),
  ];
}
