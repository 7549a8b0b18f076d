import type { Warn } from "../../base/diagnostics.ts";
import { type Equipment, type ObservationFile, type SatelliteObservations, SLIP } from "./types.ts";

/** Appends `next` unless it is the equipment already in use. The first entry holds from −Infinity. */
export function addEquipment(history: Equipment[], next: Equipment): void {
  const describe = (entry: Equipment) => JSON.stringify(Object.entries({ ...entry, fromS: 0 }).sort());
  const last = history.at(-1);
  if (!last) history.push({ ...next, fromS: Number.NEGATIVE_INFINITY });
  else if (describe(last) !== describe(next)) history.push(next);
}

/** Rows of one satellite, and the merged index of each epoch of their file. */
interface Piece {
  rows: SatelliteObservations;
  target: Int32Array;
}

function combineSatellite(pieces: Piece[], epochCount: number, tally: { conflicts: number }): SatelliteObservations {
  const rowOf = new Int32Array(epochCount);
  for (const { rows, target } of pieces) for (const index of rows.epoch) rowOf[target[index]] = 1;
  const epoch: number[] = [];
  for (let index = 0; index < epochCount; index++) if (rowOf[index]) rowOf[index] = epoch.push(index) - 1;
  const codes = [...new Set(pieces.flatMap(({ rows }) => rows.codes))];
  const values = codes.map(() => new Float64Array(epoch.length).fill(Number.NaN));
  const lli = codes.map(() => new Uint8Array(epoch.length));
  for (const { rows, target } of pieces) {
    rows.codes.forEach((code, from) => {
      const [toValues, toLli] = [values[codes.indexOf(code)], lli[codes.indexOf(code)]];
      for (let row = 0; row < rows.epoch.length; row++) {
        const value = rows.values[from][row];
        const to = rowOf[target[rows.epoch[row]]];
        if (Number.isNaN(value)) continue;
        if (Number.isNaN(toValues[to])) {
          toValues[to] = value;
          toLli[to] = rows.lli[from][row];
        } else if (toValues[to] !== value) tally.conflicts++;
        else toLli[to] |= rows.lli[from][row] & SLIP;
      }
    });
  }
  return { satellite: pieces[0].rows.satellite, epoch: Int32Array.from(epoch), codes, values, lli };
}

/** All values in ascending time, whatever the order within each part. Of two for one observation the first stays. */
export function combine(parts: ObservationFile[], originS: number) {
  const tags = parts.map((part) => part.offsetS.map((tagS) => Math.round((part.originS - originS + tagS) * 1e7) / 1e7));
  const offsetS = Float64Array.from(new Set(tags.flatMap((part) => [...part]))).sort();
  const indexOf = new Map(Array.from(offsetS, (tagS, index) => [tagS, index]));
  const pieces = new Map<string, Piece[]>();
  parts.forEach((part, index) => {
    const target = Int32Array.from(tags[index], (tagS) => indexOf.get(tagS) ?? 0);
    for (const rows of part.satellites) {
      pieces.set(rows.satellite, [...(pieces.get(rows.satellite) ?? []), { rows, target }]);
    }
  });
  const tally = { conflicts: 0 };
  const satellites = [...pieces]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, group]) => combineSatellite(group, offsetS.length, tally));
  return { merged: { offsetS, satellites }, conflicts: tally.conflicts };
}

/** Joins the files of one station: hours of a day, or one file per system. Where they overlap, the earlier wins. */
export function mergeObservations(parts: ObservationFile[], warn: Warn): ObservationFile {
  const startS = (part: ObservationFile) => part.originS + part.offsetS[0];
  const filled = parts.filter((part) => part.offsetS.length > 0).sort((a, b) => startS(a) - startS(b));
  if (filled.length <= 1) return filled[0] ?? parts[0];
  const [{ header, originS }] = filled;
  const headers = filled.map((part) => part.header);
  const markers = new Set(headers.map(({ markerName }) => markerName.slice(0, 4).toUpperCase()));
  if (markers.size > 1) warn("observation-parts-differ", `the files name the markers ${[...markers].join(", ")}`);
  const { merged, conflicts } = combine(filled, originS);
  if (conflicts > 0) {
    warn(
      "observation-parts-differ",
      `${conflicts} values differ between overlapping files; the earlier file's are used`,
    );
  }
  const changes = filled.flatMap((part) =>
    part.header.equipment.map((entry) => ({ ...entry, fromS: Math.max(entry.fromS, startS(part)) })),
  );
  const equipment: Equipment[] = [];
  for (const entry of changes.sort((a, b) => a.fromS - b.fromS)) addEquipment(equipment, entry);
  const approximatePositionM = headers.find((other) => other.approximatePositionM)?.approximatePositionM;
  const glonassChannels = Object.assign({}, ...headers.map((other) => other.glonassChannels));
  return {
    header: { ...header, ...(approximatePositionM && { approximatePositionM }), equipment, glonassChannels },
    originS,
    ...merged,
  };
}
