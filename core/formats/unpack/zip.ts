import { crc32 } from "node:zlib";
import { ZerodiffError } from "../../base/diagnostics.ts";
import type { Source } from "../source.ts";
import { inflate } from "./gzip.ts";

// Offsets are those of PKWARE's APPNOTE.TXT, sections 4.3.7, 4.3.12 and 4.3.16.
const LOCAL_HEADER_BYTES = 30;
const DIRECTORY_ENTRY_BYTES = 46;
const END_RECORD_BYTES = 22;
const STORED = 0;
const DEFLATED = 8;
const IN_ZIP64_FIELD = 0xffff_ffff;

interface Member {
  name: string;
  headerAt: number;
  packedBytes: number;
  checksum?: number;
}

/** The files in the directory, without folders and macOS resource forks. Undefined when the directory is lost. */
function listMembers(zip: Buffer): Member[] | undefined {
  const endAt = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (endAt < 0 || endAt + END_RECORD_BYTES > zip.length) return undefined;
  const members: Member[] = [];
  let at = zip.readUInt32LE(endAt + 16);
  while (at + DIRECTORY_ENTRY_BYTES <= endAt && zip.readUInt32LE(at) === 0x0201_4b50) {
    const nameEnd = at + DIRECTORY_ENTRY_BYTES + zip.readUInt16LE(at + 28);
    const name = zip.toString("utf8", at + DIRECTORY_ENTRY_BYTES, nameEnd);
    if (!/\/$|^__MACOSX\/|\.DS_Store$/.test(name)) {
      const [checksum, packedBytes, headerAt] = [16, 20, 42].map((offset) => zip.readUInt32LE(at + offset));
      members.push({ name, headerAt, packedBytes, checksum });
    }
    at = nameEnd + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return members.length > 0 ? members : undefined;
}

/** The chunks of the one file in a zip file. The member's name is never used as a path. */
export function* unzip({ name, bytes, warn }: Source): Generator<Uint8Array> {
  const refuse = (code: ZerodiffError["code"], cause: string) => new ZerodiffError(code, cause, { file: name });
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const members = listMembers(zip);
  if (members && members.length > 1) {
    const names = members.slice(0, 3).map((member) => JSON.stringify(member.name));
    throw refuse("unsupported-compression", `the zip file holds ${members.length} files, such as ${names.join(", ")}`);
  }
  const at = members?.[0].headerAt ?? 0;
  if (at + LOCAL_HEADER_BYTES > zip.length || zip.readUInt32LE(at) !== 0x0403_4b50) {
    throw refuse("corrupt-compression", "the zip file holds no file");
  }
  const method = zip.readUInt16LE(at + 8);
  if (zip[at + 6] & 1) throw refuse("unsupported-compression", "the zip file is encrypted");
  if (method !== STORED && method !== DEFLATED) {
    throw refuse("unsupported-compression", `the zip file uses compression method ${method}`);
  }
  if (!members) warn("truncated-file", "the zip file has no directory, so its first file is read unchecked");
  const packedBytes = members?.[0].packedBytes ?? (zip.readUInt32LE(at + 18) || IN_ZIP64_FIELD);
  const from = at + LOCAL_HEADER_BYTES + zip.readUInt16LE(at + 26) + zip.readUInt16LE(at + 28);
  const data = zip.subarray(from, from + packedBytes);
  let checksum = 0;
  for (const chunk of method === STORED ? [data] : inflate({ name, bytes: data, warn: () => {} }, true)) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (members && checksum !== members[0].checksum) throw refuse("corrupt-compression", "the zip file fails its CRC");
}
