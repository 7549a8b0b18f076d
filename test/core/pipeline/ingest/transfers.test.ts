import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { createMemoryStore } from "../../../../core/pipeline/memory-store.ts";
import { hash, LOGIN_PAGE, sendFile, serve } from "../../../support/archive-server.ts";
import { createIngester, fileLike, filesLike, observationName } from "../../../support/ingest.ts";

const NAME = observationName("BRUX00BEL");
const FOLDER = "IGS/obs/2024/061/";
const KEY = `obs/2024/061/${NAME}`;
const BYTES = fileLike(NAME, "epoch\n".repeat(500));
const manyNames = (count) => Array.from({ length: count }, (_, index) => observationName(`S${100 + index}00XXX`));

async function setUp(files = new Map([[FOLDER + NAME, BYTES]]), paging = {}) {
  const server = await serve(files, paging);
  const ingester = createIngester({ sources: [`bkg=${server.url}`], only: "observations" });
  /** Answers the requests for the file, told how many there have been. */
  const onFile = (answer) => {
    server.intercept = (request, response, path) =>
      path.endsWith(NAME) && answer(response, server.asked(/BRUX/).length, request);
  };
  const stored = async () => Buffer.from(await ingester.archive.get(KEY));
  return { server, onFile, stored, ...ingester };
}

const failure = (code, message) => ({
  fetched: 0,
  failed: 1,
  diagnostics: [{ code, message: expect.stringMatching(message) }],
});

describe("listings", () => {
  it("follows the pages of a web folder", async () => {
    const { run, server } = await setUp(filesLike(FOLDER, manyNames(7)), { pageSize: 3 });
    expect(await run()).toMatchObject({ done: true, fetched: 7, failed: 0 });
    expect(server.asked(/\/$/)).toHaveLength(3);
  });

  it.each([false, true])("follows the pages of a bucket, unsigned (by marker: %s)", async (pagesByMarker) => {
    const { run, server } = await setUp(filesLike("public/daily/2024/061/", manyNames(7)), {
      pageSize: 3,
      pagesByMarker,
    });
    expect(await run({ sources: `ga=${server.url}` })).toMatchObject({ fetched: 7, failed: 0 });
    expect(server.asked(/^$/)).toHaveLength(3);
    expect(server.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
  });

  it.each([
    ["<html><h1>Down for maintenance</h1></html>", /no listing/],
    ['<title>Index of</title><a rel="next" href="?start=0">more</a>', /never end/],
  ])("takes %s for a failure, not for an empty folder", async (page, message) => {
    const { run, server } = await setUp();
    server.intercept = (_, response) => response.end(page);
    expect(await run({ stations: "BRUX" })).toMatchObject({ ...failure("source-refused", message), missing: 0 });
  });

  it("takes an absent bucket for a failure", async () => {
    const { run, server } = await setUp();
    server.intercept = (_, response) => response.writeHead(404).end();
    expect(await run({ sources: `ga=${server.url}` })).toMatchObject(failure("source-refused", /no such bucket/));
  });

  it("passes over links that lead out of the folder", async () => {
    const [{ run, server, keys }, other] = [await setUp(), await serve()];
    const [elsewhere, above, encoded] = manyNames(3);
    const links = [other.url + elsewhere, `../${above}`, `..%2F..%2F${encoded}`, `/${FOLDER}${NAME}`];
    server.intercept = (_, response, path) =>
      path === FOLDER && response.end(links.map((link) => `<a href='${link}'>`).join(""));
    expect(await run()).toMatchObject({ fetched: 1, missing: 0 });
    expect([await keys(), other.requests]).toEqual([[KEY], []]);
  });
});

describe("retries", () => {
  it("doubles the wait after each error, and gives up in the end", async () => {
    const { run, server, onFile } = await setUp();
    onFile((response) => response.writeHead(503).end());
    expect(await run({ retries: 3, retryDelay: 0.05 })).toMatchObject(
      failure("source-unavailable", /503, at attempt 4/),
    );
    const timesMs = server.asked(/BRUX/).map(({ atMs }) => atMs);
    for (const [index, leastMs] of [23, 48, 98].entries())
      expect(timesMs[index + 1] - timesMs[index]).toBeGreaterThan(leastMs);
  });

  it.each([() => "1", () => new Date(Date.now() + 2000).toUTCString()])("waits as Retry-After says", async (value) => {
    const { run, server, onFile } = await setUp();
    onFile((response, count) => count === 1 && response.writeHead(429, { "retry-after": value() }).end());
    expect(await run()).toMatchObject({ fetched: 1, failed: 0 });
    const [first, second] = server.asked(/BRUX/);
    expect(second.atMs - first.atMs).toBeGreaterThanOrEqual(1000);
  });

  it("leaves a source alone that asks for an hour", async () => {
    const { run, server, onFile } = await setUp(filesLike(FOLDER, [NAME, ...manyNames(3)]));
    onFile((response) => response.writeHead(429, { "retry-after": "3600" }).end());
    expect(await run({ concurrency: 1 })).toMatchObject({ fetched: 0, failed: 4 });
    expect(server.asked(/gz$/)).toHaveLength(1);
  });

  it("stops asking a source that keeps failing, and takes the files from the next", async () => {
    const files = filesLike(FOLDER, manyNames(12));
    const [{ run, server }, mirror] = [await setUp(files), await serve(files)];
    server.intercept = (_, response, path) => path.endsWith("gz") && response.writeHead(500).end();
    const outcome = await run({ sources: `bkg=${server.url},bkg=${mirror.url}`, concurrency: 1, retries: 1 });
    expect(outcome).toMatchObject({ fetched: 12, failed: 0 });
    expect(server.asked(/gz$/)).toHaveLength(10);
  });

  it("ends an attempt when the server falls silent", async () => {
    const { run, onFile } = await setUp();
    onFile((response) => response.writeHead(200, { "content-length": 99 }).write("start") || true);
    expect(await run({ timeout: 1, retries: 0 })).toMatchObject(failure("source-unavailable", /silent for 1 s/));
  });

  it("goes on where a transfer was cut", async () => {
    const { run, server, onFile, stored } = await setUp();
    onFile((response, _, request) => sendFile(request, response, BYTES, 1200));
    expect(await run({ retries: 10 })).toMatchObject({ fetched: 1, bytes: BYTES.length });
    expect(server.asked(/BRUX/).at(-1).headers.range).toBe("bytes=2400-");
    expect(await stored()).toEqual(BYTES);
  });

  it("starts over when the file changed after the cut", async () => {
    const { run, onFile, stored } = await setUp();
    onFile(
      (response, count, request) =>
        count === 1 && sendFile(request, response, fileLike(NAME, "older\n".repeat(500)), 1200),
    );
    await run();
    expect(await stored()).toEqual(BYTES);
  });

  it("keeps to the limit on requests at once", async () => {
    const { run, server } = await setUp(filesLike(FOLDER, manyNames(12)));
    let [open, most] = [0, 0];
    server.intercept = async () => {
      most = Math.max(most, ++open);
      await sleep(100);
      open--;
    };
    expect(await run({ concurrency: 3 })).toMatchObject({ fetched: 12 });
    expect(most).toBe(3);
  });
});

describe("verification", () => {
  const flipped = Buffer.from(BYTES).fill(33, 900, 901);

  it.each([
    ["a cut gzip stream", BYTES.subarray(0, 900), "download-damaged", /stream is cut/],
    ["a wrong CRC", flipped, "download-damaged", /inflation fails/],
    ["an empty file", Buffer.alloc(0), "download-damaged", /empty/],
    ["another format", fileLike("orbit.sp3"), "download-damaged", /an SP3 orbit file, not a RINEX obs/],
    ["an error page", Buffer.from("<html><title>Oops</title></html>"), "download-damaged", /web page.*Oops/],
    ["a login page", Buffer.from(LOGIN_PAGE), "login-required", /login page/],
  ])("stores nothing of %s, and a rerun mends it", async (_, bytes, code, message) => {
    const { run, server, keys } = await setUp(new Map([[FOLDER + NAME, bytes]]));
    expect(await run()).toMatchObject(failure(code, message));
    expect(await keys()).toEqual([]);
    server.files.set(FOLDER + NAME, BYTES);
    expect(await run()).toMatchObject({ fetched: 1, failed: 0 });
  });

  it.each(["sha512", "md5"])("checks the folder's %s sums, which it reads once", async (algorithm) => {
    const files = filesLike(FOLDER, [NAME, ...manyNames(2)]);
    const sums = [...files].map(([path, bytes]) => `${hash(algorithm, bytes)}  ${path.slice(FOLDER.length)}\n`);
    files.set(`${FOLDER}${algorithm.toUpperCase()}SUMS`, Buffer.from(sums.join(""))).set(FOLDER + NAME, BYTES);
    const { run, server } = await setUp(files);
    expect(await run()).toMatchObject({ ...failure("download-damaged", /BRUX.*checksum/), fetched: 2 });
    expect(server.asked(/SUMS/)).toHaveLength(1);
  });

  it.each([
    ["epoch\n", /listed with/],
    ["EPOCH\n".repeat(500), /MD5 checksum/],
  ])("checks a bucket's size and tag", async (body, message) => {
    const { run, server, onFile } = await setUp(new Map([[`public/daily/2024/061/${NAME}`, BYTES]]));
    onFile((response) => response.end(fileLike(NAME, body)));
    expect(await run({ sources: `ga=${server.url}` })).toMatchObject(failure("download-damaged", message));
  });

  it("stores a .gz file packed, also when the server calls that a content encoding", async () => {
    const { run, onFile, stored } = await setUp();
    onFile((response) => response.writeHead(200, { "content-encoding": "gzip" }).end(BYTES));
    await run();
    expect(gunzipSync(await stored())).toEqual(gunzipSync(BYTES));
  });

  it("ends with the archive's own error when it cannot be written", async () => {
    const { server } = await setUp();
    const archive = { ...createMemoryStore(), put: () => Promise.reject(new Error("no room")) };
    await expect(createIngester({ sources: `bkg=${server.url}` }, { archive }).run()).rejects.toThrow("no room");
  });
});

describe("the Earthdata token", () => {
  const TOKEN = "dummy.token-of.the-tests";
  const PATH = `data/daily/2024/061/24d/${NAME}`;
  const redirect = (response, location) => response.writeHead(302, { location }).end();
  const tokensAt = ({ requests }) => requests.map(({ headers }) => headers.authorization);

  async function setUpCddis() {
    const world = await setUp(new Map([[PATH, BYTES]]));
    const other = await serve(new Map([[NAME, BYTES]]));
    const context = { earthdataToken: TOKEN, earthdataOrigin: world.server.url };
    const run = (request, changes) =>
      world.run({ sources: `cddis=${world.server.url}`, ...request }, { ...context, ...changes });
    return { ...world, other, run };
  }

  it("follows redirects on its own origin, and no further", async () => {
    const { run, server, other, onFile } = await setUpCddis();
    onFile((response, count) => redirect(response, count === 1 ? `/moved/${NAME}` : other.url + NAME));
    expect(await run()).toMatchObject({ fetched: 1 });
    expect([tokensAt(server), tokensAt(other)]).toEqual([Array(3).fill(`Bearer ${TOKEN}`), [undefined]]);
  });

  it("goes to no other source, and to no mirror that a request names", async () => {
    const { run, server, other } = await setUpCddis();
    await run({ sources: `cddis=${other.url},bkg=${server.url}` });
    expect([tokensAt(server), tokensAt(other)]).toEqual([[undefined], [undefined]]);
  });

  it("is reported as refused when the server sends us to its login", async () => {
    const { run, server, other, events } = await setUpCddis();
    server.intercept = (_, response) => redirect(response, `${other.url}oauth?state=session-secret`);
    other.intercept = (_, response) => response.end(LOGIN_PAGE);
    expect(await run()).toMatchObject({ ...failure("login-required", /EARTHDATA_TOKEN/), missing: 0 });
    expect(JSON.stringify(events)).not.toContain("session-secret");
  });

  it("stays out of messages that quote the server", async () => {
    const { run, onFile, events } = await setUpCddis();
    onFile((response, _, { headers }) => response.end(`${"x".repeat(50)} bad: ${headers.authorization}`));
    const outcome = await run();
    expect(outcome).toMatchObject(failure("download-damaged", /bad: Bearer \[token\]/));
    expect(JSON.stringify([outcome, events])).not.toContain(TOKEN.slice(0, 6));
  });

  it.each([undefined, "two\nlines"])("is demanded before any request, and not quoted: %j", async (earthdataToken) => {
    const { run, server } = await setUpCddis();
    await expect(run({}, { earthdataToken })).rejects.toThrow(/^(?![\s\S]*lines).*Earthdata token/);
    expect(server.requests).toEqual([]);
  });

  it.each([
    [(response) => response.writeHead(401).end(), "login-required", /401/],
    [(response) => response.writeHead(403).end(), "source-refused", /403/],
    [(response) => redirect(response, `/${PATH}`), "source-refused", /more than 8/],
    [(response) => redirect(response, "data:,text"), "source-refused", /less secure/],
  ])("does not repeat a refused request", async (answer, code, message) => {
    const { run, server, onFile } = await setUpCddis();
    onFile(answer);
    expect(await run({ retries: 10 })).toMatchObject(failure(code, message));
    expect(server.asked(/BRUX/).length).toBeLessThan(10);
  });
});
