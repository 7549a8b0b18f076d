import type { OverviewPage } from "../pages.ts";
import { dayPageKey, linkFrom, stationDayKey, stationPageKey } from "../paths.ts";
import { calendarCard } from "./calendar.ts";
import { AMBER, BLUE, byDate, byName, RED, SKY } from "./charts.ts";
import { type Child, link } from "./dom.ts";
import { AXES, count, counted, fixPercent, fixRate, span, sum, totalFixes } from "./format.ts";
import { card, header, note, section, tiles, wide } from "./layout.ts";
import { stationMap } from "./map.ts";
import { orbitSeries } from "./orbits.ts";
import { reasonsCard } from "./reasons.ts";
import { axisColumns, numbers, table } from "./table.ts";

type Day = OverviewPage["days"][number];
type Station = OverviewPage["stations"][number];

const dayLink = (date: string) => linkFrom("overview", dayPageKey(date));
/** A station with one solved day has no series to show, so its link skips to that day's plots. */
const stationLink = ({ station, solved, rejected, first }: Station) =>
  linkFrom("overview", solved === 1 && rejected === 0 ? stationDayKey(first, station) : stationPageKey(station));
const rejectedOn = ({ reasons }: Day) => sum(Object.values(reasons));

/** In a large network nearly every day and station has some rejection, so the few are told from the many. */
const FEW_PERCENT = 5;
const gradeOf = (solved: number, rejected: number) =>
  rejected === 0 ? 0 : 100 * rejected < FEW_PERCENT * (solved + rejected) ? 1 : 2;

function mapCard({ stations }: OverviewPage): Child {
  const palette = { "Every day solved": BLUE, [`Under ${FEW_PERCENT}% rejected`]: SKY, "More rejected": AMBER };
  const markers = stations.flatMap((entry) => {
    const { station, latitudeDeg, longitudeDeg, solved, rejected } = entry;
    if (latitudeDeg === undefined || longitudeDeg === undefined) return [];
    const group = Object.keys(palette)[gradeOf(solved, rejected)];
    return [{ station, latitudeDeg, longitudeDeg, group, href: stationLink(entry) }];
  });
  const absent = stations.length - markers.length;
  return card(
    "Network map",
    stationMap(markers, palette),
    absent > 0 ? `Not shown: ${counted(absent, "station")} with no solved day.` : undefined,
  );
}

function completenessCard({ days }: OverviewPage): Child {
  const palette = {
    "All solved": BLUE,
    [`Under ${FEW_PERCENT}% rejected`]: SKY,
    "More, or no network": AMBER,
    "None solved": RED,
  };
  const entries = days.map((day) => {
    const { date, solved, reasons, network } = day;
    const faults = Object.entries(reasons).map(([code, stations]) => `${stations} ${code}`);
    if (network?.code) faults.push(`network: ${network.code}`);
    const group = Object.keys(palette)[solved === 0 ? 3 : network?.code ? 2 : gradeOf(solved, rejectedOn(day))];
    return { date, group, description: [`${solved} solved`, ...faults].join(", "), href: dayLink(date) };
  });
  return calendarCard(entries, palette, "Open a day for its stations, biases and reasons.");
}

function dailyCards({ days }: OverviewPage): Child {
  if (days.length < 2) return undefined;
  const dates = days.map(({ date }) => date);
  const series = (group: string, value: (day: Day) => number | undefined) =>
    days.map((day) => ({ x: day.date, y: value(day), group, href: dayLink(day.date) }));
  const counts = [
    ...series("Solved", ({ solved }) => solved),
    ...series("Rejected", (day) => rejectedOn(day) || undefined),
  ];
  const rates = [
    series("Network", ({ network }) => fixPercent(network)),
    series("Stations alone", ({ figures }) => fixPercent(figures?.stationFixes)),
  ].filter((points) => points.some(({ y }) => y));
  return [
    card(
      "Stations per day",
      byDate(counts, dates, {
        label: "Stations",
        isCount: true,
        zero: true,
        palette: { Solved: BLUE, Rejected: RED },
      }),
    ),
    card(
      "Ambiguity fix rate",
      rates.length > 0
        ? byDate(rates.flat(), dates, { label: "Fixed (%)", domain: [0, 100] })
        : note("No ambiguity is fixed. They stay float unless the run has --ambiguities fixed."),
    ),
  ];
}

function stationCards({ stations }: OverviewPage): Child {
  const scatter = stations.flatMap((entry) =>
    AXES.flatMap((group, axis) =>
      typeof entry.repeatabilityMm?.[axis] === "number"
        ? [{ x: entry.station, y: entry.repeatabilityMm[axis], group, href: stationLink(entry) }]
        : [],
    ),
  );
  const list = table(stations, [
    { heading: "Station", value: ({ station }) => station, href: stationLink },
    numbers("Solved", 0, ({ solved }) => solved),
    numbers("Rejected", 0, ({ rejected }) => rejected),
    { heading: "First", value: ({ first }) => first },
    { heading: "Last", value: ({ last }) => last },
    numbers("Latitude (°)", 2, ({ latitudeDeg }) => latitudeDeg),
    numbers("Longitude (°)", 2, ({ longitudeDeg }) => longitudeDeg),
    ...axisColumns<Station>("Repeat. # (mm)", ({ repeatabilityMm }) => repeatabilityMm),
    ...axisColumns<Station>("Velocity # (mm/yr)", ({ velocityMmPerYear }) => velocityMmPerYear),
  ]);
  return [
    scatter.length > 0 &&
      wide(
        card(
          "Daily repeatability",
          byName(scatter, { label: "Repeatability (mm)", zero: true }),
          "The scatter of the daily positions about each station's trajectory.",
        ),
      ),
    wide(card("All stations", list)),
  ];
}

export function overviewView(page: OverviewPage): Child {
  const { days, stations, glossary } = page;
  const period = days.length > 0 ? span(days[0].date, days[days.length - 1].date) : "No days";
  const lostNetworks = days.flatMap(({ network }) => (network?.code ? [[network.code, 1] as const] : []));
  return [
    header("overview", "GNSS processing report", `${period} · zerodiff ${page.version}`, [
      days.length > 0 && link(dayLink(days[days.length - 1].date), "Latest day"),
      link("summary.json", "summary.json"),
    ]),
    tiles({
      Stations: count(stations.length),
      Days: count(days.length),
      "Station-days solved": count(sum(days.map(({ solved }) => solved))),
      Rejected: count(sum(days.map(rejectedOn))),
      "Network solutions": count(days.filter(({ network }) => network && !network.code).length),
      "Ambiguities fixed": fixRate(totalFixes(days.map(({ network }) => network))),
    }),
    section(
      "Network",
      mapCard(page),
      completenessCard(page),
      dailyCards(page),
      reasonsCard(
        "Rejection reasons",
        "station-day",
        days.flatMap(({ reasons }) => Object.entries(reasons)),
        glossary,
      ),
      reasonsCard("Days without a network solution", "day", lostNetworks, glossary),
    ),
    section("Orbits and Earth rotation", orbitSeries(page)),
    section("Stations", stationCards(page)),
  ];
}
