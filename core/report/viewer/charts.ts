import * as Plot from "@observablehq/plot";
import { sortedGroups } from "../../analysis/group.ts";
import { median } from "../../base/statistics.ts";
import type { Child } from "./dom.ts";
import { systemsIn } from "./format.ts";
import { responsive, swatches } from "./layout.ts";

/** The first six are those of Okabe and Ito (2008), which stay apart under the common kinds of colour blindness. */
const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#e69f00",
  "#cc79a7",
  "#56b4e9",
  "#6b4c9a",
  "#555555",
  "#8c510a",
  "#9acd32",
  "#e7298a",
  "#000000",
];
export const [BLUE, RED, GREEN, AMBER, , SKY] = COLOURS;
export const GREY = "#9aa5b1";

export type Palette = Record<string, string>;

const paletteOf = (groups: readonly string[]): Palette =>
  Object.fromEntries([...new Set(groups)].map((group, index) => [group, COLOURS[index % COLOURS.length]]));

const SYSTEM_COLOURS = paletteOf(systemsIn([..."GRECJ"]));

/** A system has the same colour on every page. */
export const systemPalette = (ids: readonly string[]): Palette =>
  Object.fromEntries(systemsIn(ids).map((name) => [name, SYSTEM_COLOURS[name]]));

interface Point<X> {
  x: X;
  y: number | null | undefined;
  /** Its entry in the legend. */
  group: string;
  sigma?: number | null;
  /** Points of one group are joined only when they also share this. */
  stretch?: string | number;
  /** What the tooltip calls it, beside its group. */
  name?: string;
  href?: string;
}

interface ChartOptions {
  /** With its unit. */
  label: string;
  palette?: Palette;
  heightPx?: number;
  domain?: [number, number];
  zero?: boolean;
  /** Labels whole numbers only. */
  isCount?: boolean;
  /** For the second and further charts of a stack. */
  hideLegend?: boolean;
  /** Drawn over the points, which would hide them in a long series. */
  marks?: () => Plot.Markish[];
}

const DAY_MS = 86_400_000;
const MARGIN_LEFT_PX = 48;
const LABEL_PX = 12;
/** More points than this get no links or error bars, which would only hide each other. */
const CROWDED = 400;

const brief = (value: number) => String(Number(value.toPrecision(6)));

/** Holds every value and its usual error bar. A few long bars run off the chart rather than flatten the rest. */
function rangeOf(points: readonly Point<unknown>[], zero?: boolean): [number, number] {
  const longest = 2 * median(points.map(({ sigma }) => sigma ?? 0));
  let [least, most] = zero || points.length === 0 ? [0, 0] : [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { y, sigma } of points) {
    const reach = Math.min(sigma ?? 0, longest);
    [least, most] = [Math.min(least, (y ?? 0) - reach), Math.max(most, (y ?? 0) + reach)];
  }
  return least < most ? [least, most] : [least - 1, most + 1];
}

function chart<X>(
  all: readonly Point<X>[],
  { label, palette, heightPx = 230, domain, zero, isCount, hideLegend, marks }: ChartOptions,
  layout: (widthPx: number) => Plot.PlotOptions,
  describeX: (x: X) => string,
  draw: (points: Point<X>[], widthPx: number) => Plot.Markish[],
): Child {
  const points = all.filter(({ y }) => Number.isFinite(y));
  const colours = palette ?? paletteOf(points.map(({ group }) => group));
  const title = ({ x, y, sigma, group, name }: Point<X>) =>
    `${[name ?? [], group].flat().join(", ")}\n${describeX(x)}\n${label}: ${brief(y ?? 0)}${sigma ? ` ± ${brief(sigma)}` : ""}`;
  const tickFormat = (value: number) => (isCount && value % 1 !== 0 ? "" : brief(value).replace("-", "−"));
  const plot = (width: number) =>
    Plot.plot({
      width,
      height: heightPx,
      marginLeft: MARGIN_LEFT_PX,
      marginRight: 14,
      marginTop: 26,
      marginBottom: 38,
      style: { fontSize: "11px", overflow: "visible" },
      y: {
        label,
        grid: true,
        nice: true,
        domain: domain ?? rangeOf(points, zero),
        ticks: heightPx / 45,
        tickFormat,
        labelArrow: "none",
      },
      color: { domain: Object.keys(colours), range: Object.values(colours) },
      ...layout(width),
      marks: [draw(points, width), marks?.(), Plot.tip(points, Plot.pointer({ x: "x", y: "y", title }))],
    });
  return [!hideLegend && swatches(colours), responsive(plot)];
}

const low = ({ y, sigma }: Point<unknown>) => (sigma ? (y ?? 0) - sigma : undefined);
const high = ({ y, sigma }: Point<unknown>) => (sigma ? (y ?? 0) + sigma : undefined);

function dots(points: Point<unknown>[], isCrowded: boolean, dx = 0): Plot.Markish[] {
  return [
    !isCrowded
      ? Plot.ruleX(points, { x: "x", y1: low, y2: high, dx, clip: true, stroke: "group", strokeOpacity: 0.6 })
      : null,
    Plot.dot(points, {
      x: "x",
      y: "y",
      dx,
      fill: "group",
      r: isCrowded ? 1.5 : 3.2,
      href: isCrowded ? undefined : "href",
    }),
  ];
}

function lines(points: Point<number>[]): Plot.Markish[] {
  const z = ({ group, stretch }: Point<number>) => `${group} ${stretch}`;
  return [
    Plot.areaY(
      points.filter(({ sigma }) => sigma),
      { x: "x", y1: low, y2: high, z, clip: true, fill: "group", fillOpacity: 0.18 },
    ),
    Plot.line(points, { x: "x", y: "y", z, stroke: "group", strokeWidth: 1.4 }),
  ];
}

const clockTime = (hours: number) => new Date(Math.round(hours * 3600) * 1000).toISOString().slice(11, 19);

/** Lines against the hour of the day, with a band for the sigma. */
export function byHour(points: readonly Point<number>[], options: ChartOptions): Child {
  const [first, last] = points.reduce(([least, most], { x }) => [Math.min(least, x), Math.max(most, x)], [24, 0]);
  const domain = [Math.floor(first), Math.ceil(last)];
  function layout(widthPx: number): Plot.PlotOptions {
    const step = [1, 2, 3].find((hours) => (domain[1] - domain[0]) / hours < widthPx / 50) ?? 6;
    const ticks = Array.from({ length: 25 }, (_, hour) => hour).filter(
      (hour) => hour % step === 0 && hour >= domain[0] && hour <= domain[1],
    );
    return {
      x: { label: "GPS time (h)", labelAnchor: "center", labelArrow: "none", domain, ticks, tickFormat: String },
    };
  }
  return chart(points, options, layout, clockTime, lines);
}

export function byElevation(points: readonly Point<number>[], options: ChartOptions): Child {
  const x: Plot.ScaleOptions = {
    label: "Elevation (°)",
    domain: [0, 90],
    ticks: [0, 15, 30, 45, 60, 75, 90],
    labelAnchor: "center",
    labelArrow: "none",
  };
  return chart(
    points,
    options,
    () => ({ x }),
    (elevation) => `Elevation ${elevation}°`,
    lines,
  );
}

/** Dots against the date. `dates` spans the axis, so that charts above each other share it. */
export function byDate(points: readonly Point<string>[], dates: readonly string[], options: ChartOptions): Child {
  const [firstMs, lastMs] = [dates[0], dates[dates.length - 1]].map(Date.parse);
  function layout(widthPx: number): Plot.PlotOptions {
    const room = widthPx / 70;
    // Left to itself, the axis of a few days would count hours.
    const ticks = (lastMs - firstMs) / DAY_MS < room ? "day" : room;
    return {
      x: { type: "utc", domain: [new Date(firstMs - DAY_MS / 2), new Date(lastMs + DAY_MS / 2)], ticks, label: null },
    };
  }
  const dated = points.map((point) => ({ ...point, x: new Date(point.x) }));
  return chart(
    dated,
    options,
    layout,
    (date) => date.toISOString().slice(0, 10),
    (own) => dots(own, own.length > CROWDED),
  );
}

/** Dots against satellites or stations. Where their names do not all fit, the tooltip has the rest. */
export function byName(
  points: readonly Point<string>[],
  options: ChartOptions,
  names = [...new Set(points.map(({ x }) => x))].sort(),
): Child {
  function layout(widthPx: number): Plot.PlotOptions {
    const eachPx = (widthPx - MARGIN_LEFT_PX) / names.length;
    const longestPx = 7.5 * Math.max(...names.map(({ length }) => length));
    const isTurned = eachPx < longestPx + 4;
    const ticks = names.filter((_, index) => eachPx >= LABEL_PX || index % Math.ceil((1.5 * LABEL_PX) / eachPx) === 0);
    return {
      marginBottom: 16 + (isTurned ? longestPx : LABEL_PX),
      x: { type: "point", domain: names, ticks, tickRotate: isTurned ? -90 : 0, label: null },
    };
  }
  // Groups that share a name stand side by side, as equal values would hide each other.
  function draw(shown: Point<string>[], widthPx: number): Plot.Markish[] {
    const groups = sortedGroups(shown, ({ group }) => group).map(([, own]) => own);
    groups.sort((a, b) => shown.indexOf(a[0]) - shown.indexOf(b[0]));
    const stepPx = shown.length > names.length ? Math.min(7, (0.5 * widthPx) / names.length / groups.length) : 0;
    return groups.flatMap((own, index) =>
      dots(own, shown.length > CROWDED, stepPx * (index - (groups.length - 1) / 2)),
    );
  }
  return chart(points, options, layout, String, draw);
}

/** Numbers the unbroken stretches of a series, so that no line bridges a gap of several usual steps. */
export function stretchesOf(seconds: readonly number[]): number[] {
  const steps = seconds.map((second, index) => second - (seconds[index - 1] ?? second));
  const gap = 2.5 * median(steps.slice(1));
  let stretch = 0;
  return steps.map((step) => (step > gap ? ++stretch : stretch));
}
