import { crc32 } from "node:zlib";
import { ZerodiffError } from "../base/diagnostics.ts";

// Layout, little-endian: "ZDF1", the CRC-32 of all that follows it, the length of a JSON description, four zero bytes,
// the description, then the typed arrays. Every part starts at a multiple of eight bytes.
const MAGIC = "ZDF1";
const PREFIX_BYTES = 16;
const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
type ArrayType = keyof typeof ARRAY_TYPES;
const ARRAY_NAMES = Object.keys(ARRAY_TYPES) as ArrayType[];

/** What JSON cannot hold is an array that starts with a tag. A true array starts with `LIST`. */
const LIST = 0;
const NUMBER = 1;
const UNDEFINED = 2;
const TYPED = 3;

const aligned = (byteCount: number) => Math.ceil(byteCount / 8) * 8;

/** Plain data with typed arrays, as bytes. Equal values give equal bytes. */
export function packContainer(kind: string, version: number, value: unknown): Uint8Array {
  const arrays: [offset: number, bytes: Uint8Array][] = [];
  let arrayBytes = 0;
  const describe = (item: unknown): unknown => {
    if (item === undefined) return [UNDEFINED];
    if (Object.is(item, -0)) return [NUMBER, "-0"];
    if (typeof item === "number") return Number.isFinite(item) ? item : [NUMBER, String(item)];
    if (item === null || typeof item === "string" || typeof item === "boolean") return item;
    if (Array.isArray(item)) return [LIST, ...Array.from(item, describe)];
    const type = Object.prototype.toString.call(item).slice(8, -1);
    if (ArrayBuffer.isView(item) && ARRAY_NAMES.includes(type as ArrayType)) {
      const offset = arrayBytes;
      arrays.push([offset, new Uint8Array(item.buffer, item.byteOffset, item.byteLength)]);
      arrayBytes += aligned(item.byteLength);
      return [TYPED, type, offset, item.byteLength];
    }
    if (type !== "Object") throw new TypeError(`A container holds plain data, not a ${type}`);
    return Object.fromEntries(Object.entries(item).map(([key, member]) => [key, describe(member)]));
  };
  const description = Buffer.from(JSON.stringify({ kind, version, value: describe(value) }));
  const arraysAt = aligned(PREFIX_BYTES + description.length);
  const bytes = new Uint8Array(arraysAt + arrayBytes);
  const view = new DataView(bytes.buffer);
  bytes.set(Buffer.from(MAGIC));
  view.setUint32(8, description.length, true);
  bytes.set(description, PREFIX_BYTES);
  for (const [offset, array] of arrays) bytes.set(array, arraysAt + offset);
  view.setUint32(4, crc32(bytes.subarray(8)), true);
  return bytes;
}

/** The value that was packed. Its typed arrays share the memory of `bytes` when that is aligned. */
export function unpackContainer<T>(kind: string, version: number, name: string, bytes: Uint8Array): T {
  const corrupt = (cause: string) => new ZerodiffError("corrupt-container", cause, { file: name });
  const { buffer, byteOffset } = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  const file = Buffer.from(buffer, byteOffset, bytes.length);
  if (file.length <= PREFIX_BYTES || file.toString("latin1", 0, 4) !== MAGIC) throw corrupt(`it is no ${kind} file`);
  if (file.readUInt32LE(4) !== crc32(file.subarray(8))) throw corrupt("it fails its checksum");
  const descriptionEnd = PREFIX_BYTES + file.readUInt32LE(8);
  const found = JSON.parse(file.toString("utf8", PREFIX_BYTES, descriptionEnd));
  if (found.kind !== kind) throw corrupt(`it is a ${found.kind} file, not a ${kind} file`);
  if (found.version !== version) {
    const cause = `it is a ${kind} file of version ${found.version}, and this release reads version ${version}`;
    throw new ZerodiffError("container-version", cause, { file: name });
  }
  const arraysAt = byteOffset + aligned(descriptionEnd);
  const revive = (item: unknown): unknown => {
    if (item === null || typeof item !== "object") return item;
    if (!Array.isArray(item)) {
      return Object.fromEntries(Object.entries(item).map(([key, member]) => [key, revive(member)]));
    }
    if (item[0] === LIST) return item.slice(1).map(revive);
    if (item[0] === NUMBER) return Number(item[1]);
    if (item[0] === UNDEFINED) return undefined;
    const Type = ARRAY_TYPES[item[1] as ArrayType];
    return new Type(buffer as ArrayBuffer, arraysAt + item[2], item[3] / Type.BYTES_PER_ELEMENT);
  };
  return revive(found.value) as T;
}
