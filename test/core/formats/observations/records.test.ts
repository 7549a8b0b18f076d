import { describe, expect, it } from "vitest";
import { collectInto } from "../../../../core/base/diagnostics.ts";
import { dayFromCalendar, fromCalendar } from "../../../../core/base/time.ts";
import { mergeObservations } from "../../../../core/formats/observations/index.ts";
import {
  antennaLine,
  epoch2,
  epoch3,
  header,
  heightLine,
  label,
  listing,
  read,
  record,
  refusal,
  series,
  textOf,
  types2,
  types3,
} from "./fixtures.ts";

const HEADER = header("3.04");
const range = (count, stepS, fromS = 0) => Array.from({ length: count }, (_, index) => fromS + index * stepS);
const phaseFlags = ({ file }, satellite = 0) => [...file.satellites[satellite].lli[1]];
const undated = (flag, count) => `>${" ".repeat(30)}${flag}${String(count).padStart(3)}`;

describe("values", () => {
  it("are missing when blank or zero, and any PRN is read", () => {
    const text = textOf(HEADER, epoch3(0, 3), record("G 7", 0, -0.25), record("G99", undefined, 5), record("G33", 7));
    expect(read(text).rows).toEqual(["00:00:00 G07 L1C -0.25 0", "00:00:00 G33 C1C 7 0", "00:00:00 G99 L1C 5 0"]);
  });

  it("keep each loss-of-lock bit by itself", () => {
    expect(phaseFlags(read(textOf(HEADER, series(range(8, 1), String))))).toEqual(range(8, 1));
  });

  it("pass a slip beside a missing value to the next value", () => {
    const text = textOf(HEADER, epoch3(0, 1), record("G01", 1, [0, 1]), series([30, 60]));
    expect(phaseFlags(read(text))).toEqual([0, 1, 0]);
  });

  it("are half cycles under a wavelength factor of 2, unless bit 1 says the opposite", () => {
    const lines = [
      types2("L1", "L2"),
      label("     1     1", "WAVELENGTH FACT L1/2"),
      label("     1     2     1   G 9", "WAVELENGTH FACT L1/2"),
    ];
    const epochs = [4, 6].map((lli, at) => [epoch2(at, " 08G09"), record("", 1, [2, lli]), record("", 1, [2, lli])]);
    const result = read(textOf(header("2.11", lines), epochs));
    expect([phaseFlags(result, 0), phaseFlags(result, 1)]).toEqual([
      [4, 6],
      [6, 4],
    ]);
    expect([...result.file.satellites[1].lli[0]]).toEqual([0, 0]);
  });

  it("of other kinds and systems are left out on request", () => {
    const lines = [types3("G    2 C1C S1C"), types3("E    1 C1X")];
    const text = textOf(header("3.04", lines), epoch3(0, 2), record("G01", 1, 2), record("E01", 3));
    expect(read(text, { kinds: "CL", systems: "G" }).rows).toEqual(["00:00:00 G01 C1C 1 0"]);
  });
});

describe("RINEX 2 records", () => {
  const head = header("2.11", [types2("C1", "L1", "L2", "P2", "S1", "S2")]);
  const ids = range(13, 1, 1).map((number) => `G${String(number).padStart(2)}`);
  const epoch = (timeS, last) => [
    epoch2(timeS, ids.slice(0, 12).join(""), 0, 13),
    " ".repeat(32) + ids[12],
    ...ids.flatMap((_, rank) => [record("", rank + 1), record("", last)]),
  ];

  it("continue over lines, which may be blank", () => {
    const { rows, codes } = read(textOf(head, epoch(0, undefined), "", epoch(30, 45)));
    expect(rows.slice(-3)).toEqual(["00:00:00 G13 C1C 13 0", "00:00:30 G13 C1C 13 0", "00:00:30 G13 S2W 45 0"]);
    expect(codes).toEqual([]);
  });

  it("survive a stray blank line", () => {
    const clean = read(textOf(head, epoch(0, 45), epoch(30, 45)));
    expect(read(textOf(head, epoch(0, 45).toSpliced(6, 0, ""), epoch(30, 45))).rows).toEqual(clean.rows);
  });

  it("are not given to the wrong satellite when a line is lost or doubled", () => {
    for (const damaged of [epoch(0, 45).toSpliced(5, 1), epoch(0, 45).toSpliced(5, 0, record("", 45))]) {
      expect(read(textOf(head, damaged, epoch(30, 45)))).toMatchObject({
        times: [30],
        codes: ["observation-records-skipped"],
      });
    }
  });
});

describe("events", () => {
  it("change the types and the antenna from the next epoch on", () => {
    const changes = [types3("G    2 L2W C1C"), antennaLine("LEIAR25.R4      LEIT"), heightLine("0.5000")];
    const { file, rows, codes } = read(
      textOf(HEADER, series([0]), undated(4, 3), changes, epoch3(30, 1), record("G01", 5, 6)),
    );
    expect(rows.slice(2)).toEqual(["00:00:30 G01 C1C 6 0", "00:00:30 G01 L2W 5 0"]);
    expect(file.header.equipment).toMatchObject([
      { antenna: "TRM59800.00" },
      { fromS: fromCalendar(2021, 3, 14, 0, 0, 30), antenna: "LEIAR25.R4", eccentricityEnuM: [0.02, 0.03, 0.5] },
    ]);
    expect(codes).toEqual([]);
  });

  it("are no epochs, even with a wrong count of lines", () => {
    const comment = label("spliced here", "COMMENT");
    const text = textOf(
      HEADER,
      series([0]),
      epoch3(1, 0, 5),
      undated(4, 9),
      comment,
      series([30]),
      undated(4, 1),
      comment,
      comment,
      series([60]),
    );
    expect(read(text)).toMatchObject({ times: [0, 30, 60], codes: [] });
  });

  it("warn of a moving antenna and of a new marker", () => {
    const text = textOf(HEADER, series([0]), undated(2, 0), undated(3, 1), label("SUED", "MARKER NAME"), series([30]));
    expect(read(text).messages).toMatch(/starts to move.*\n.*from "NORD" to "SUED"/);
  });

  it("turn a power failure and slip records into slips", () => {
    const failure = [epoch3(30, 1, 1), record("G01", 1, 2)];
    const text = textOf(
      HEADER,
      series([0]),
      failure,
      series([60, 90]),
      epoch3(90, 1, 6),
      record("G01", 0, 3),
      series([120]),
    );
    expect(phaseFlags(read(text))).toEqual([0, 1, 0, 1, 0]);
    expect(read(text).rows).toContain("00:01:30 G01 L1C 100000090 1");
  });

  it("include the whole header of a spliced file", () => {
    const second = textOf(header("2.11", [types2("L1", "C1")]), epoch2(30, "G01"), record("", 5, 6));
    const { file, rows, codes } = read(textOf(HEADER, series([0])) + second);
    expect(rows.slice(2)).toEqual(["00:00:30 G01 C1C 6 0", "00:00:30 G01 L1C 5 0"]);
    expect([file.header.equipment.length, codes]).toEqual([1, []]);
  });
});

describe("damage", () => {
  const text = textOf(HEADER, series([0, 30, 60]));

  it.each([
    ["a letter in a number", "20000030.000", "2000O030.000"],
    ["a displaced column", "G01  20000030", "G01   20000030"],
    ["a date that does not exist", "03 14 00 00 30", "02 30 00 00 30"],
  ])("by %s costs that record only", (_, from, to) => {
    const { rows, codes, messages } = read(text.replace(from, to));
    expect(rows).toEqual(read(textOf(HEADER, series([0, 60]))).rows);
    expect(codes).toEqual(["observation-records-skipped"]);
    expect(messages).toMatch(/line 1[12]:/);
  });

  it("by a cut anywhere in the last epoch leaves the whole ones, and says where they end", () => {
    for (let size = text.lastIndexOf(">") + 1; size < text.length - 1; size++) {
      const { times, codes, messages } = read(text.slice(0, size));
      expect([times, codes]).toEqual([[0, 30], ["truncated-file"]]);
      expect(messages).toContain("last whole epoch is 2021-03-14T00:00:30");
    }
  });

  it("by a cut between epochs shows against TIME OF LAST OBS", () => {
    const head = header("3.04", [
      HEADER[6],
      label("  2021     3    14     0     1    0.0000000     GPS", "TIME OF LAST OBS"),
    ]);
    expect(read(textOf(head, series([0, 30]))).codes).toEqual(["truncated-file"]);
    expect(read(textOf(head, series([0, 30, 60]))).codes).toEqual([]);
  });

  it("that leaves no epoch is a refusal", () => {
    expect(() => read(textOf(HEADER))).toThrow(refusal("no-epochs", /before its first whole epoch/));
    expect(() => read(text.slice(0, 200))).toThrow(refusal("truncated-file", /ends in its header/));
  });
});

describe("epochs", () => {
  const decimated = (times, intervalS) => read(textOf(HEADER, series(times)), { intervalS }).times;

  it("that are repeated or out of order are sorted, and the first value stays", () => {
    const { rows, codes } = read(textOf(HEADER, series([0, 60, 30]), epoch3(30, 1), record("G01", 1, 2)));
    expect(rows).toEqual(read(textOf(HEADER, series([0, 30, 60]))).rows);
    expect(codes).toEqual(["epoch-order"]);
  });

  it("keep their true tags when they are decimated", () => {
    expect(decimated(range(100, 1), 30)).toEqual([0, 30, 60, 90]);
    expect(decimated(range(7, 15), 30)).toEqual([0, 30, 60, 90]);
    expect(decimated([15.188, 45.188, 75.188], 30)).toEqual([15.188, 45.188, 75.188]);
    expect(decimated([15.188, 30.188, 45.188, 60.188], 30)).toEqual([30.188, 60.188]);
    expect(decimated([14.999, 45.001, 74.999, 105], 30)).toEqual([14.999, 45.001, 74.999, 105]);
    expect(decimated([0.001, 29.999, 59.998], 30)).toEqual([0.001, 29.999, 59.998]);
    expect(decimated([0, 300, 600], 30)).toEqual([0, 300, 600]);
  });

  it("at the edges of a gap do not stand for the grid points in it", () => {
    expect(decimated([...range(20, 1), ...range(20, 1, 101)], 30)).toEqual([0, 120]);
  });

  it("that are left out pass their slips on", () => {
    const text = textOf(
      HEADER,
      series(range(100, 1), (timeS) => ({ 7: 1, 40: 2, 60: 4 })[timeS] ?? " "),
    );
    expect(phaseFlags(read(text, { intervalS: 30 }))).toEqual([0, 1, 4, 0]);
  });

  it("of other days are left out", () => {
    const day = dayFromCalendar(2021, 3, 14);
    const text = textOf(HEADER, series([0, 30]), epoch3(0, 1, 0, "2021 03 15"), record("G01", 1, 2));
    expect(read(text, { day })).toMatchObject({ times: [0, 30], codes: [] });
    expect(read(text, { day: day - 5 })).toMatchObject({ times: [], codes: ["epochs-of-other-days"] });
  });
});

describe("merging", () => {
  function merge(...texts) {
    const warnings = [];
    const file = mergeObservations(
      texts.map((text) => read(text).file),
      collectInto(warnings),
    );
    return { file, codes: warnings.map(({ code }) => code) };
  }

  it("joins overlapping hours in any order", () => {
    const merged = merge(textOf(HEADER, series([3600, 3630])), textOf(HEADER, series([0, 30, 3600])));
    expect(merged).toEqual({ file: read(textOf(HEADER, series([0, 30, 3600, 3630]))).file, codes: [] });
  });

  it("joins files of different systems, and dates a change of antenna", () => {
    const galileo = textOf(
      header("3.04", [types3("E    1 C1X"), heightLine("0.7000")]),
      epoch3(30, 1),
      record("E11", 9),
    );
    const { file } = merge(textOf(HEADER, series([0, 30])), galileo);
    expect([listing(file).length, listing(file)[0]]).toEqual([5, "00:00:30 E11 C1X 9 0"]);
    expect(file.header.equipment[1]).toMatchObject({ fromS: file.originS + 30, eccentricityEnuM: [0.02, 0.03, 0.7] });
  });

  it("warns when the parts disagree", () => {
    const { file, codes } = merge(textOf(HEADER, series([0, 30])), textOf(HEADER, epoch3(30, 1), record("G01", 1)));
    expect([file.satellites[0].values[0][1], codes]).toEqual([20_000_030, ["observation-parts-differ"]]);
  });
});
