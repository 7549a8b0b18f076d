import { constants, gunzipSync } from "node:zlib";
import { Gunzip, InflateRaw } from "minizlib";
import { ZerodiffError } from "../../base/diagnostics.ts";
import type { Source } from "../source.ts";
import { ratioGuard } from "./ratio.ts";

/** Deflate expands at most 1032 times, so one slice never gives more than 34 MB. */
const SLICE_BYTES = 32_768;
const USUAL_MAX_RATIO = 50;

/** Node's own synchronous calls hold the whole output; minizlib drives the same native zlib slice by slice. */
function* inflateSlices(bytes: Uint8Array, raw: boolean, singlyFrom: number): Generator<[Uint8Array, number]> {
  const options = { chunkSize: 262_144, finishFlush: constants.Z_FINISH };
  const stream = raw ? new InflateRaw(options) : new Gunzip(options);
  const output: Uint8Array[] = [];
  let failure: Error | undefined;
  stream.on("data", (chunk) => output.push(chunk));
  stream.on("error", (error) => {
    failure ??= error as Error;
  });
  try {
    for (let at = 0; at <= bytes.length && !failure; ) {
      const size = Math.min(at < singlyFrom ? SLICE_BYTES : 1, bytes.length - at);
      if (size > 0) stream.write(Buffer.from(bytes.buffer, bytes.byteOffset + at, size));
      else stream.end();
      at += Math.max(size, 1);
      for (const chunk of output.splice(0)) yield [chunk, at];
    }
  } finally {
    stream.close();
  }
  if (failure) throw failure;
}

/**
 * The content of a sound gzip file of one member, inflated straight into a buffer of the size that its last four bytes
 * state. Undefined for every other file, which `inflate` then reads or explains.
 */
export function inflateAtOnce(bytes: Uint8Array, maxBytes: number): Uint8Array | undefined {
  if (bytes.length < 18 || bytes[0] !== 0x1f || bytes[1] !== 0x8b) return undefined;
  const size = Buffer.from(bytes.subarray(-4)).readUInt32LE();
  if (size === 0 || size > Math.min(maxBytes, USUAL_MAX_RATIO * bytes.length)) return undefined;
  try {
    return gunzipSync(bytes, { chunkSize: size + constants.Z_MIN_CHUNK, maxOutputLength: size });
  } catch {
    return undefined;
  }
}

/** The chunks of a gzip file of one or more members or, with `raw`, of a bare deflate stream. */
export function* inflate({ name, bytes, warn }: Source, raw = false): Generator<Uint8Array> {
  let givenBytes = 0;
  let readBytes = 0;
  // Bytes after the last member fail the slice that they share with it. A second pass reads that slice byte by byte.
  for (const isSecondPass of [false, true]) {
    const guard = ratioGuard(name);
    let madeBytes = 0;
    try {
      for (const [chunk, at] of inflateSlices(bytes, raw, isSecondPass ? readBytes : bytes.length)) {
        madeBytes += chunk.length;
        guard(at, madeBytes);
        if (madeBytes <= givenBytes) continue;
        const fresh = chunk.subarray(Math.max(0, chunk.length - (madeBytes - givenBytes)));
        givenBytes = madeBytes;
        readBytes = at;
        yield fresh;
      }
      return;
    } catch (error) {
      if (error instanceof ZerodiffError) throw error;
      const message = (error as Error).message.replace("zlib: ", "");
      if (message === "unexpected end of file") {
        warn("truncated-file", `the compressed stream is cut, after ${givenBytes} bytes of content`);
        return;
      }
      if (message !== "incorrect header check") {
        throw new ZerodiffError("corrupt-compression", `inflation fails: ${message}`, { file: name, cause: error });
      }
    }
  }
  warn("ignored-bytes", "bytes that are not gzip data follow the compressed stream");
}
