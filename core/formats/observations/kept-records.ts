import { isPhase } from "../../base/signals.ts";
import { type Epoch, satelliteOfKey } from "./epoch.ts";
import { POWER_FAILURE } from "./epoch-line.ts";
import { Page } from "./page.ts";
import { Track } from "./track.ts";
import { HALF_CYCLE, type SatelliteObservations, SLIP } from "./types.ts";

/** A satellite's part of a page, apart from its records, takes the memory of about this many values. */
const PART_VALUES = 80;

/** Keeps epochs whole, as they stream past. Work per satellite is needed only where the list of satellites changes. */
export class KeptRecords {
  readonly tracks = new Map<number, Track>();
  /** Whether a satellite has had two records in one epoch. */
  isDoubled = false;
  /** For this revision of the epoch's list: the track of each record, and the list as the page takes it. */
  private listed: Track[] = [];
  private list = new Int32Array();
  private isListDoubled = false;
  private revision = -1;
  private lists = 0;
  private readonly page = new Page();
  private sizeOfParts = 0;
  private readonly slipped = new Set<Track>();

  /** The memory in use, counted in values. */
  get size(): number {
    return this.sizeOfParts + this.page.valueCount;
  }

  /** `index` is −1 for an epoch that is not kept. `halves` are the header's bands with a wavelength factor of 2. */
  add(epoch: Epoch, index: number, halves: ReadonlyMap<string, string>): void {
    if (epoch.flag === POWER_FAILURE) {
      for (const track of this.tracks.values()) for (const code of track.layout?.codes ?? []) this.slip(track, code);
    }
    if (epoch.revision !== this.revision || epoch.count !== this.listed.length) this.relist(epoch);
    if (index < 0) {
      this.takeSlips(epoch);
      return;
    }
    if (this.slipped.size > 0) this.giveSlips(epoch);
    if (halves.size > 0) this.flipHalves(epoch, halves);
    this.isDoubled ||= this.isListDoubled;
    while (!this.page.add(epoch, index, this.list)) this.turnPage();
  }

  /** `target` maps epoch indices to those of the result, or to −1 for epochs that are dropped. Satellites without values are left out. */
  finish(target: Int32Array): SatelliteObservations[] {
    this.turnPage();
    this.page.close();
    const dropping = target.includes(-1) ? target : undefined;
    return Array.from(this.tracks.values(), (track) => track.toColumns(dropping))
      .filter(({ codes }) => codes.length > 0)
      .sort((a, b) => (a.satellite < b.satellite ? -1 : 1));
  }

  private relist({ revision, count, keys, layouts }: Epoch): void {
    const list: number[] = [];
    this.revision = revision;
    this.listed = [];
    this.isListDoubled = false;
    this.lists++;
    for (let record = 0; record < count; record++) {
      const layout = layouts[record];
      const track = this.tracks.get(keys[record]) ?? this.addTrack(keys[record]);
      this.listed.push(track);
      if (layout.codes.length === 0) continue;
      if (track.layout && track.layout !== layout) this.turnPage();
      if (track.listedIn === this.lists) this.isListDoubled = true;
      track.layout = layout;
      track.listedIn = this.lists;
      list.push(keys[record], layout.codes.length);
    }
    this.list = new Int32Array(list);
  }

  private addTrack(key: number): Track {
    const track = new Track(satelliteOfKey(key));
    this.tracks.set(key, track);
    return track;
  }

  private turnPage(): void {
    for (const [key, part] of this.page.split(this.tracks.keys())) {
      this.tracks.get(key)?.add(part);
      this.sizeOfParts += PART_VALUES + part.values.length + part.epoch.length / 2;
    }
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
  private flipHalves({ lli, starts, layouts }: Epoch, halves: ReadonlyMap<string, string>): void {
    this.listed.forEach(({ satellite }, record) => {
      const bands = satellite[0] === "G" ? (halves.get(satellite) ?? halves.get("") ?? "") : "";
      layouts[record].codes.forEach((code, slot) => {
        if (isPhase(code) && bands.includes(code[1])) lli[starts[record] + slot] ^= HALF_CYCLE;
      });
    });
  }
}
