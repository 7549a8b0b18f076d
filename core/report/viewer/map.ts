import * as Plot from "@observablehq/plot";
import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import atlas from "world-atlas/land-110m.json" with { type: "json" };
import { RAD_PER_DEG } from "../../base/constants.ts";
import { add, dot, norm, type Vec3 } from "../../base/vector.ts";
import type { Place } from "../pages.ts";
import type { Palette } from "./charts.ts";
import type { Child } from "./dom.ts";
import { responsive, swatches } from "./layout.ts";

interface Marker extends Place {
  station: string;
  /** Its entry in the legend. */
  group: string;
  href: string;
}

/** A network within this angle of its centre gets a map of its region. */
const REGION_DEG = 30;
/** Any closer, and the coastlines would be too coarse. */
const CLOSEST_DEG = 7;
const LABEL_RISE_PX = 10;

// Natural Earth's land at 1:110 million, which is in the public domain.
const topology = atlas as unknown as Topology;
const land = feature(topology, topology.objects.land);

function directionOf({ latitudeDeg, longitudeDeg }: Place): Vec3 {
  const [latitude, longitude] = [latitudeDeg * RAD_PER_DEG, longitudeDeg * RAD_PER_DEG];
  return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
}

function regionOf(markers: readonly Marker[]): Plot.ProjectionOptions | undefined {
  const directions = markers.map(directionOf);
  const centre = directions.reduce(add);
  const reachDeg = Math.acos(Math.min(1, ...directions.map((one) => dot(one, centre) / norm(centre)))) / RAD_PER_DEG;
  if (!(reachDeg < REGION_DEG)) return undefined;
  const longitude = Math.atan2(centre[1], centre[0]) / RAD_PER_DEG;
  const latitude = Math.asin(centre[2] / norm(centre)) / RAD_PER_DEG;
  const radiusDeg = Math.max(CLOSEST_DEG, 1.25 * reachDeg);
  const coordinates = [-radiusDeg, radiusDeg].map((offset) => [longitude, latitude + offset]);
  return { type: "azimuthal-equal-area", rotate: [-longitude, -latitude], domain: { type: "MultiPoint", coordinates } };
}

/** Leaves out each name that would cover an earlier one, or another station. */
function labels(markers: readonly Marker[]): Plot.Markish {
  const render: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
    const { x = [], y = [] } = values;
    const shown: number[] = [];
    const covers = (a: number, b: number) =>
      Math.abs(x[a] - x[b]) < 8 * markers[a].station.length && Math.abs(y[a] - y[b]) < 14;
    const hides = (a: number, b: number) =>
      Math.abs(x[a] - x[b]) < 4 * markers[a].station.length && Math.abs(y[a] - LABEL_RISE_PX - y[b]) < 8;
    for (const one of index)
      if (!shown.some((other) => covers(one, other)) && !index.some((other) => hides(one, other))) shown.push(one);
    return next?.(shown, scales, values, dimensions, context) ?? null;
  };
  const halo = { fill: "currentColor", stroke: "white", strokeWidth: 2.5 };
  return Plot.text(markers, {
    x: "longitudeDeg",
    y: "latitudeDeg",
    text: "station",
    dy: -LABEL_RISE_PX,
    ...halo,
    href: "href",
    render,
  });
}

export function stationMap(markers: readonly Marker[], palette: Palette): Child {
  if (markers.length === 0) return undefined;
  const region = regionOf(markers);
  const position = { x: "longitudeDeg", y: "latitudeDeg" };
  const title = ({ station, group }: Marker) => `${station}\n${group}`;
  const draw = (width: number) =>
    Plot.plot({
      width,
      height: Math.round(width * (region ? 0.62 : 0.5)),
      margin: 1,
      marginTop: region ? 1 : 8,
      style: { fontSize: "10px", overflow: "visible" },
      projection: region ?? "equal-earth",
      color: { domain: Object.keys(palette), range: Object.values(palette) },
      marks: [
        Plot.sphere({ fill: "#eef4f9", stroke: null }),
        Plot.graticule({ stroke: "white", strokeOpacity: 1, strokeWidth: 0.6 }),
        Plot.geo(land, { fill: "#d5dbe1" }),
        markers.length <= width / 10 ? labels(markers) : null,
        Plot.dot(markers, {
          ...position,
          fill: "group",
          stroke: "white",
          strokeWidth: 0.8,
          r: markers.length > width / 2 ? 2.5 : 4,
          href: "href",
        }),
        Plot.tip(markers, Plot.pointer({ ...position, title, maxRadius: 15 })),
      ],
    });
  return [swatches(palette), responsive(draw)];
}
