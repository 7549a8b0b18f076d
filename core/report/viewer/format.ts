import { SYSTEMS } from "../../base/signals.ts";
import type { Column, FixCount } from "../pages.ts";

export const AXES = ["East", "North", "Up"];

const SYSTEM_NAMES: Record<string, string> = { G: "GPS", R: "GLONASS", E: "Galileo", C: "BeiDou", J: "QZSS" };

/** Of a system letter, a satellite or a signal such as `G L1C`. */
export const systemName = (id: string): string => SYSTEM_NAMES[id[0]] ?? id[0];

/** The names of the systems that these belong to, in the usual order. */
export const systemsIn = (ids: readonly string[]): string[] =>
  SYSTEMS.filter((letter) => ids.some((id) => id[0] === letter)).map(systemName);

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const count = (value: number): string => value.toLocaleString("en");

export const counted = (value: number, noun: string): string => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export const fixPercent = ({ candidates = 0, fixed = 0 }: Partial<FixCount> = {}): number | undefined =>
  candidates > 0 ? (100 * fixed) / candidates : undefined;

/** For a tile. Float solutions have no rate. */
export const fixRate = (counts?: Partial<FixCount>): string | undefined =>
  counts?.fixed ? `${fixPercent(counts)?.toFixed(1)}%` : undefined;

export const totalFixes = (all: readonly (Partial<FixCount> | undefined)[]): FixCount => ({
  candidates: sum(all.map((one) => one?.candidates ?? 0)),
  fixed: sum(all.map((one) => one?.fixed ?? 0)),
});

/** East, north and up on one line. */
export const triple = (values?: Column): string | undefined =>
  values?.every((value) => value !== null) ? values.map((value) => value.toFixed(1)).join(" / ") : undefined;

export const span = (first: string, last: string): string => (first === last ? first : `${first} to ${last}`);

export const degrees = (value: number, [positive, negative]: string, decimals = 3): string =>
  `${Math.abs(value).toFixed(decimals)}° ${value < 0 ? negative : positive}`;
