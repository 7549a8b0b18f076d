import { type Warn, ZerodiffError } from "../../base/diagnostics.ts";
import { isPhase } from "../../base/signals.ts";
import { dayOf, dayStartS, formatDay } from "../../base/time.ts";
import { type Epoch, satelliteOfKey } from "./epoch.ts";
import { EpochChoice } from "./epoch-choice.ts";
import { POWER_FAILURE, SLIP_RECORDS } from "./epoch-line.ts";
import { combine } from "./merge.ts";
import { Scan } from "./scan.ts";
import { Track } from "./track.ts";
import { type ObservationFile, type ObservationHeader, type ReadObservationOptions, SLIP } from "./types.ts";

/** 576 MB. A 1 Hz day of five systems has about 60 million. */
const MAX_KEPT_VALUES = 64_000_000;

interface SlipRecord {
  offsetS: number;
  satellite: string;
  code: string;
}

/** Seconds from `originS`, rounded to the 0.1 µs of the format so that equal tags are equal numbers. */
export const offsetOf = (epoch: Epoch, originS: number): number =>
  Math.round((epoch.wholeS - originS + epoch.second) * 1e7) / 1e7;

/** The header alone. It unpacks only the start of the file, and so knows of no change in mid-file. */
export function readObservationHeader(name: string, fileBytes: Uint8Array, warn: Warn): ObservationHeader {
  const scan = new Scan({ name, bytes: fileBytes, warn });
  scan.close();
  return scan.summary;
}

/** Reads RINEX 2 to 4 or Compact RINEX, as it is stored. Memory follows what `options` keep, not the file's size. */
export function readObservations(
  name: string,
  fileBytes: Uint8Array,
  warn: Warn,
  options: ReadObservationOptions = {},
): ObservationFile {
  const scan = new Scan({ name, bytes: fileBytes, warn }, options);
  const choice = new EpochChoice(options);
  const tracks = new Map<number, Track>();
  const slips: SlipRecord[] = [];
  let originS = options.day === undefined ? undefined : dayStartS(options.day);
  let firstS: number | undefined;
  let keptValues = 0;
  for (const epoch of scan.epochs()) {
    firstS ??= epoch.wholeS + epoch.second;
    originS ??= dayStartS(dayOf(firstS + 0.01));
    const offsetS = offsetOf(epoch, originS);
    if (epoch.flag === SLIP_RECORDS) keptValues += 10 * addSlipRecords(epoch, offsetS, slips);
    else {
      const index = choice.offer(offsetS) ? choice.offsetS.length - 1 : -1;
      keptValues += addRecords(epoch, index, tracks, scan.header.halfCycleBands);
    }
    if (keptValues > MAX_KEPT_VALUES) {
      const cause = `the epochs to keep hold more than the limit of ${MAX_KEPT_VALUES} values`;
      throw new ZerodiffError("limit-exceeded", cause, { file: name });
    }
  }
  for (const [key, track] of tracks) if (!track.isRead) options.onUnread?.(satelliteOfKey(key));
  const target = choice.targets();
  let file: ObservationFile = {
    header: scan.summary,
    originS: originS ?? 0,
    offsetS: Float64Array.from(choice.offsetS.filter((_, index) => target[index] >= 0)),
    satellites: [...tracks]
      .sort(([a], [b]) => a - b)
      .map(([, track]) => track.toColumns(target))
      .filter(({ codes }) => codes.length > 0),
  };
  const isDoubled = file.satellites.some(({ epoch }) => hasRepeats(epoch));
  if (isDoubled) warn("epoch-order", "a satellite has two records in one epoch");
  if (warnOfOrder(choice, warn) || isDoubled) file = { ...file, ...combine([file], file.originS).merged };
  for (const slip of slips) markSlip(file, slip);
  // Many daily files end with the first epoch of the next day.
  if (options.day !== undefined && choice.otherDayCount > Math.min(1, file.offsetS.length)) {
    const cause = `${choice.otherDayCount} epochs are not of ${formatDay(options.day)}`;
    warn("epochs-of-other-days", `${cause}; the file starts on ${formatDay(dayOf(firstS ?? 0))}`);
  }
  return file;
}

/** True when there was something to warn of. */
export function warnOfOrder({ repeatedCount, backwardCount }: EpochChoice, warn: Warn): boolean {
  if (repeatedCount + backwardCount === 0) return false;
  warn("epoch-order", `the time stands still ${repeatedCount} times and steps back ${backwardCount} times`);
  return true;
}

function hasRepeats(epoch: Int32Array): boolean {
  for (let row = 1; row < epoch.length; row++) if (epoch[row] === epoch[row - 1]) return true;
  return false;
}

/** `index` is −1 for an epoch that is not kept. Returns the number of values for which room was made. */
function addRecords(epoch: Epoch, index: number, tracks: Map<number, Track>, halves: Record<string, string>): number {
  if (epoch.flag === POWER_FAILURE) for (const track of tracks.values()) track.slipAll();
  const hasHalves = Object.values(halves).some((bands) => bands !== "");
  let added = 0;
  for (let record = 0; record < epoch.count; record++) {
    const key = epoch.keys[record];
    let track = tracks.get(key);
    if (!track) {
      track = new Track(satelliteOfKey(key));
      tracks.set(key, track);
    }
    if (epoch.layouts[record].codes.length === 0) continue;
    track.isRead = true;
    const bands = hasHalves && track.satellite[0] === "G" ? (halves[track.satellite] ?? halves[""] ?? "") : "";
    if (index < 0) track.pass(epoch, record);
    else added += track.keep(epoch, record, index, bands);
  }
  return added;
}

function addSlipRecords(epoch: Epoch, offsetS: number, slips: SlipRecord[]): number {
  const before = slips.length;
  for (let record = 0; record < epoch.count; record++) {
    epoch.layouts[record].codes.forEach((code, slot) => {
      if (!isPhase(code) || Number.isNaN(epoch.values[epoch.starts[record] + slot])) return;
      slips.push({ offsetS, satellite: satelliteOfKey(epoch.keys[record]), code });
    });
  }
  return slips.length - before;
}

/** Sets the slip bit of the first value at or after the record's time. */
function markSlip(file: ObservationFile, { offsetS, satellite, code }: SlipRecord): void {
  const found = file.satellites.find((candidate) => candidate.satellite === satellite);
  const column = found?.codes.indexOf(code) ?? -1;
  if (!found || column < 0) return;
  let row = 0;
  for (let high = found.epoch.length; row < high; ) {
    const middle = (row + high) >> 1;
    if (file.offsetS[found.epoch[middle]] < offsetS) row = middle + 1;
    else high = middle;
  }
  while (Number.isNaN(found.values[column][row])) row++;
  if (row < found.epoch.length) found.lli[column][row] |= SLIP;
}
