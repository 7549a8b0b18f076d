import { ZerodiffError } from "../../base/diagnostics.ts";
import { Kernel } from "../kernel/kernel.ts";
import type { Source } from "../source.ts";
import { ratioGuard } from "./ratio.ts";

const HEADER_BYTES = 3;
const PACKED_BYTES = 32_768;
const CHUNK_BYTES = 65_536;
const MAX_STRING_BYTES = 65_536;
const DICTIONARY_BYTES = 16 * 65_536;

/** The chunks of a `.Z` file. */
export function* uncompress({ name, bytes, warn }: Source): Generator<Uint8Array> {
  const corrupt = (cause: string) => new ZerodiffError("corrupt-compression", `the .Z stream ${cause}`, { file: name });
  const [maxWidth, clears] = [bytes[2] & 31, bytes[2] >= 128];
  if (maxWidth < 9 || maxWidth > 16) throw corrupt("has no valid header");
  const kernel = new Kernel(PACKED_BYTES, 2 ** 21);
  kernel.room({ dictionary: DICTIONARY_BYTES, unpacked: CHUNK_BYTES + MAX_STRING_BYTES + 16, lzwState: 4 });
  kernel.routines.startLzw(clears);
  const cursor = kernel.view("cursor");
  const guard = ratioGuard(name);
  let [bit, total] = [8 * HEADER_BYTES, 0];
  try {
    while (bit < 8 * bytes.length) {
      const from = Math.floor(bit / 8);
      cursor.set([bit % 8, 0]);
      const size = kernel.routines.uncompress(kernel.putText(bytes, from), CHUNK_BYTES, maxWidth, clears);
      total += size;
      if (cursor[1]) throw corrupt(`holds an impossible code after ${total} bytes of content`);
      if (8 * from + cursor[0] === bit) break;
      bit = 8 * from + cursor[0];
      guard(bit / 8, total);
      if (size > 0) yield Buffer.from(kernel.view("unpacked", size));
    }
  } finally {
    kernel.release();
  }
  // The format has no end mark, but a whole stream leaves less than a byte over.
  if (8 * bytes.length - bit >= 8) warn("truncated-file", `the .Z stream is cut, after ${total} bytes of content`);
}
