import { describe, expect, it } from "vitest";
import { ORBIT_TABLE_KINDS, orbitTableKind } from "../../../../core/orbits/table-names.ts";
import { parseIngestOptions, parseIngestRequest, placesOf } from "../../../../core/pipeline/ingest/request.ts";
import { createMemoryStore } from "../../../../core/pipeline/memory-store.ts";
import { listAll } from "../../../../core/pipeline/records.ts";
import { serve } from "../../../support/archive-server.ts";
import { createIngester, fileLike, filesLike, observationName } from "../../../support/ingest.ts";

const CONTENTS = ["05M_ORB.SP3", "30S_CLK.CLK", "01D_OSB.BIA", "12H_ERP.ERP"];
const product = (series, day, content) => `${series}_2024${day}0000_01D_${content}.gz`;
const seriesOf = (series, days = ["061"]) =>
  days.flatMap((day) => CONTENTS.map((content) => product(series, day, content)));

async function setUp(source, folder, names, request) {
  const server = await serve(filesLike(folder, names));
  const publish = (folder, names) => {
    for (const [path, bytes] of filesLike(folder, names)) server.files.set(path, bytes);
  };
  return { server, publish, ...createIngester({ sources: `${source}=${server.url}`, ...request }) };
}

describe("observations", () => {
  const FOLDER = "IGS/obs/2024/061/";

  it("takes one recording of each station, by old or new name", async () => {
    const wanted = [
      observationName("BRUX00BEL"),
      "onsa0610.24d.Z",
      observationName("TWIN00AUS"),
      observationName("TWIN00USA"),
    ];
    const others = [
      "brux0610.24d.gz",
      "onsa0610.24o.Z",
      "onsa061a.24d.Z",
      observationName("WTZR00DEU"),
      observationName("BRUX00BEL", "060"),
    ];
    const { run, keys } = await setUp("bkg", FOLDER, [...others, ...wanted], { only: "observations" });
    expect(await run({ stations: "brux,ONSA00SWE,TWIN" })).toMatchObject({ fetched: 4, missing: 0 });
    expect(await keys()).toEqual(wanted.map((name) => `obs/2024/061/${name}`).sort());
  });

  it("reports a late file as missing, fetches it on a rerun, and then asks for nothing", async () => {
    const { run, publish, server } = await setUp("bkg", FOLDER, ["brux0610.24d.gz"], {
      only: "observations",
      stations: "BRUX,ONSA",
    });
    const diagnostics = [{ code: "not-published", message: expect.stringContaining("ONSA for 2024-03-01") }];
    expect(await run()).toMatchObject({ fetched: 1, missing: 1, failed: 0, diagnostics });
    publish(FOLDER, [observationName("ONSA00SWE")]);
    expect(await run()).toMatchObject({ fetched: 1, present: 1, missing: 0 });
    server.requests.length = 0;
    expect(await run()).toMatchObject({ fetched: 0, present: 2 });
    expect(server.requests).toEqual([]);
  });

  it.each([{ stations: "P123" }, {}])("takes NOAA's hours until the day's file is there (%j)", async (request) => {
    const folder = "rinex/2024/061/p123/";
    const { run, publish } = await setUp("noaa", folder, ["p123061a.24o.gz", "p123061b.24o.gz"], {
      only: "observations",
      ...request,
    });
    expect(await run()).toMatchObject({ fetched: 2 });
    publish(folder, ["p1230610.24d.gz", "p123061c.24o.gz"]);
    expect(await run()).toMatchObject({ fetched: 1, present: 0 });
  });

  it("goes on from where it was stopped, and does each thing once", async () => {
    const days = ["061", "062", "063"];
    const paths = days.flatMap((day) =>
      ["AAAA00XXX", "BBBB00XXX"].map((station) => `${day}/${observationName(station, day)}`),
    );
    const { run, publish, server } = await setUp("bkg", "IGS/obs/2024/", paths, {
      to: "2024-063",
      stations: "BBBB,GONE,AAAA",
    });
    publish("IGS/products/2303/", seriesOf("COD0MGXFIN"));
    const total = { calls: 0, fetched: 0, missing: 0 };
    for (let outcome = { done: false }; !outcome.done; total.calls++) {
      outcome = await run({}, { shouldStop: () => true }, outcome.next);
      total.fetched += outcome.fetched;
      total.missing += outcome.missing;
    }
    // The ANTEX, and for each day its products and three stations. Missing: the ANTEX, GONE thrice, and two days' orbits.
    expect(total).toEqual({ calls: 13, fetched: 10, missing: 6 });
    expect(server.asked(/gz$/)).toHaveLength(10);
  });
});

describe("products", () => {
  const WEEK = "IGS/products/2303/";
  const only = "products";

  it("takes one series whole, with the neighbouring days' orbits and poles", async () => {
    const days = ["059", "060", "061", "062"];
    const offered = ["IGS0OPSFIN", "GRG0MGXFIN", "COD0MGXFIN", "GFZ0MGXRAP"].flatMap((series) =>
      seriesOf(series, days),
    );
    const [attitude, map] = [product("COD0MGXFIN", "061", "30S_ATT.OBX"), product("IGS0OPSFIN", "061", "02H_GIM.INX")];
    const coarse = product("COD0MGXFIN", "061", "05M_CLK.CLK");
    const { run, names, publish } = await setUp("bkg", WEEK, [...offered, attitude, map, coarse], { only });
    const navigation = "BRDC00IGS_R_20240610000_01D_MN.rnx.gz";
    publish("IGS/BRDC/2024/061/", ["brdc0610.24n.gz", navigation, "BRDM00DLR_S_20240610000_01D_MN.rnx.gz"]);
    expect(await run()).toMatchObject({ missing: 0, failed: 0 });
    const neighbours = seriesOf("COD0MGXFIN", ["060", "062"]).filter((name) => /ORB|ERP/.test(name));
    expect(await names()).toEqual([...seriesOf("COD0MGXFIN"), ...neighbours, attitude, map, navigation].sort());
    expect(await run()).toMatchObject({ fetched: 0, present: 11 });
  });

  it("keeps to the user's centres", async () => {
    const { run, names } = await setUp("bkg", WEEK, [...seriesOf("COD0MGXFIN"), ...seriesOf("GFZ0MGXRAP")], { only });
    expect((await run({ centres: "ESA" })).diagnostics[0].message).toContain("orbits of ESA for 2024-03-01");
    await run({ centres: "ESA,GFZ" });
    expect(await names()).toEqual(seriesOf("GFZ0MGXRAP").sort());
  });

  it("waits for rapid products, and adds final ones when they appear", async () => {
    const { run, publish, names } = await setUp("code", "CODE/", seriesOf("COD0OPSULT"), { only });
    expect(await run()).toMatchObject({ fetched: 0, missing: 1 });
    publish("CODE/", seriesOf("COD0OPSRAP"));
    expect(await run()).toMatchObject({ fetched: 4, missing: 0 });
    const [orbits, ...rest] = seriesOf("COD0MGXFIN");
    publish("CODE_MGEX/CODE/2024/", [orbits]);
    expect((await run()).diagnostics[0].message).toContain("clock file of COD0MGXFIN");
    publish("CODE_MGEX/CODE/2024/", rest);
    expect(await run()).toMatchObject({ fetched: 3, present: 1, missing: 0 });
    expect(await names()).toEqual([...seriesOf("COD0MGXFIN"), ...seriesOf("COD0OPSRAP")].sort());
  });

  it("finds old names across the end of a week, with the month's code biases", async () => {
    const wanted = ["igs18780.sp3.Z", "igs18781.sp3.Z", "igs18780.clk_30s.Z", "igs18787.erp.Z"];
    const others = ["igs18780.clk.Z", "igr18780.sp3.Z", "igr18780.clk.Z", "igs18782.sp3.Z"];
    const { run, publish, server, keys } = await setUp("bkg", "IGS/products/1878/", [...wanted, ...others], {
      only,
      from: "2016-003",
    });
    publish("IGS/products/1877/", ["igs18776.sp3.Z"]);
    publish("CODE/2016/", ["P1C11601.DCB.Z", "P1C11602.DCB.Z"]);
    await run({ sources: `bkg=${server.url},code=${server.url}` });
    const expected = ["1877/P1C11601.DCB.Z", "1877/igs18776.sp3.Z", ...wanted.map((name) => `1878/${name}`)];
    expect(await keys()).toEqual(expected.map((key) => `products/${key}`).sort());
    publish("IGS/products/mgex/1878/", ["com18780.eph.Z", "com18780.clk.Z"]);
    expect(await run()).toMatchObject({ fetched: 2 });
  });

  it("turns to the next series when the best one's orbits are damaged", async () => {
    const { run, server, names } = await setUp("bkg", WEEK, [...seriesOf("COD0MGXFIN"), ...seriesOf("GRG0MGXFIN")], {
      only,
    });
    server.files.set(WEEK + seriesOf("COD0MGXFIN")[0], Buffer.from("rubbish"));
    expect(await run()).toMatchObject({ failed: 1 });
    expect(await names()).toEqual(seriesOf("GRG0MGXFIN").sort());
  });
});

describe("files for every day", () => {
  const ANTEX = [
    "igs14.atx",
    "igs20.atx",
    "pcv_archive/igs08_1648.atx",
    "pcv_archive/igs08_1930.atx",
    "pcv_archive/igs05_1627.atx",
  ];

  it.each([
    ["2024-061", "2024-061", ["igs20.atx"]],
    ["2016-005", "2017-100", ["igs08_1930.atx", "igs14.atx"]],
  ])("takes the ANTEX of each frame from %s to %s", async (from, to, expected) => {
    const { run, names } = await setUp("igs", "general/", ANTEX, { only: "antex", from, to });
    await run();
    expect(await names()).toEqual(expected);
  });

  it("renews an ANTEX for days after it was fetched, unless it is the same or the user's own", async () => {
    const { run, server, archive } = await setUp("igs", "general/", ANTEX, { only: "antex" });
    const later = { from: "2099-001" };
    await run();
    const entries = await listAll(archive, "tables/");
    expect(await run(later)).toMatchObject({ fetched: 0, present: 1 });
    expect(await listAll(archive, "tables/")).toEqual(entries);
    server.files.set("general/igs20.atx", fileLike("igs20.atx", "a new satellite"));
    expect(await run()).toMatchObject({ fetched: 0 });
    expect(await run(later)).toMatchObject({ fetched: 1 });

    const own = createIngester({ sources: `igs=${server.url}`, only: "antex" });
    await own.archive.put("tables/igs20.atx.gz", fileLike("igs20.atx.gz"));
    expect(await own.run(later)).toMatchObject({ fetched: 0, present: 1 });
  });

  it("takes each station's newest log, once", async () => {
    const logs = ["brux00bel_20190101.log", "brux00bel_20240105.log", "wtzr00deu_20240105.log"];
    const { run, keys } = await setUp("igs", "log/", logs, {
      only: "site-logs",
      to: "2024-063",
      stations: "BRUX,ONSA",
    });
    expect(await run()).toMatchObject({ fetched: 1, present: 0, missing: 0 });
    expect(await keys()).toEqual(["logs/brux00bel_20240105.log"]);
  });

  it("takes every table that orbits need, and the weather grids that close the day", async () => {
    const { run, server, names } = await setUp("tables", "", [], {});
    server.intercept = (_, response, path) =>
      response.end(path.includes("orography") ? "10.5\n".repeat(2592) : fileLike(path));
    const outcome = await run({ sources: `tables=${server.url},vmf3=${server.url}`, only: "tables,products" });
    expect(outcome.failed).toBe(0);
    const stored = await names();
    expect(stored.flatMap((name) => orbitTableKind(name) ?? []).sort()).toEqual(ORBIT_TABLE_KINDS.toSorted());
    const grids = ["20240301.H00", "20240301.H06", "20240301.H12", "20240301.H18", "20240302.H00"].map(
      (time) => `VMF3_${time}`,
    );
    expect(stored.filter((name) => !orbitTableKind(name))).toEqual([
      ...grids,
      "finals2000A.all",
      "gpt3_5.grd",
      "orography_ell_5x5",
    ]);
  });
});

describe("another store as the source", () => {
  it("copies the range from any layout, and says what it cannot place", async () => {
    const source = createMemoryStore("s3://old/data");
    const wanted = ["brux0610.24d.gz", ...seriesOf("COD0MGXFIN"), "mine.atx", "mine.blq"];
    for (const name of [...wanted, "brux0620.24d.gz", "onsa0610.24d.gz", "field day.24o", ".partial/brux0610.24o"]) {
      await source.put(`by station/${name}`, fileLike(name));
    }
    const { run, names } = createIngester(
      { sources: source.location, stations: "BRUX" },
      { stores: { [source.location]: source } },
    );
    expect(await run({}, { dryRun: true })).toMatchObject({ fetched: 7 });
    expect(await names()).toEqual([]);
    const diagnostics = [{ code: "source-files-unnamed", message: expect.stringContaining("field day.24o") }];
    expect(await run()).toMatchObject({ fetched: 7, missing: 0, failed: 0, diagnostics });
    expect(await names()).toEqual(wanted.sort());
  });
});

describe("the request", () => {
  it("survives JSON, and names the places that it reads", () => {
    const options = parseIngestOptions({ sources: "BKG, s3://old/data,./my files", "retry-delay": "1" });
    expect(parseIngestOptions(JSON.parse(JSON.stringify(options)))).toEqual(options);
    expect(placesOf(options)).toEqual(["s3://old/data", "./my files"]);
  });

  it.each([
    [{ sources: "cdis" }, /Did you mean "cddis"/],
    [{ sources: "http://127.0.0.1/" }, /needs the name of the archive/],
    [{ sources: "bkg=ftp://127.0.0.1/" }, /no http/],
    [{ sources: "bkg=http://me:hidden@127.0.0.1/" }, /^(?!.*hidden).*no user name/],
    [{ concurrency: 1.5 }, /whole number/],
    [{ to: "2024-060" }, /lies after/],
    [{ stations: "BRUSSELS" }, /names such as/],
  ])("refuses %j", (change, message) => {
    expect(() => parseIngestRequest({ archive: "archive", from: "2024-061", ...change })).toThrow(message);
  });
});
