import { isPhase } from "../../base/signals.ts";
import { type Epoch, satelliteOfKey } from "./epoch.ts";
import { POWER_FAILURE } from "./epoch-line.ts";
import { type Block, Track } from "./track.ts";
import { HALF_CYCLE, type SatelliteObservations, SLIP } from "./types.ts";

/** Pages never move, so memory grows with the rows and not in doublings. */
const PAGE_VALUES = 65_536;
/** A block, apart from its records, takes the memory of about this many values. */
const BLOCK_VALUES = 50;

/** Keeps epochs whole, as they stream past. Work per satellite is needed only where the list of satellites changes. */
export class KeptRecords {
  readonly tracks = new Map<number, Track>();
  /** The memory in use, counted in values. */
  size = 0;
  /** Whether a satellite has had two records in one epoch. */
  isDoubled = false;
  /** The track of each record, for this revision of the epoch's list. */
  private listed: Track[] = [];
  private revision = -1;
  private block?: Block;
  private page = { values: new Float64Array(), lli: new Uint8Array(), used: 0 };
  private readonly slipped = new Set<Track>();

  /** `index` is −1 for an epoch that is not kept. `halves` are the header's bands with a wavelength factor of 2. */
  add(epoch: Epoch, index: number, halves: Record<string, string>): void {
    if (epoch.flag === POWER_FAILURE) {
      for (const track of this.tracks.values())
        for (const code of track.latest?.layout.codes ?? []) this.slip(track, code);
    }
    if (epoch.revision !== this.revision || epoch.count !== this.listed.length) this.relist(epoch);
    if (index < 0) this.takeSlips(epoch);
    else {
      if (this.slipped.size > 0) this.giveSlips(epoch);
      if (Object.values(halves).some((bands) => bands !== "")) this.flipHalves(epoch, halves);
      this.keep(epoch, index);
    }
  }

  /** `target` is that of `Track.toColumns`. Satellites without values are left out. */
  toColumns(target: Int32Array): SatelliteObservations[] {
    return Array.from(this.tracks.values(), (track) => track.toColumns(target))
      .filter(({ codes }) => codes.length > 0)
      .sort((a, b) => (a.satellite < b.satellite ? -1 : 1));
  }

  private relist({ revision, count, keys, layouts }: Epoch): void {
    this.revision = revision;
    this.block = undefined;
    this.listed = keys.slice(0, count).map((key, record) => {
      const track = this.tracks.get(key) ?? this.addTrack(key);
      if (layouts[record].codes.length > 0) track.isRead = true;
      return track;
    });
  }

  private addTrack(key: number): Track {
    const track = new Track(satelliteOfKey(key));
    this.tracks.set(key, track);
    return track;
  }

  private keep(epoch: Epoch, index: number): void {
    const { width } = epoch;
    if (this.page.used + width > this.page.values.length) {
      const room = Math.max(PAGE_VALUES, width);
      this.page = { values: new Float64Array(room), lli: new Uint8Array(room), used: 0 };
      this.size += room;
      this.block = undefined;
    }
    const { page } = this;
    this.block ??= this.startBlock(epoch);
    this.block.epochs.push(index);
    page.values.set(epoch.values.subarray(0, width), page.used);
    page.lli.set(epoch.lli.subarray(0, width), page.used);
    page.used += width;
  }

  private startBlock({ width, layouts, starts }: Epoch): Block {
    const { values, lli, used } = this.page;
    const block: Block = { epochs: [], width, offset: used, values, lli };
    const { listed } = this;
    for (let record = 0; record < listed.length; record++) {
      if (layouts[record].codes.length === 0) continue;
      if (!listed[record].join(block, starts[record], layouts[record])) this.isDoubled = true;
    }
    this.size += BLOCK_VALUES + 2 * listed.length;
    return block;
  }

  /** Notes a slip for the track's next kept row. */
  private slip(track: Track, code: string): void {
    if (!isPhase(code)) return;
    track.slipped.add(code);
    this.slipped.add(track);
  }

  private takeSlips({ lli, width, starts, layouts }: Epoch): void {
    for (let at = 0, record = 0; at < width; at++) {
      if (!(lli[at] & SLIP)) continue;
      while (at >= starts[record] + layouts[record].codes.length) record++;
      this.slip(this.listed[record], layouts[record].codes[at - starts[record]]);
    }
  }

  private giveSlips({ lli, starts, layouts }: Epoch): void {
    this.listed.forEach((track, record) => {
      if (!this.slipped.delete(track)) return;
      layouts[record].codes.forEach((code, slot) => {
        if (track.slipped.has(code)) lli[starts[record] + slot] |= SLIP;
      });
      track.slipped.clear();
    });
  }

  /** In RINEX 2, bit 1 means the opposite of the header's wavelength factor. */
  private flipHalves({ lli, starts, layouts }: Epoch, halves: Record<string, string>): void {
    this.listed.forEach(({ satellite }, record) => {
      const bands = satellite[0] === "G" ? (halves[satellite] ?? halves[""] ?? "") : "";
      layouts[record].codes.forEach((code, slot) => {
        if (isPhase(code) && bands.includes(code[1])) lli[starts[record] + slot] ^= HALF_CYCLE;
      });
    });
  }
}
