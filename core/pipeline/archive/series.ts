/**
 * A series is one line of products that fit together, named as in a long IGS file name: centre, version, campaign
 * and latency, `COD0MGXFIN`. Orbits, clocks, phase biases and attitude are only ever taken from a single series.
 */
export type Series = string;

export const OWN_CENTRE = "ZDF";

/** Short names that are not simply the operational final products of the centre that they spell. */
const SHORT_SERIES: Record<string, Series> = {
  IGR: "IGS0OPSRAP",
  IGU: "IGS0OPSULT",
  IGV: "IGV0OPSULT",
  COR: "COD0OPSRAP",
  COF: "COD1OPSFIN",
  COM: "COD0MGXFIN",
  ESR: "ESA0OPSRAP",
  ESU: "ESA0OPSULT",
  ESM: "ESA0MGXFIN",
  // Made within a day or two, but no later multi-GNSS product of GFZ replaces it.
  GBM: "GFZ0MGXFIN",
  GFM: "GFZ1MGXFIN",
  GBU: "GFZ0MGXULT",
  GRM: "GRG0MGXFIN",
  JPR: "JPL0OPSRAP",
  QZF: "JAX0MGXFIN",
  TUM: "TUM0MGXFIN",
  WUM: "WUM0MGXFIN",
  IG1: "IGS1R01FIN",
  IG2: "IGS2R02FIN",
  CO2: "COD2R02FIN",
  ES2: "ESA2R02FIN",
  GF2: "GFZ2R02FIN",
  GR2: "GRG2R02FIN",
  JP2: "JPL2R02FIN",
  MI2: "MIT2R02FIN",
};

/** CODE marks the latency by a suffix of the extension, as in `COD18782.EPH_R`. */
const SUFFIX_LATENCY: Record<string, string> = { R: "RAP", M: "RAP", U: "ULT", P: "PRD", P2: "PRD", "5D": "PRD" };

export function seriesOfShortName(prefix: string, suffix = ""): Series {
  const series = SHORT_SERIES[prefix] ?? `${prefix}0OPSFIN`;
  return series.slice(0, 7) + (SUFFIX_LATENCY[suffix] ?? series.slice(7));
}

/** Agencies as SP3 and clock headers spell them, where that differs from file names. */
const AGENCIES: Record<string, string> = { AIU: "COD", ESO: "ESA", WHU: "WUM", CNE: "GRG" };
const UNKNOWN = "0UNKUNK";

/** For a file whose name says nothing: the header names the centre, but not which of its series it is. */
export function seriesOfAgency(agency: string): Series {
  const code = agency.trim().toUpperCase().padEnd(3, "X").slice(0, 3);
  return (AGENCIES[code] ?? code) + UNKNOWN;
}

/** Whether two files fit together. Of a file known only by its centre, the user who supplies it is believed. */
export const isSameSeries = (a?: Series, b?: Series): boolean =>
  a !== undefined &&
  b !== undefined &&
  (a === b || (centreOf(a) === centreOf(b) && (a.endsWith(UNKNOWN) || b.endsWith(UNKNOWN))));

export const centreOf = (series: Series): string => series.slice(0, 3).replace("GBM", "GFZ");

const LATENCIES = {
  FIN: "final",
  SNX: "final",
  RAP: "rapid",
  ULT: "ultra-rapid",
  NRT: "ultra-rapid",
  UNK: "unknown",
} as const;
const LATENCY_ORDER = ["final", "unknown", "rapid", "ultra-rapid", "real-time"] as const;
export type Latency = (typeof LATENCY_ORDER)[number];

export const latencyOf = (series: Series): Latency =>
  LATENCIES[series.slice(7) as keyof typeof LATENCIES] ?? "real-time";

const CENTRE_ORDER = ["COD", "GFZ", "GRG", "WUM", "ESA", "IGS", "JPL", "CAS", "DLR"];

const placeIn = (order: readonly string[], value: string) =>
  order.includes(value) ? order.indexOf(value) : order.length;

/** The user's centres, then ours, then final before rapid, then multi-GNSS before the rest. Low is better. */
export const seriesClass = (series: Series, centres: readonly string[]): number[] => [
  placeIn(centres, centreOf(series)),
  placeIn([OWN_CENTRE], centreOf(series)),
  placeIn(LATENCY_ORDER, latencyOf(series)),
  placeIn(["MGX", "MGN", "R03", "R02", "R01", "OPS"], series.slice(4, 7)),
];

/** Settles the order within a class. */
export const seriesOrder = (series: Series): [number, string] => [placeIn(CENTRE_ORDER, centreOf(series)), series];
