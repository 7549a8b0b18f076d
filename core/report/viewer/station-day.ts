import { median } from "../../base/statistics.ts";
import type { Column, StationDayPage } from "../pages.ts";
import { dayPageKey, linkFrom, stationPageKey } from "../paths.ts";
import { byHour, stretchesOf, systemPalette } from "./charts.ts";
import { type Child, link } from "./dom.ts";
import { AXES, count, degrees, fixRate, systemName, systemsIn, triple } from "./format.ts";
import { card, chooser, fileList, header, messages, section, tiles, wide } from "./layout.ts";
import { delayCards, residualCards } from "./residuals.ts";
import { numbers, table } from "./table.ts";

/** Beyond this, a clock in nanoseconds has too many digits for its axis. */
const MICROSECONDS_FROM_NS = 10_000;
const ALL = "All";

function seriesCards({ samples }: StationDayPage): Child {
  const stretches = stretchesOf(samples.secondOfDay);
  const line = (group: string, values: Column, sigmas?: Column) =>
    samples.secondOfDay.map((second, at) => ({
      x: second / 3600,
      y: values[at],
      sigma: sigmas?.[at],
      group,
      stretch: stretches[at],
    }));

  const levelNs = Math.round(median(samples.clockNs.filter((value) => value !== null)));
  const clockNs = samples.clockNs.map((value) => (value ?? Number.NaN) - levelNs);
  const [unit, perUnitNs] = clockNs.some((value) => Math.abs(value) > MICROSECONDS_FROM_NS) ? ["µs", 1e3] : ["ns", 1];
  const clock = line(
    "Receiver clock",
    clockNs.map((value) => value / perUnitNs),
  );

  const motion = samples.motionMm?.flatMap((values, axis) =>
    line(
      AXES[axis],
      values.map((mm) => mm && mm / 1e3),
    ),
  );
  return [
    motion && wide(card("Kinematic position", byHour(motion, { label: "From the mean position (m)" }))),
    card(
      "Zenith delay",
      byHour(line("Total delay, with one sigma", samples.zenithMm, samples.zenithSigmaMm), {
        label: "Zenith delay (mm)",
      }),
    ),
    card(
      "Receiver clock",
      byHour(clock, { label: `Offset (${unit})` }),
      `Against the time scale of the satellite clocks, less a constant ${count(levelNs).replace("-", "−")} ns.`,
    ),
  ];
}

function tecCard({ tec }: StationDayPage): Child {
  const satellites = [...new Set(tec.map(({ satellite }) => satellite))].sort();
  const systems = systemsIn(satellites);
  function show(choice: string): Child {
    const chosen = tec.filter(({ satellite }) => [ALL, systemName(satellite), satellite].includes(choice));
    const points = chosen.flatMap(({ satellite, secondOfDay, slantTecu }, stretch) =>
      secondOfDay.map((second, at) => ({
        x: second / 3600,
        y: slantTecu[at],
        group: systemName(satellite),
        name: satellite,
        stretch,
      })),
    );
    const palette = systemPalette(chosen.map(({ satellite }) => satellite));
    return byHour(points, { label: "Slant TEC (TECU)", palette, heightPx: 280 });
  }
  const explanation =
    "A line per pass. Its level holds whatever code biases the setup leaves in it, so it may be negative.";
  return (
    tec.length > 0 &&
    wide(card("Slant TEC", chooser("Satellites", [ALL, ...systems, ...satellites], show, systems[0]), explanation))
  );
}

function solutionCards({ solution: { position, geodetic, frame, equipment }, warnings, files }: StationDayPage): Child {
  // Some SP3 files state no frame.
  const inFrame = /^(UNDEF)?$/.test(frame) ? "In the orbits' frame" : `In ${frame}`;
  const coordinates = table(
    Object.entries({ X: position.x, Y: position.y, Z: position.z, "Ellipsoidal height": geodetic.heightM }),
    [{ heading: inFrame, value: ([name]) => name }, numbers("Marker (m)", 4, ([, valueM]) => valueM)],
  );
  const setups = table(equipment, [
    { heading: "Receiver", value: ({ receiver }) => receiver },
    { heading: "Firmware", value: ({ firmware }) => firmware },
    { heading: "Antenna", value: ({ antenna, radome }) => `${antenna} ${radome}` },
    { heading: "From", value: ({ from }) => from.slice(11, 19) },
  ]);
  return [
    card("Position", coordinates),
    card("Equipment", setups),
    warnings.length > 0 && card("Warnings", messages(warnings)),
    card("Files", fileList(["solution.json", ...files], encodeURIComponent)),
  ];
}

export function stationDayView(page: StationDayPage): Child {
  const { station, date, solution } = page;
  const { geodetic, sigma, signals } = solution;
  const where = `${degrees(geodetic.latitudeDeg, "NS")}, ${degrees(geodetic.longitudeDeg, "EW")}`;
  return [
    header("station-day", `${station} on ${date}`, `${where} · ${solution.equipment.at(-1)?.receiver}`, [
      link(linkFrom("station-day", stationPageKey(station)), station),
      link(linkFrom("station-day", dayPageKey(date)), date),
    ]),
    tiles({
      Epochs: `${count(solution.epochs)} × ${solution.intervalS} s`,
      Signals: count(signals.filter(({ used }) => used > 0).length),
      "Sigma E / N / U (mm)": triple([sigma.east, sigma.north, sigma.up].map((sigmaM) => 1e3 * sigmaM)),
      "Fixed alone": fixRate(solution.ambiguities),
    }),
    section("Troposphere, clock and ionosphere", seriesCards(page), tecCard(page)),
    section("Residuals", residualCards(page)),
    section("Signal delays", delayCards(page)),
    section("Solution", solutionCards(page)),
  ];
}
