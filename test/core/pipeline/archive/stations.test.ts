import { describe, expect, it } from "vitest";
import { readObservations, writeObservations } from "../../../../core/formats/observations/index.ts";
import { readSinex, writeSinex } from "../../../../core/formats/sinex/index.ts";
import { codesOf, createWorld, nameIn, tinyArchive } from "../../../support/pipeline.ts";
import { noWarning } from "../../../support/simulated.ts";

const source = tinyArchive({ days: 1, hours: 3 });
const bytesOf = (station) => source.get(nameIn(source, new RegExp(`^${station}.*_MO`)));
const products = [...source].filter(([name]) => !name.includes("_MO."));
const LONG = "S00100SIM_R_20240610000_01D_05M_MO.crx.gz";
const LOGIN_PAGE = Buffer.from("<!DOCTYPE html><html><title>Earthdata Login</title></html>");

async function solved(files, request) {
  const world = await createWorld([...products, ...Object.entries(files)]);
  const outcome = await world.run(request);
  return {
    ...world,
    outcome,
    names: (await world.json("2024/061/summary.json")).stations.map(({ station }) => station),
  };
}

/** S001's file, changed by `edit`, with only the epochs from `fromS` to `untilS`. */
function rewritten({ fromS = 0, untilS = 86_400, edit = () => {} }) {
  const file = readObservations("S001", bytesOf("S001"), noWarning);
  const isKept = (epoch) => file.offsetS[epoch] > fromS - 1 && file.offsetS[epoch] < untilS - 1;
  const first = file.offsetS.findIndex((_, epoch) => isKept(epoch));
  const satellites = file.satellites.map(({ epoch, values, lli, ...rest }) => {
    const keep = (column) => column.filter((_, row) => isKept(epoch[row]));
    return { ...rest, epoch: keep(epoch).map((index) => index - first), values: values.map(keep), lli: lli.map(keep) };
  });
  edit(file.header);
  return writeObservations({ ...file, offsetS: file.offsetS.filter((_, epoch) => isKept(epoch)), satellites });
}

const whole = await (await solved({ [LONG]: bytesOf("S001") })).station("S001");
const inputNames = ({ inputs }) => inputs.map(({ name }) => name);

describe("a station's files", () => {
  it("are merged from hours in different folders, to the daily file's result", async () => {
    const hours = [0, 1, 2].map((hour) => [
      `${hour}/S001061${"ABC"[hour]}.24O`,
      rewritten({ fromS: hour * 3600, untilS: (hour + 1) * 3600 }),
    ]);
    const merged = await (await solved(Object.fromEntries(hours))).station("S001");
    expect(merged.position).toEqual(whole.position);
    expect(codesOf(merged.warnings)).not.toContain("duplicate-observations");
  });

  it("do without an hour that is a login page, and say so", async () => {
    const { station } = await solved({
      "s001061a.24o": rewritten({ untilS: 3600 }),
      "s001061b.24o": rewritten({ fromS: 3600, untilS: 7200 }),
      "s001061c.24o.gz": LOGIN_PAGE,
    });
    const { epochs, warnings } = await station("S001");
    expect(epochs).toBe(24);
    expect(warnings[0].message).toMatch(/^s001061c\.24o\.gz: .*web page/);
  });

  it("are the long-named daily file before a short-named one, and that before hours", async () => {
    const { station, names } = await solved({
      "s001061a.24o": rewritten({ untilS: 3600 }),
      "s0010610.24o": rewritten({ untilS: 7200 }),
      [LONG]: bytesOf("S001"),
    });
    const { position, warnings } = await station("S001");
    expect([names, position]).toEqual([["S001"], whole.position]);
    expect(warnings[0].message).toContain(`${LONG}: it is preferred to s0010610.24o, s001061a.24o`);
  });

  it("are the second choice when the first is damaged", async () => {
    const { position, warnings } = await (
      await solved({ [LONG]: LOGIN_PAGE, "s0010610.24d.gz": bytesOf("S001") })
    ).station("S001");
    expect(position).toEqual(whole.position);
    expect(warnings[0].message).toMatch(new RegExp(`^${LONG}: .*web page`));
  });

  it.each([
    ["a login page", LOGIN_PAGE, /web page/],
    ["an empty file", new Uint8Array(), /empty/],
    ["an orbit file", source.get(nameIn(source, /SP3/)), /SP3/],
  ])("reject it for %s, and the others complete", async (_, bytes, cause) => {
    const { outcome, station, network } = await solved({ [LONG]: bytesOf("S001"), "s0020610.24o.gz": bytes });
    expect(outcome).toMatchObject({ status: "succeeded", solved: 1, rejected: 1 });
    const { status, reason } = await station("S002");
    expect(status).toBe("rejected");
    expect(reason.message).toMatch(/^s0020610\.24o\.gz: /);
    expect(reason.message).toMatch(cause);
    expect((await network()).stations.map(({ station }) => station)).toEqual(["S001"]);
  });

  it("are found by content under any name, and a marker name never becomes a path", async () => {
    const edit = (header) => Object.assign(header, { markerName: "../../=<b>x" });
    const { names, station, results } = await solved({ "field trip.obs": rewritten({ edit }) });
    expect(names).toEqual(["BXXX"]);
    expect((await station("BXXX")).epochs).toBe(whole.epochs);
    expect(Object.keys(await results()).filter((key) => /\.\.|[<=]/.test(key))).toEqual([]);
  });

  it("are not taken from hidden folders or resource forks", async () => {
    const { names } = await solved({
      [LONG]: bytesOf("S001"),
      ".trash/s0020610.24o": bytesOf("S002"),
      "__MACOSX/s0030610.24o": LOGIN_PAGE,
    });
    expect(names).toEqual(["S001"]);
  });
});

describe("two sites with one code", () => {
  const namesake = "S00100ZZZ_R_20240610000_01D_05M_MO.crx.gz";

  it("are kept apart by their long names, and a short-named file joins the one at its place", async () => {
    const { names, station } = await solved({
      [LONG]: bytesOf("S001"),
      [namesake]: bytesOf("S002"),
      "s0010610.24o": bytesOf("S002"),
    });
    expect(names).toEqual(["S00100SIM", "S00100ZZZ"]);
    expect((await station("S00100SIM")).position).toEqual(whole.position);
    expect(inputNames(await station("S00100ZZZ"))).toContain("s0010610.24o");
  });

  it("keep their long names on a day that has only one of them", async () => {
    const later = namesake.replace("061", "100");
    expect((await solved({ [LONG]: bytesOf("S001"), [later]: bytesOf("S002") }, { to: "2024-061" })).names).toEqual([
      "S00100SIM",
    ]);
  });

  it("can be chosen one by one", async () => {
    const files = { [LONG]: bytesOf("S001"), [namesake]: bytesOf("S002") };
    expect((await solved(files, { stations: "S00100ZZZ" })).names).toEqual(["S00100ZZZ"]);
  });

  it("are kept apart by position when both have short names", async () => {
    const { names, outcome } = await solved({ "a/s0010610.24o": bytesOf("S001"), "b/s0010610.24o": bytesOf("S002") });
    // Geohashes in central Europe start with U.
    expect(names).toEqual([expect.stringMatching(/^S001U\w{4}$/), expect.stringMatching(/^S001U\w{4}$/)]);
    expect(outcome).toMatchObject({ status: "succeeded", solved: 2, networks: 1 });
  });
});

describe("site metadata in the archive", () => {
  const raised = (header) => {
    header.equipment[0].eccentricityEnuM[2] += 1;
  };
  const { eccentricity } = whole.equipment[0];

  async function expectCorrected(metadata) {
    const { position, warnings, inputs } = await (
      await solved({ [LONG]: rewritten({ edit: raised }), ...metadata })
    ).station("S001");
    expect(position.z).toBeCloseTo(whole.position.z, 3);
    expect(codesOf(warnings)).toContain("site-metadata-conflict");
    return inputNames({ inputs });
  }

  it("wins over a wrong header, from a SINEX file", async () => {
    const coordinates = [
      {
        station: "S001",
        domes: "",
        solution: 1,
        fromS: 0,
        untilS: 2e9,
        epochS: 1.39e9,
        positionM: Object.values(whole.position),
        sigmaM: [1, 1, 1],
      },
    ];
    const equipment = [
      { station: "S001", domes: "", fromS: 1e9, untilS: 2e9, eccentricityEnuM: Object.values(eccentricity) },
    ];
    const bytes = writeSinex({ agency: "SIM", comments: [], coordinates, equipment, postSeismic: [], vehicles: [] });
    expect(readSinex({ name: "igs.snx", bytes, warn: noWarning }).equipment).not.toEqual([]);
    expect(await expectCorrected({ "igs.snx": bytes })).toContain("igs.snx");
  });

  it("wins over a wrong header, from the station's newest site log", async () => {
    const log = (upM) =>
      Buffer.from(`     S001 Site Information Form (site log)

1.   Site Identification of the GNSS Monument

     Four Character ID        : S001

4.   GNSS Antenna Information

4.1  Antenna Type             : ${whole.equipment[0].antenna.padEnd(16)}${whole.equipment[0].radome}
     Marker->ARP Up Ecc. (m)  : ${upM.toFixed(4)}
     Marker->ARP North Ecc(m) : ${eccentricity.north.toFixed(4)}
     Marker->ARP East Ecc(m)  : ${eccentricity.east.toFixed(4)}
     Antenna Radome Type      : ${whole.equipment[0].radome}
     Date Installed           : 2020-01-01T00:00Z
     Date Removed             : (CCYY-MM-DDThh:mmZ)

5.   Surveyed Local Ties
`);
    const names = await expectCorrected({
      "s001_20200101.log": log(5),
      "s00100sim_20230101.log": log(eccentricity.up),
      "s002_20240101.log": log(7),
    });
    expect(names.filter((name) => name.endsWith(".log"))).toEqual(["s00100sim_20230101.log"]);
  });
});
