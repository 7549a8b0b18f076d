import { type Warn, ZerodiffError } from "../base/diagnostics.ts";
import type { Source } from "./source.ts";
import { inflate, inflateAtOnce } from "./unpack/gzip.ts";
import { uncompress } from "./unpack/lzw.ts";
import { checkRatio } from "./unpack/ratio.ts";
import { textNormaliser } from "./unpack/text.ts";
import { unzip } from "./unpack/zip.ts";

const MIB = 2 ** 20;
/** A file that is held whole. Twice this, for the moment of joining its chunks, stays under 1 GB. */
const MAX_WHOLE_BYTES = 384 * MIB;
/** A file that is read as a stream. */
const MAX_STREAMED_BYTES = 4096 * MIB;
const MAX_LAYERS = 3;
const HEAD_BYTES = 65_536;

const PACKINGS: [magic: string, name: string, unpack?: (source: Source) => Iterable<Uint8Array>][] = [
  ["1f8b", "gzip", inflate],
  ["1f9d", "compress", uncompress],
  ["504b0304", "zip", unzip],
  ["504b0506", "zip", unzip],
  ["425a68", "bzip2"],
  ["fd377a585a", "xz"],
  ["28b52ffd", "Zstandard"],
  ["377abcaf", "7-Zip"],
  ["52617221", "RAR"],
];

function findPacking(bytes: Uint8Array) {
  const start = Buffer.from(bytes.subarray(0, 5)).toString("hex");
  return PACKINGS.find(([magic]) => start.startsWith(magic));
}

/** The name of the outermost compression, by content. */
export const packingOf = (fileBytes: Uint8Array): string | undefined => findPacking(fileBytes)?.[1];

/** Joins the first chunks, so that the first one is long enough to tell what the file is. */
function* withLongHead(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array();
  for (const chunk of chunks) {
    if (!head) yield chunk;
    else {
      head = head.length === 0 ? chunk : Buffer.concat([head, chunk]);
      if (head.length < HEAD_BYTES) continue;
      yield head;
      head = undefined;
    }
  }
  if (head) yield head;
}

function* unpackLayers(source: Source, maxBytes: number, storedBytes: number, layer: number): Generator<Uint8Array> {
  const refuse = (code: ZerodiffError["code"], cause: string) => new ZerodiffError(code, cause, { file: source.name });
  const [, packing, unpack] = findPacking(source.bytes) ?? [];
  if (packing && !unpack) throw refuse("unsupported-compression", `the file is packed with ${packing}`);
  if (packing && layer === MAX_LAYERS) throw refuse("limit-exceeded", `the file is packed over ${MAX_LAYERS} times`);
  let inner: Uint8Array[] | undefined;
  let total = 0;
  for (const chunk of unpack ? withLongHead(unpack(source)) : [source.bytes]) {
    if (total === 0 && findPacking(chunk)) inner = [];
    total += chunk.length;
    const limit = inner ? MAX_WHOLE_BYTES : maxBytes;
    if (total > limit) throw refuse("limit-exceeded", `the content is larger than the limit of ${limit / MIB} MiB`);
    checkRatio(source.name, storedBytes, total);
    if (inner) inner.push(chunk);
    else yield chunk;
  }
  if (inner)
    yield* unpackLayers({ ...source, bytes: Buffer.concat(inner.splice(0)) }, maxBytes, storedBytes, layer + 1);
}

/** The content of a stored file in chunks, unpacked and with its text normalised. There is always a first chunk. */
export function* unpackChunks(stored: Source, maxBytes = MAX_STREAMED_BYTES): Generator<Uint8Array> {
  let normalise: ReturnType<typeof textNormaliser> | undefined;
  let held: Uint8Array = new Uint8Array();
  for (const chunk of unpackLayers(stored, maxBytes, stored.bytes.length, 0)) {
    if (normalise) yield normalise(held, false);
    normalise ??= textNormaliser(chunk);
    held = chunk;
  }
  yield normalise ? normalise(held, true) : held;
}

/** A stored file, plain or packed, as a reader takes it. */
export function openSource(name: string, fileBytes: Uint8Array, warn: Warn): Source {
  const content = inflateAtOnce(fileBytes, MAX_WHOLE_BYTES);
  const bytes = content && !findPacking(content) ? content : fileBytes;
  const chunks = [...unpackChunks({ name, bytes, warn }, MAX_WHOLE_BYTES)];
  return { name, bytes: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks), warn };
}

/** The first 64 KiB or more of a file's content: enough for `identify`, at a small cost whatever the file's size. */
export function openHead(name: string, fileBytes: Uint8Array): Source {
  const warn = () => {};
  const [bytes] = unpackChunks({ name, bytes: fileBytes, warn });
  return { name, bytes, warn };
}
