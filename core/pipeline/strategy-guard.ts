import { nameOf } from "./archive/file.ts";
import type { NetworkStrategy, StationStrategy } from "./results.ts";
import type { Settings } from "./strategy.ts";

export const stationStrategy = ({ station, centres }: Settings): StationStrategy => ({ ...station, centres });

export const networkStrategy = (settings: Settings): NetworkStrategy => ({
  ...settings.network,
  frame: settings.frame && nameOf({ key: settings.frame.replaceAll("\\", "/") }),
  radiation: settings.radiation,
  station: stationStrategy(settings),
});

/** These choose which files are written, and change no number. */
const HARMLESS = ["schema", "outputs", "trace"];

function differences(old: object, current: object): string[] {
  const [before, after] = [old, current] as Record<string, unknown>[];
  const show = (value: unknown) => (value === undefined || String(value) === "" ? "unset" : String(value));
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((key) => {
    if (key === "station") return differences(before[key] ?? {}, after[key] ?? {});
    const isSame = HARMLESS.includes(key) || show(before[key]) === show(after[key]);
    return isSame ? [] : [`${key} ${show(before[key])}, now ${show(after[key])}`];
  });
}

/** Why results made with `old` may not be replaced unasked by ones made with `current`, if they may not. */
export function strategyConflict(old: object, current: object): string | undefined {
  // Stations and network have some settings in common.
  const changes = [...new Set(differences(old, current))];
  if (changes.length === 0) return undefined;
  return `it holds results of another strategy (${changes.join("; ")})`;
}
