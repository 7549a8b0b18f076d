import { gzipped } from "../../formats/product-name.ts";
import { nameOf } from "../archive/file.ts";
import { recognise } from "../archive/names.ts";
import { createClient, credentialFor } from "./client.ts";
import type { IngestContext } from "./context.ts";
import { type Checksum, type Listed, listBucket, listIndex, readChecksums } from "./listings.ts";
import { createMemo } from "./memo.ts";
import type { Copy, Remote } from "./remote.ts";
import type { IngestRequest, SourceChoice } from "./request.ts";
import { spell } from "./sources.ts";
import type { Tally } from "./tally.ts";
import { addressOf } from "./transfer.ts";
import { verifyBytes } from "./verify.ts";

const KEPT_LISTINGS = 64;

/** A public archive, or a mirror with its layout. */
export function webRemote(
  context: IngestContext,
  request: IngestRequest,
  { name, layout, base }: Extract<SourceChoice, { base: URL }>,
  tally: Tally,
): Remote {
  const client = createClient(context, request, name === "cddis" ? credentialFor(context, base) : undefined);
  const listings = createMemo<Promise<Copy[] | undefined>>(KEPT_LISTINGS);

  async function download(file: Listed, checksum?: Checksum): Promise<Uint8Array | undefined> {
    const answer = await client(file.url);
    // Some servers declare a .gz file as an encoding of the transfer. Its own CRC was then checked in decoding it.
    if (answer?.isDecoded) return /\.gz$/i.test(file.name) ? gzipped(answer.bytes) : answer.bytes;
    if (answer) verifyBytes(addressOf(file.url), answer.bytes, { size: file.size, checksum });
    return answer?.bytes;
  }

  function list(path: string): Promise<Listed[]> | Listed[] {
    const url = new URL(path, base);
    if (!/[/*]$/.test(path)) return [{ name: nameOf({ key: path }), url }];
    return layout.isBucket ? listBucket(client, base, path) : listIndex(client, url);
  }

  async function copiesAt(path: string): Promise<Copy[]> {
    const files = await list(path);
    let published: Promise<Map<string, Checksum>> | undefined;
    async function read(file: Listed) {
      published ??= readChecksums(client, files).catch((error) => {
        published = undefined;
        throw error;
      });
      return download(file, (await published).get(file.name) ?? file.checksum);
    }
    return files.flatMap((file) => {
      const identity = recognise(file.name);
      return identity ? { ...file, identity, address: addressOf(file.url), read: () => read(file) } : [];
    });
  }

  return async (topic, day) => {
    const found = [];
    for (const path of layout[topic]?.(spell(day), request.stations) ?? []) {
      found.push(await listings(path, () => copiesAt(path).catch(tally.fail)));
    }
    return found;
  };
}
