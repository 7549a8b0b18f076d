import { ZerodiffError } from "../../base/diagnostics.ts";
import { type Day, dayOf } from "../../base/time.ts";
import { type ArchiveFile, type Identity, nameOf } from "../archive/file.ts";
import { plainName, recognise } from "../archive/names.ts";
import { listAll } from "../records.ts";
import type { Store } from "../store.ts";
import { createMemo } from "./memo.ts";
import { type Copy, type Remote, topicOf } from "./remote.ts";
import { spell, type Topic } from "./sources.ts";
import type { Tally } from "./tally.ts";
import { verifyContent } from "./verify.ts";

const KEPT_FOLDERS = 32;
const KEPT_OUTCOMES = 20_000;

/** A file that the archive holds or a source offers. `key` is its place in the archive. */
interface Candidate extends ArchiveFile {
  /** In the order of the sources. */
  copies?: Copy[];
}

interface Survey {
  files: ArchiveFile[];
  /** False when a listing failed: what is not among the files may then still be published. */
  isSure: boolean;
}

function folderOf(topic: Topic, day: Day): string {
  if (topic === "observations") return `obs/${spell(day).yearDay}/`;
  if (topic === "products") return `products/${spell(day).wwww}/`;
  return topic === "site-logs" ? "logs/" : "tables/";
}

const homeOf = (identity: Identity) => folderOf(topicOf(identity), dayOf(identity.spanS?.[0] ?? 0));

/** The archive and its sources: what there is, and the way from one to the other. */
export class Stock {
  private readonly folders = createMemo<Promise<Map<string, ArchiveFile>>>(KEPT_FOLDERS);
  private readonly outcomes = createMemo<Promise<boolean>>(KEPT_OUTCOMES);

  constructor(
    readonly archive: Store,
    private readonly remotes: readonly Remote[],
    readonly tally: Tally,
    readonly dryRun: boolean,
  ) {}

  /** By plain name, so that a file counts as held whatever its compression. An empty file does not count. */
  private folder(folder: string): Promise<Map<string, ArchiveFile>> {
    return this.folders(folder, async () => {
      const files = new Map<string, ArchiveFile>();
      for (const entry of await listAll(this.archive, folder)) {
        const identity = entry.size > 0 && !entry.key.includes("/.") && recognise(entry.key);
        if (identity) files.set(plainName(entry.key), { ...identity, ...entry, location: this.archive.location });
      }
      return files;
    });
  }

  async held(topic: Topic, day: Day): Promise<ArchiveFile[]> {
    return [...(await this.folder(folderOf(topic, day))).values()].filter((file) => topicOf(file) === topic);
  }

  async heldAs(file: ArchiveFile): Promise<ArchiveFile | undefined> {
    return (await this.folder(homeOf(file))).get(plainName(file.key));
  }

  /** What is held or offered in the places of these days, each name once. */
  async survey(topic: Topic, days: readonly Day[], accepts: (identity: Identity) => boolean): Promise<Survey> {
    const files = new Map<string, Candidate>();
    const places = new Set<Copy[] | undefined>();
    for (const day of days) {
      for (const file of (await this.held(topic, day)).filter(accepts)) files.set(plainName(file.key), { ...file });
    }
    for (const remote of this.remotes)
      for (const day of days) for (const place of await remote(topic, day)) places.add(place);
    for (const copy of new Set([...places].flatMap((copies) => copies ?? []))) {
      const { name, identity, size = 0 } = copy;
      if (topicOf(identity) !== topic || !accepts(identity)) continue;
      const place = { location: this.archive.location, key: homeOf(identity) + name, size, version: "" };
      const file: Candidate = files.get(plainName(name)) ?? { ...identity, ...place };
      file.copies = [...(file.copies ?? []), copy];
      files.set(plainName(name), file);
    }
    return { files: [...files.values()], isSure: !places.has(undefined) };
  }

  /** Makes sure that the archive holds the file, and says whether it does. With `renew`, a held one is brought up to date. */
  obtain(file: Candidate, renew = false): Promise<boolean> {
    return this.outcomes(plainName(file.key), async () => {
      const held = await this.heldAs(file);
      if (!held || (renew && file.copies)) return this.fetch(file, held);
      this.tally.note({ type: "present", key: held.key });
      return true;
    });
  }

  /** The first of the files that can be had. */
  async obtainOne(files: readonly ArchiveFile[]): Promise<ArchiveFile | undefined> {
    for (const file of files) if (await this.obtain(file)) return file;
    return undefined;
  }

  private async fetch(file: Candidate, held?: ArchiveFile): Promise<boolean> {
    const faults: ZerodiffError[] = [];
    let isStored = false;
    for (const copy of file.copies ?? []) {
      const bytes = await this.verified(copy);
      if (bytes instanceof ZerodiffError) faults.push(bytes);
      if (!(bytes instanceof Uint8Array)) continue;
      await this.store(held?.key ?? homeOf(file) + copy.name, bytes, copy, held !== undefined);
      isStored = true;
      break;
    }
    // A file fails once, however many copies it has, and not at all when a later copy was sound.
    for (const [index, fault] of faults.entries()) {
      this.tally.note({ type: isStored || index > 0 ? "warning" : "failed", ...fault.toDiagnostic() });
    }
    if (!isStored && faults.length === 0) this.tally.missing(`No source has ${nameOf(file)}`);
    return isStored;
  }

  private async verified(copy: Copy): Promise<Uint8Array | ZerodiffError | undefined> {
    if (this.dryRun) return new Uint8Array();
    try {
      const bytes = await copy.read();
      if (bytes) verifyContent(copy.address, bytes, copy.identity.kind);
      return bytes;
    } catch (error) {
      if (error instanceof ZerodiffError) return error;
      throw error;
    }
  }

  private async store(key: string, bytes: Uint8Array, { address, size = 0 }: Copy, isHeld: boolean): Promise<void> {
    // Writing the same bytes again would give the file a new version, and make the next run read its days again.
    const old = isHeld && (await this.archive.get(key));
    if (old && Buffer.compare(old, bytes) === 0) return this.tally.note({ type: "present", key });
    if (!this.dryRun) await this.archive.put(key, bytes);
    this.tally.note({ type: "fetched", key, source: address, bytes: this.dryRun ? size : bytes.length });
  }
}
