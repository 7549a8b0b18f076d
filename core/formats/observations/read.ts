import { firstAtLeast } from "../../base/columns.ts";
import { type Warn, ZerodiffError } from "../../base/diagnostics.ts";
import { isPhase } from "../../base/signals.ts";
import { dayOf, dayStartS, formatDay } from "../../base/time.ts";
import { inflateAtOnce } from "../unpack/gzip.ts";
import { type Epoch, satelliteOfKey } from "./epoch.ts";
import { EpochChoice } from "./epoch-choice.ts";
import { SLIP_RECORDS } from "./epoch-line.ts";
import { KeptRecords } from "./kept-records.ts";
import { combine } from "./merge.ts";
import { Scan } from "./scan.ts";
import { type ObservationFile, type ObservationHeader, type ReadObservationOptions, SLIP } from "./types.ts";

/** 576 MB. A 1 Hz day of five systems has about 60 million. */
const MAX_KEPT_VALUES = 64_000_000;
/** A day at 30 s is quicker to inflate at once than as a stream. */
const MAX_UNSTREAMED_BYTES = 2 ** 25;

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
  const scan = new Scan({ name, bytes: inflateAtOnce(fileBytes, MAX_UNSTREAMED_BYTES) ?? fileBytes, warn }, options);
  const choice = new EpochChoice(options);
  const kept = new KeptRecords();
  const { tracks } = kept;
  const slips: SlipRecord[] = [];
  let originS = options.day === undefined ? undefined : dayStartS(options.day);
  let firstS: number | undefined;
  for (const epoch of scan.epochs()) {
    firstS ??= epoch.wholeS + epoch.second;
    originS ??= dayStartS(dayOf(firstS + 0.01));
    const offsetS = offsetOf(epoch, originS);
    if (epoch.flag === SLIP_RECORDS) addSlipRecords(epoch, offsetS, slips);
    else {
      const index = choice.offer(offsetS) ? choice.offsetS.length - 1 : -1;
      kept.add(epoch, index, scan.header.halfCycleBands);
    }
    if (kept.size + 10 * slips.length > MAX_KEPT_VALUES) {
      const cause = `the epochs to keep hold more than the limit of ${MAX_KEPT_VALUES} values`;
      throw new ZerodiffError("limit-exceeded", cause, { file: name });
    }
  }
  for (const [key, track] of tracks) if (!track.layout) options.onUnread?.(satelliteOfKey(key));
  const target = choice.targets();
  let file: ObservationFile = {
    header: scan.summary,
    originS: originS ?? 0,
    offsetS: Float64Array.from(choice.offsetS.filter((_, index) => target[index] >= 0)),
    satellites: kept.finish(target),
  };
  const { isDoubled } = kept;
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

function addSlipRecords(epoch: Epoch, offsetS: number, slips: SlipRecord[]): void {
  for (let record = 0; record < epoch.count; record++) {
    epoch.layouts[record].codes.forEach((code, slot) => {
      if (!isPhase(code) || Number.isNaN(epoch.values[epoch.starts[record] + slot])) return;
      slips.push({ offsetS, satellite: satelliteOfKey(epoch.keys[record]), code });
    });
  }
}

/** Sets the slip bit of the first value at or after the record's time. */
function markSlip(file: ObservationFile, { offsetS, satellite, code }: SlipRecord): void {
  const found = file.satellites.find((candidate) => candidate.satellite === satellite);
  const column = found?.codes.indexOf(code) ?? -1;
  if (!found || column < 0) return;
  let row = firstAtLeast(found.epoch, firstAtLeast(file.offsetS, offsetS));
  while (Number.isNaN(found.values[column][row])) row++;
  if (row < found.epoch.length) found.lli[column][row] |= SLIP;
}
