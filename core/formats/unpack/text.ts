const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const END_OF_FILE_MARK = 26;
const SNIFFED_BYTES = 1024;

const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

function utf16Order(head: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const hasZerosAt = (parity: number) => head.subarray(0, 32).every((byte, at) => (byte === 0) === (at % 2 === parity));
  if (head.length < 32) return undefined;
  if (hasZerosAt(1)) return "utf-16le";
  return hasZerosAt(0) ? "utf-16be" : undefined;
}

/**
 * From the start of a file, makes the function that turns each of its chunks into single-byte or UTF-8 text with line
 * feeds and without a byte-order mark or a DOS end mark. Binary files and ordinary text pass without a copy.
 */
export function textNormaliser(start: Uint8Array): (chunk: Uint8Array, isLast: boolean) => Uint8Array {
  let head = asBuffer(start.subarray(0, SNIFFED_BYTES));
  const order = utf16Order(head);
  if (order) head = Buffer.from(new TextDecoder(order).decode(head));
  if (head.includes(0) || head.toString("latin1", 0, 4) === "DAF/") return (chunk) => chunk;
  const decoder = order && new TextDecoder(order);
  const endsLinesWithReturn = !head.includes(LINE_FEED) && head.subarray(0, -2).includes(CARRIAGE_RETURN);
  let markBytes = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0;
  return (chunk, isLast) => {
    let text = decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk.subarray(markBytes);
    markBytes = 0;
    if (endsLinesWithReturn) text = text.map((byte) => (byte === CARRIAGE_RETURN ? LINE_FEED : byte));
    return isLast && text.at(-1) === END_OF_FILE_MARK ? text.subarray(0, -1) : text;
  };
}
