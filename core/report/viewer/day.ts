import type { BiasTable, DayPage, DayStation } from "../pages.ts";
import { dayPageKey, folderOfDate, linkFrom, stationDayKey, stationPageKey } from "../paths.ts";
import { BLUE, byName, GREEN, GREY, systemPalette } from "./charts.ts";
import { type Child, element, link } from "./dom.ts";
import { AXES, count, fixPercent, fixRate, systemName, systemsIn, totalFixes } from "./format.ts";
import { card, chooser, fileList, header, messages, section, tiles, wide } from "./layout.ts";
import { stationMap } from "./map.ts";
import { orbitCards } from "./orbits.ts";
import { reasonsCard } from "./reasons.ts";
import { axisColumns, numbers, table } from "./table.ts";

type Network = NonNullable<DayPage["network"]>;

const to = (key: string) => linkFrom("day", key);
const hrefOf = (date: string, { station, reason }: DayStation) =>
  to(reason ? stationPageKey(station) : stationDayKey(date, station));

const ROLES: Record<string, [label: string, colour: string]> = {
  core: ["In the joint adjustment", BLUE],
  attached: ["Attached to it", GREEN],
  alone: ["Solved alone", GREY],
};

function mapCard({ date, stations }: DayPage): Child {
  const markers = stations.flatMap((entry) => {
    const { station, latitudeDeg, longitudeDeg, role = "alone" } = entry;
    if (latitudeDeg === undefined || longitudeDeg === undefined) return [];
    return [{ station, latitudeDeg, longitudeDeg, group: ROLES[role][0], href: hrefOf(date, entry) }];
  });
  const palette = Object.fromEntries(
    Object.values(ROLES).filter(([label]) => markers.some(({ group }) => group === label)),
  );
  return markers.length > 0 && card("Network map", stationMap(markers, palette));
}

function stationCards(page: DayPage): Child {
  const { date, stations, glossary } = page;
  const shifts = stations.flatMap(
    (entry) =>
      entry.shiftMm?.map((y, axis) => ({ x: entry.station, y, group: AXES[axis], href: hrefOf(date, entry) })) ?? [],
  );
  const rejections = stations.flatMap(({ station, reason }) =>
    reason ? [{ ...reason, about: link(to(stationPageKey(station)), station) }] : [],
  );
  const areFixed = stations.some(({ fixed }) => fixed);
  const list = table(stations, [
    { heading: "Station", value: ({ station }) => station, href: (entry) => hrefOf(date, entry) },
    { heading: "Status", value: ({ reason }) => reason?.code ?? "solved" },
    { heading: "Receiver", value: ({ receiver }) => receiver },
    numbers("Epochs", 0, ({ epochs }) => epochs),
    ...axisColumns<DayStation>("Sigma # (mm)", ({ sigmaMm }) => sigmaMm),
    numbers("Fixed alone (%)", 1, (entry) => (areFixed ? fixPercent(entry) : undefined)),
    numbers("Warnings", 0, ({ warnings }) => warnings.length),
  ]);
  return [
    mapCard(page),
    shifts.length > 0 &&
      card(
        "Network position minus the station's own",
        byName(shifts, { label: "Shift (mm)", zero: true, heightPx: 280 }),
      ),
    rejections.length > 0 && wide(card("Rejected stations", messages(rejections))),
    wide(card("All stations", list, "Open a station for its residuals, zenith delay, clock and TEC.")),
    reasonsCard(
      "Warnings",
      "station",
      stations.flatMap(({ warnings }) => warnings.map((code) => [code, 1] as const)),
      glossary,
    ),
  ];
}

function biasCard(title: string, biases: BiasTable): Child {
  const familyOf = (signal: string) => `${systemName(signal)} ${signal[2] === "L" ? "phase" : "code"}`;
  const signals = Object.keys(biases);
  const families = systemsIn(signals).flatMap((system) => [`${system} code`, `${system} phase`]);
  function show(family: string): Child {
    const points = signals
      .filter((signal) => familyOf(signal) === family)
      .flatMap((signal) => {
        const { owner, valueNs, sigmaNs } = biases[signal];
        return owner.map((x, index) => ({ x, y: valueNs[index], sigma: sigmaNs[index], group: signal.slice(2) }));
      });
    return byName(points, { label: `${family} bias (ns)`, heightPx: 280, zero: true });
  }
  const content = chooser(
    "Signals",
    families.filter((family) => signals.map(familyOf).includes(family)),
    show,
  );
  return signals.length > 0 && card(title, content, "Observable-specific biases, with bars of one sigma.");
}

function qualityCards({ ambiguities, satellites }: Network): Child {
  const groups = systemsIn(Object.keys(ambiguities.systems));
  const rows = Object.entries(ambiguities.systems).map(([letter, counts]) => ({ name: systemName(letter), ...counts }));
  rows
    .sort((a, b) => groups.indexOf(a.name) - groups.indexOf(b.name))
    .push({ name: "GPS with Galileo", ...ambiguities.crossSystem });
  const rates = table(
    rows.filter(({ candidates }) => candidates > 0),
    [
      { heading: "System", value: ({ name }) => name },
      numbers("Candidates", 0, ({ candidates }) => candidates),
      numbers("Fixed", 0, ({ fixed }) => fixed),
      numbers("Fixed (%)", 1, fixPercent),
    ],
  );
  const points = satellites.map(({ satellite, rangeRmsMm }) => ({
    x: satellite,
    y: rangeRmsMm,
    group: systemName(satellite),
  }));
  const palette = systemPalette(satellites.map(({ satellite }) => satellite));
  return [
    card(
      "Range residuals per satellite",
      byName(points, { label: "RMS (mm)", zero: true, palette }),
      "The part of the residuals that all signals of a satellite share.",
    ),
    ambiguities.fixed > 0 && card("Ambiguity fix rate", rates, "Independent double differences of raw ambiguities."),
  ];
}

function networkSections(date: string, network: Network): Child {
  const files = fileList(["solution.json", ...network.files], (name) => to(`${folderOfDate(date)}network/${name}`));
  return [
    section(
      "Biases",
      biasCard("Satellite biases", network.satelliteBiases),
      biasCard("Receiver biases", network.receiverBiases),
    ),
    section(
      "Network solution",
      qualityCards(network),
      card("Products", files),
      network.warnings.length > 0 && card("Warnings of the network stage", messages(network.warnings)),
      wide(
        card(
          "Datum",
          network.datum.map((text) => element("p", {}, text)),
        ),
      ),
    ),
  ];
}

export function dayView(page: DayPage): Child {
  const { date, previous, next, stations, network, networkReason, orbits } = page;
  const rejected = stations.filter(({ reason }) => reason).length;
  const facts = [
    `Day ${folderOfDate(date).slice(5, 8)}`,
    page.products && `products ${page.products}`,
    network && `network ${network.setup}`,
  ];
  return [
    header("day", date, facts.filter(Boolean).join(" · "), [
      previous && link(to(dayPageKey(previous)), `‹ ${previous}`),
      next && link(to(dayPageKey(next)), `${next} ›`),
    ]),
    tiles({
      "Stations solved": count(stations.length - rejected),
      Rejected: count(rejected),
      Satellites: network && count(network.satellites.length),
      "Fixed in the network": fixRate(network?.ambiguities),
      "Fixed by stations alone": fixRate(totalFixes(stations)),
    }),
    networkReason && section("Network solution", wide(card("This day has none", messages([networkReason])))),
    section("Stations", stationCards(page)),
    orbits && section("Orbits and Earth rotation", orbitCards(orbits)),
    network && networkSections(date, network),
  ];
}
