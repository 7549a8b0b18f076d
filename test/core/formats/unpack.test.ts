import { crc32, deflateRawSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { openSource } from "../../../core/formats/unpack.ts";
import {
  antennaLine,
  epoch2,
  header,
  label,
  read,
  record,
  refusal,
  series,
  textOf,
  types2,
} from "./observations/fixtures.ts";

const TIMES = Array.from({ length: 9000 }, (_, index) => index);
/** Several chunks long, so that lines straddle them. */
const LONG = Buffer.from(textOf(header("3.04"), series(TIMES)));

function open(bytes) {
  const codes = [];
  return { text: Buffer.from(openSource("sample", bytes, (code) => codes.push(code)).bytes).toString(), codes };
}
const WHOLE = { text: LONG.toString(), codes: [] };

/** LZW as `compress` writes it, clearing the table whenever it is full. */
function compress(bytes, maxWidth = 16) {
  const out = [0x1f, 0x9d, 0x80 | maxWidth];
  let [table, width, inGroup, bits, bitCount] = [new Map(), 9, 0, 0, 0];
  const put = (code) => {
    bits |= code << bitCount;
    for (bitCount += width; bitCount >= 8; bitCount -= 8, bits >>= 8) out.push(bits & 255);
    inGroup = (inGroup + 1) % 8;
  };
  const endGroup = (nextWidth) => {
    while (inGroup > 0) put(0);
    width = nextWidth;
  };
  let code = bytes[0];
  for (const byte of bytes.subarray(1)) {
    const known = table.get(code * 256 + byte);
    if (known === undefined) {
      put(code);
      if (257 + table.size < 2 ** maxWidth) {
        if (257 + table.size === 2 ** width) endGroup(width + 1);
        table.set(code * 256 + byte, 257 + table.size);
      } else {
        put(256);
        endGroup(9);
        table = new Map();
      }
    }
    code = known ?? byte;
  }
  put(code);
  return Buffer.from(bitCount > 0 ? [...out, bits] : out);
}

function zip(members, method = 8) {
  const [locals, directory] = [[], []];
  for (const [name, content] of Object.entries(members)) {
    const data = method === 8 ? deflateRawSync(content) : content;
    const [local, entry] = [Buffer.alloc(30), Buffer.alloc(46)];
    local.write("PK\x03\x04");
    local.writeUInt16LE(method, 8);
    local.writeUInt16LE(name.length, 26);
    entry.write("PK\x01\x02");
    entry.writeUInt32LE(crc32(content), 16);
    entry.writeUInt32LE(data.length, 20);
    entry.writeUInt16LE(name.length, 28);
    entry.writeUInt32LE(Buffer.concat(locals).length, 42);
    locals.push(local, Buffer.from(name), data);
    directory.push(entry, Buffer.from(name));
  }
  const end = Buffer.alloc(22);
  end.write("PK\x05\x06");
  end.writeUInt32LE(Buffer.concat(locals).length, 16);
  return Buffer.concat([...locals, ...directory, end]);
}

const flipped = (bytes, at) =>
  Buffer.from(bytes).fill(
    bytes.at(at) ^ 1,
    (at + bytes.length) % bytes.length,
    ((at + bytes.length) % bytes.length) + 1,
  );

describe("unpacking", () => {
  it.each([
    ["gzip", () => gzipSync(LONG)],
    ["gzip of two members", () => Buffer.concat([gzipSync(LONG.subarray(0, 999)), gzipSync(LONG.subarray(999))])],
    ["gzip padded with zeros", () => Buffer.concat([gzipSync(LONG), Buffer.alloc(512)])],
    [".Z", () => compress(LONG)],
    [".Z with cleared tables", () => compress(LONG, 11)],
    ["zip with a folder and a path that climbs", () => zip({ "a/": Buffer.alloc(0), "../../x": LONG })],
    ["stored zip", () => zip({ x: LONG }, 0)],
    [".Z within gzip", () => gzipSync(compress(LONG))],
  ])("reads %s", (_, pack) => {
    const bytes = pack();
    expect(open(bytes)).toEqual(WHOLE);
    expect(read(bytes)).toMatchObject({ times: TIMES, codes: [] });
  });

  it("reads a gzip stream that other bytes follow", () => {
    const bytes = Buffer.concat([gzipSync(LONG), Buffer.from("<html>moved</html>")]);
    expect(open(bytes)).toEqual({ ...WHOLE, codes: ["ignored-bytes"] });
  });

  it.each([
    ["gzip", gzipSync],
    [".Z", compress],
    ["zip", (bytes) => zip({ x: bytes })],
  ])("uses the whole epochs of a cut %s stream, and says where they end", (_, pack) => {
    const bytes = pack(LONG);
    const { file, times, codes, messages } = read(bytes.subarray(0, Math.floor(bytes.length * 0.7)));
    expect(times.length).toBeGreaterThan(5000);
    expect([...file.satellites[0].values[1]]).toEqual(TIMES.slice(0, times.length).map((timeS) => 1e8 + timeS));
    expect(codes).toEqual(["truncated-file"]);
    expect(messages).toContain(
      `last whole epoch is 2021-03-14T${new Date(times.at(-1) * 1000).toISOString().slice(11, 19)}`,
    );
  });

  it.each([
    ["a wrong gzip checksum", () => flipped(gzipSync(LONG), -6), "corrupt-compression", /incorrect data check/],
    ["a wrong zip checksum", () => flipped(zip({ x: LONG }, 0), 5000), "corrupt-compression", /fails its CRC/],
    ["an impossible .Z code", () => Buffer.from("1f9d90ffff", "hex"), "corrupt-compression", /impossible code/],
    ["a zip of two files", () => zip({ a: LONG, b: LONG }), "unsupported-compression", /2 files, such as "a", "b"/],
    ["bzip2", () => Buffer.from("BZh91AY&SY"), "unsupported-compression", /packed with bzip2/],
  ])("refuses %s", (_, make, code, message) => {
    expect(() => open(make())).toThrow(refusal(code, message));
  });
});

describe("limits", () => {
  const start = gzipSync(textOf(header("3.04"), series([0])));
  const followedBy = (text, count) => Buffer.concat([start, ...Array(count).fill(gzipSync(text))]);

  it("stop a tiny file that inflates to gigabytes", () => {
    const bomb = followedBy(`${" ".repeat(9999)}\n`.repeat(1000), 500);
    expect(() => read(bomb)).toThrow(refusal("limit-exceeded", /inflates more than the limit of 300 times/));
    expect(() => open(bomb)).toThrow(refusal("limit-exceeded", /inflates more than/));
    expect(() => open(gzipSync(gzipSync(gzipSync(gzipSync("x")))))).toThrow(refusal("limit-exceeded", /3 times/));
  });

  it("stop an endless line and an endless header", () => {
    expect(() => read(followedBy("x".repeat(1e6), 2))).toThrow(refusal("limit-exceeded", /line 11 is longer/));
    const comments = Array(10_000).fill(label("again", "COMMENT"));
    expect(() => read(textOf(header("3.04", comments)))).toThrow(refusal("limit-exceeded", /header is longer/));
  });
});

describe.each([
  ["RINEX 3", textOf(header("3.04"), series([0, 30]))],
  [
    "RINEX 2",
    textOf(
      header("2.11", [types2("C1", "L1")]),
      [0, 30].map((timeS) => [epoch2(timeS, "G01"), record("", 1, 2)]),
    ),
  ],
])("%s text", (_, text) => {
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");

  it.each([
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR CR LF", text.replaceAll("\n", "\r\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["a byte-order mark", `\ufeff${text}`],
    ["UTF-16", utf16],
    ["big-endian UTF-16 without a mark", Buffer.from(utf16.subarray(2)).swap16()],
    ["blank lines", `\n${text.replaceAll("\n", "\n\n")}`],
    ["padded lines", text.replace(/.+/g, (line) => line.padEnd(90))],
    ["no last line break", text.trimEnd()],
    ["a DOS end mark", `${text}\x1a`],
    ["lower case", text.toLowerCase().replace("nord", "NORD")],
  ])("with %s reads like the clean file", (_, variant) => {
    expect(read(variant)).toMatchObject({ file: read(text).file, codes: [] });
    expect(read(gzipSync(variant)).file).toEqual(read(text).file);
  });

  it.each([
    ["Latin-1", (line) => Buffer.from(line, "latin1")],
    ["UTF-8 padded by characters", (line) => Buffer.from(line)],
    ["UTF-8 padded by bytes", (line) => Buffer.from(line.replace("ø ", "ø"))],
  ])("with %s in the header keeps its columns", (_, encode) => {
    const [before, after] = text.split(antennaLine("TRM59800.00     SCIS"));
    const line = encode(antennaLine("TRM59800.00     SCIS").replace("77", "7ø"));
    const { file, codes } = read(Buffer.concat([Buffer.from(before), line, Buffer.from(after)]));
    expect(file.header.equipment[0]).toMatchObject({ antennaSerial: "7ø", antenna: "TRM59800.00", radome: "SCIS" });
    expect(codes).toEqual([]);
  });
});

describe("a file that is not observations is refused as what it is:", () => {
  it.each([
    ["<!DOCTYPE html><html><title>Earthdata Login</title>", /web page .*"Earthdata Login"/],
    ['<?xml version="1.0"?><Error><Code>AccessDenied</Code>', /XML document/],
    ["", /is empty/],
    ["version https://git-lfs.github.com/spec/v1\n", /Git LFS pointer/],
    ["\x00\x01\x02\x03", /binary data/],
    ["\u00a0\u00a03.04\u00a0OBSERVATION", /no-break spaces/],
    ["station,x,y,z\n", /starts with "station,x,y,z"/],
    [label("     3.04           N: GNSS NAV DATA    M", "RINEX VERSION / TYPE"), /is a RINEX navigation file, not/],
  ])("%j", (text, message) => {
    expect(() => read(text)).toThrow(refusal("wrong-format", message));
    expect(() => read(gzipSync(text))).toThrow(refusal("wrong-format", message));
  });
});
