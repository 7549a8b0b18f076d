import * as Plot from "@observablehq/plot";
import { RAD_PER_DEG } from "../../base/constants.ts";
import type { SkyResiduals } from "../pages.ts";
import { skyCells } from "../sky-grid.ts";
import { type Child, element, svg } from "./dom.ts";

type Statistic = "mean" | "rms";

/** The colours end at this share of the cells, so that a few bad ones do not wash out the rest. */
const COLOURED_SHARE = 0.97;

/** North is up and east is right; a unit is a degree from the zenith. */
function pointAt(azimuthDeg: number, elevationDeg: number): { x: number; y: number } {
  const [radius, angle] = [90 - elevationDeg, azimuthDeg * RAD_PER_DEG];
  return { x: Number((radius * Math.sin(angle)).toFixed(1)), y: Number((-radius * Math.cos(angle)).toFixed(1)) };
}

const outlines = skyCells.map(({ azimuthDeg: [from, to], elevationDeg: [low, high] }) => {
  const at = (azimuthDeg: number, elevationDeg: number) => Object.values(pointAt(azimuthDeg, elevationDeg)).join(",");
  const [outer, inner] = [90 - low, 90 - high];
  return `M${at(from, low)}A${outer},${outer} 0 0 1 ${at(to, low)}L${at(to, high)}A${inner},${inner} 0 0 0 ${at(from, high)}Z`;
});

function skyPlot(code: string, valuesMm: (number | null)[], colourOf: (valueMm: number) => string): Child {
  const cells = valuesMm.map((valueMm, cell) => {
    if (valueMm === null) return undefined;
    const { azimuthDeg, elevationDeg } = skyCells[cell];
    const title = `${valueMm.toFixed(1)} mm at azimuth ${azimuthDeg.map(Math.round).join("–")}°, elevation ${elevationDeg.join("–")}°`;
    const colour = colourOf(valueMm);
    return svg(
      "path",
      { d: outlines[cell], fill: colour, stroke: colour, "stroke-width": 0.4 },
      svg("title", {}, title),
    );
  });
  return svg(
    "svg",
    { viewBox: "-106 -106 212 212", role: "img", "aria-label": `Sky plot of ${code}` },
    svg("circle", { r: 90, class: "empty" }),
    cells,
    [30, 60, 90].map((r) => svg("circle", { r, class: "ring" })),
    [30, 60].map((elevationDeg) => svg("text", pointAt(0, elevationDeg), `${elevationDeg}°`)),
    [..."NESW"].map((letter, quarter) => svg("text", pointAt(90 * quarter, -9), letter)),
    svg("text", { x: -88, y: -96, class: "name" }, code),
  );
}

/** A sky plot for each signal, by its code, on one colour scale. */
export function skyPlots(signals: readonly (readonly [string, SkyResiduals])[], statistic: Statistic): Child {
  const valuesMm = signals.map(([, sky]) =>
    sky[statistic].map((value) => (value === null ? null : value * sky.unitMm)),
  );
  const sizes = Float64Array.from(
    valuesMm.flat().filter((value) => value !== null),
    Math.abs,
  ).sort();
  const limit = sizes[Math.floor(COLOURED_SHARE * sizes.length)] || 1;
  const color: Plot.ScaleOptions =
    statistic === "mean"
      ? { type: "linear", scheme: "BuRd", domain: [-limit, limit], label: "Mean residual (mm)", clamp: true }
      : { type: "linear", scheme: "YlGnBu", domain: [0, limit], label: "RMS residual (mm)", clamp: true };
  const { apply } = Plot.scale({ color });
  return [
    element(
      "div",
      { class: "legend" },
      Plot.legend({ color, width: 250, marginLeft: 10, marginRight: 10, ticks: 4, style: { fontSize: "11px" } }),
    ),
    element(
      "div",
      { class: "skies" },
      signals.map(([code], index) => skyPlot(code, valuesMm[index], apply)),
    ),
  ];
}
