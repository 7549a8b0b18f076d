import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { readObservations, readOrbits, solveStation, ZerodiffError } from "../../library/index.ts";
import { readJson, scratchFolders, zerodiff } from "../support/cli.ts";
import { nameIn, tinyArchive } from "../support/pipeline.ts";

const scratch = scratchFolders();
const files = tinyArchive();
let archive;
beforeAll(() => {
  archive = scratch();
  for (const [name, bytes] of files) writeFileSync(join(archive, name), bytes);
});

describe("solveStation", () => {
  const request = () => ({ observations: archive, products: archive, station: "s002", date: "2024-062" });

  it("gives what zerodiff ppp writes", async () => {
    const out = scratch();
    await zerodiff([
      "ppp",
      join(archive, nameIn(files, /^S002.*2024062/)),
      "--products",
      archive,
      "--out",
      out,
      "--cutoff",
      "12",
    ]);
    const { position, signals, strategy, files: written } = readJson(out, "2024/062/stations/S002/solution.json");
    const result = await solveStation({ ...request(), strategy: { cutoff: 12 } });
    expect(result).toMatchObject({ status: "solved", position, signals, strategy });
    expect(Object.keys(result.files).sort()).toEqual(["solution.json", ...written.map(({ name }) => name)].sort());
  });

  it("gives a rejection for a day without products", async () => {
    const result = await solveStation({ ...request(), products: join(archive, nameIn(files, /atx/i)) });
    expect(result).toMatchObject({
      station: "S002",
      status: "rejected",
      reason: { message: expect.stringMatching(/orbit/i) },
    });
  });

  it.each([
    [{ date: undefined }, /2 station-days/],
    [{ date: "2024-02-30" }, /not a date/],
    [{ station: "NONE" }, /observations of NONE/],
    [{ strategy: { cutof: 5 } }, /Did you mean "cutoff"/],
    [{ observations: join(import.meta.dirname, "absent") }, /no such file/],
  ])("refuses %o", async (change, message) => {
    const error = await solveStation({ ...request(), ...change }).catch((error) => error);
    expect(error).toBeInstanceOf(ZerodiffError);
    expect(error.message).toMatch(message);
  });
});

describe("the readers", () => {
  it("read bytes as they read a path, and report a cut file", async () => {
    const name = nameIn(files, /^S001/);
    const whole = await readObservations({ name, bytes: files.get(name) });
    expect(whole).toEqual(await readObservations(join(archive, name)));
    const cut = await readObservations({ name, bytes: files.get(name).subarray(0, -2000) });
    expect(cut.offsetS.length).toBeLessThan(whole.offsetS.length);
    expect(cut.warnings[0].message).toContain(name);
  });

  it("name the file that is of another format", async () => {
    const name = nameIn(files, /^S001/);
    await expect(readOrbits(join(archive, name))).rejects.toThrow(name);
  });
});
