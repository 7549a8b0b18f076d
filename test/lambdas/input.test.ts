import { describe, expect, it } from "vitest";
import { formatDay } from "../../core/base/time.ts";
import { acceptInput } from "../../lambdas/input.ts";

const places = {
  ingest: true,
  archive: "s3://data/archive/",
  results: "s3://data/results/",
  readable: ["s3://tables/"],
};
const START = "2024-03-10T06:00:01.123Z";
const accept = (input, name = "name", start = START) => acceptInput(input, places, name, start);

describe("the state machine's input", () => {
  it("may be empty", () => {
    expect(accept({}).request).toEqual({ archive: "s3://data/archive/", out: "s3://data/results/main/", strategy: {} });
  });

  it("counts the latest days back from the execution's start, across a leap day", () => {
    const { request, due } = accept({ latest: { days: 10, delay: 1, due: 3 } });
    expect(request).toMatchObject({ from: "2024-02-29", to: "2024-03-09" });
    expect([due.from, due.to].map(formatDay)).toEqual(["2024-02-29", "2024-03-07"]);
  });

  it("holds no day due that the run leaves out", () => {
    expect(formatDay(accept({ latest: { delay: 9 } }).due.to)).toBe("2024-03-01");
  });

  it.each([
    [[], /not a JSON object/],
    [{ latest: {}, from: "2024-001" }, /cannot go with/],
    [{ latest: { day: 3 } }, /Did you mean "days"/],
    [{ latest: { days: 1.5 } }, /whole days/],
    [{ out: "s3://data/archive/x" }, /write only under s3:\/\/data\/results\//],
    [{ out: "s3://data/results-2" }, /write only/],
    [{ out: "s3://data/results/../archive" }, /not of the form/],
    [{ archive: "/home/data" }, /read only/],
    [{ tables: ["s3://tables/gpt", "s3://elsewhere"] }, /s3:\/\/elsewhere: the pipeline can read only/],
    [{ strategy: { frame: "itrf.snx" } }, /itrf.snx: the pipeline can read only/],
    [{ ingest: true }, /needs "from" and "to"/],
    [{ latest: {}, ingest: { sources: "/mnt/gnss" } }, /read only/],
    [{ latest: {}, ingest: true, archive: "s3://tables" }, /ingest only under s3:\/\/data\/archive/],
  ])("refuses %j", (input, message) => {
    expect(() => accept(input)).toThrow(message);
  });

  it("ingests the run's days, stations and centres, unless the archive is read-only", () => {
    const input = { from: "2016-005", to: "2016-006", stations: "brux", strategy: { centres: "gfz" }, ingest: true };
    const expected = { from: "2016-01-05", to: "2016-01-06", stations: ["BRUX"], centres: ["GFZ"] };
    expect(accept(input)).toMatchObject({ ingest: expected, ingested: { done: false } });
    expect(accept({ ...input, ingest: false }).ingested.done).toBe(true);
    expect(() => acceptInput(input, { ...places, ingest: false }, "name", START)).toThrow(/read-only/);
  });

  it("gives any execution a usable id of its own", () => {
    const ids = [
      accept({}, "é.1"),
      accept({}, "è.1"),
      accept({}, "é.1", "2024-09-01T00:00:00Z"),
      accept({}, "x".repeat(80)),
    ];
    for (const { run } of ids) expect(run).toMatch(/^[\w-]{1,80}$/);
    expect(new Set(ids.map(({ run }) => run)).size).toBe(4);
  });
});
