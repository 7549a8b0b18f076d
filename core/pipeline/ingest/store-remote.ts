import { diagnostic, ZerodiffError } from "../../base/diagnostics.ts";
import { type Day, dayOf } from "../../base/time.ts";
import { nameOf } from "../archive/file.ts";
import { looksLikeData, recognise } from "../archive/names.ts";
import type { Store } from "../store.ts";
import { type Copy, type Remote, topicOf } from "./remote.ts";
import type { Tally } from "./tally.ts";
import { verifyBytes } from "./verify.ts";

const HIDDEN = /(^|\/)(\.|__MACOSX\/)/;

export interface Scope {
  from: Day;
  to: Day;
  isWanted(station: string): boolean;
}

/** The days of the scope, and one to either side, that a span touches. */
function daysOf([fromS, untilS]: [number, number], { from, to }: Scope): Day[] {
  const [first, last] = [Math.max(dayOf(fromS), from - 1), Math.min(dayOf(untilS - 0.5), to + 1)];
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => first + index);
}

/** A folder or an S3 prefix in any layout. It is listed once, and only what lies in the scope is kept in mind. */
export function storeRemote(store: Store, scope: Scope, tally: Tally): Remote {
  const addressOf = (key: string) => `${store.location.replace(/\/$/, "")}/${key}`;
  const failAt = (key: string) => (cause: Error) => {
    if (cause instanceof ZerodiffError) throw cause;
    throw new ZerodiffError("source-unavailable", cause.message, { file: addressOf(key), cause });
  };

  async function read(key: string, size: number): Promise<Uint8Array | undefined> {
    const bytes = await store.get(key).catch(failAt(key));
    if (bytes) verifyBytes(addressOf(key), bytes, { size });
    return bytes;
  }

  async function index(): Promise<Map<string, Copy[]>> {
    const groups = new Map<string, Copy[]>();
    const add = (group: string, copy: Copy) => groups.get(group)?.push(copy) ?? groups.set(group, [copy]);
    const unnamed: string[] = [];
    for await (const { key, size } of store.list("")) {
      if (HIDDEN.test(key)) continue;
      const identity = recognise(key);
      if (!identity && looksLikeData(key)) unnamed.push(key);
      if (!identity || (identity.kind === "observations" && !scope.isWanted(identity.station ?? ""))) continue;
      const copy = { name: nameOf({ key }), identity, size, address: addressOf(key), read: () => read(key, size) };
      for (const day of identity.spanS ? daysOf(identity.spanS, scope) : [""]) add(topicOf(identity) + day, copy);
    }
    if (unnamed.length > 0) {
      const cause = `files whose names follow no convention are not copied (${unnamed.length}, such as ${unnamed[0]})`;
      tally.note({ type: "warning", ...diagnostic("source-files-unnamed", cause, store.location) });
    }
    return groups;
  }

  let indexed: Promise<Map<string, Copy[]> | undefined> | undefined;
  return async (topic, day) => {
    indexed ??= index().catch(failAt("")).catch(tally.fail);
    const groups = await indexed;
    return [groups && (groups.get(topic + day) ?? groups.get(topic) ?? [])];
  };
}
