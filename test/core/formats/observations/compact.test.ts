import { describe, expect, it } from "vitest";
import { compactHeader, epoch2, epoch3, header, label, read, record, textOf, types2, types3 } from "./fixtures.ts";

const HEADER = compactHeader("3.04");
const full = (timeS, list) => `${epoch3(timeS, list.length / 3)}      ${list}`;
/** An epoch line that changes the units of the seconds, and perhaps the count and the list. */
const next = (second, rest = "") => `${" ".repeat(20)}${second}${rest && " ".repeat(13) + rest}`;

// G01's code runs 1, 4, 9, 16, 25: differences 3, then 2, then 0 at the third order.
const EPOCHS = [
  [full(0, "G01G02"), "2&123456", "3&1000 3&-500 &&1&", "3&7000 3&8000 &&4&"],
  [next(1, "1         &&&"), "10", "3000 250   &"],
  [next(2, "2         G02"), "", "2000", "3&7500 3&8500 &&&&"],
  [next(3), "", "0 3&100", "1 -1"],
  [next(4), "", "0 1   2", "3&9000 0"],
];
const PLAIN = [
  [epoch3(0, 2), record("G01", 1, [-0.5, 1]), record("G02", 7, [8, 4])],
  [epoch3(1, 1), record("G01", 4, -0.25)],
  [epoch3(2, 2), record("G01", 9), record("G02", 7.5, 8.5)],
  [epoch3(3, 2), record("G01", 16, 0.1), record("G02", 7.501, 8.499)],
  [epoch3(4, 2), record("G01", 25, [0.101, 2]), record("G02", 9, 8.498)],
];
const plainRows = (epochs) => read(textOf(header("3.04"), epochs)).rows;

describe("Compact RINEX", () => {
  it("follows arcs that restart, a satellite that returns, and clock lines", () => {
    expect(read(textOf(HEADER, EPOCHS))).toMatchObject({ rows: plainRows(PLAIN), codes: [] });
  });

  it("of version 1 clears the flags of a missing value", () => {
    const head = compactHeader("2.11", [types2("C1", "L1")]);
    const second = (digit) => `${" ".repeat(17)}${digit}`;
    const epochs = [
      `&${epoch2(0, "  5").slice(1)}`,
      "",
      "3&1000 3&2000   4",
      second(1),
      "",
      "1",
      second(2),
      "",
      "0 3&5",
    ];
    expect(read(textOf(head, epochs)).rows.filter((row) => row.includes("L1C"))).toEqual([
      "00:00:00 G05 L1C 2 4",
      "00:00:02 G05 L1C 0.005 0",
    ]);
  });

  it("keeps the arcs of hundreds of satellites, in epochs of any length", () => {
    const ids = [..."GREC"].flatMap((system) =>
      Array.from({ length: 99 }, (_, i) => system + String(i + 1).padStart(2, "0")),
    );
    const head = compactHeader(
      "3.04",
      [..."GREC"].map((system) => types3(`${system}    1 C1X`)),
    );
    const padding = " ".repeat(60);
    const epochs = [
      [full(0, ids.slice(0, 150).join("")), "", ids.slice(0, 150).map((_, i) => `3&${20_000_000_000 + i}`)],
      [
        `${next(1).padEnd(32)}396${" ".repeat(456)}${ids.slice(150).join("")}`,
        "",
        ids.map((_, i) => (i < 150 ? "1000" : `3&${20_000_001_000 + i}`) + padding),
      ],
    ];
    const { rows, codes } = read(textOf(head, epochs));
    expect(codes).toEqual([]);
    expect(rows.filter((row) => row.startsWith("00:00:01")).sort()).toEqual(
      ids.map((id, i) => `00:00:01 ${id} C1X ${(20_000_001_000 + i) / 1000} 0`).sort(),
    );
  });

  it("tells a repeated epoch from a stray blank line", () => {
    const repeated = read(textOf(HEADER, full(0, "G01"), "", "3&1000", "", "", "0", next(1), "", "5"));
    expect(repeated).toMatchObject({
      rows: ["00:00:00 G01 C1C 1 0", "00:00:01 G01 C1C 1.005 0"],
      codes: ["epoch-order"],
    });
    const spaced = EPOCHS.map((epoch) => [epoch, ""]);
    expect(read(textOf(HEADER, spaced, ""))).toMatchObject({ rows: plainRows(PLAIN), codes: [] });
  });

  it("reads on through an event, and through a second file joined to the first", () => {
    const event = [`>${" ".repeat(30)}4  1`, label("note", "COMMENT")];
    const text = textOf(HEADER, EPOCHS, event, full(5, "G01"), "", "3&1", HEADER, full(6, "G01"), "", "3&2");
    expect(read(text)).toMatchObject({ times: [0, 1, 2, 3, 4, 5, 6], codes: [] });
  });

  it("gives no wrong value after a lost line, and resumes where all arcs restart", () => {
    const lost = EPOCHS.with(3, EPOCHS[3].toSpliced(2, 1));
    const { rows, messages } = read(textOf(HEADER, lost));
    expect(rows).toEqual(plainRows(PLAIN.slice(0, 3)));
    expect(messages).toContain("nothing after 2021-03-14T00:00:02 can be read");
    expect(read(textOf(HEADER, lost, full(9, "G01"), "", "3&1")).times).toEqual([0, 1, 2, 9]);
  });

  it("does not trust a last number without a line break", () => {
    const text = textOf(HEADER, full(0, "G01"), "", "3&1000", next(1), "", "1234");
    expect(read(text.slice(0, -2))).toMatchObject({ times: [0], codes: ["truncated-file"] });
  });
});
