import * as fs from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, it } from "vitest";
import { createFolderStore } from "../../../cli/folder-store.ts";
import { parseDay } from "../../../core/base/time.ts";
import { present } from "../../../core/pipeline/present.ts";
import { updateSummary } from "../../../core/pipeline/summary.ts";
import { readPage, writePage } from "../../../core/report/html.ts";
import { skyCells } from "../../../core/report/sky-grid.ts";
import { storeDay, syntheticDay } from "../../../scripts/bench/synthetic-results.ts";
import { findChromium, launchChromium, whenDrawn } from "../../../scripts/chromium.ts";
import { describeIf } from "../../support/availability.ts";
import { readJson, runOnce, scratchFolders } from "../../support/cli.ts";
import { createWorld, nameIn, tinyArchive } from "../../support/pipeline.ts";
import { dataPath, describeWithData } from "../../support/real-data.ts";
import { skyCellOf } from "./support.ts";

const [DESKTOP_PX, PHONE_PX] = [1280, 360];
const MARKUP = { marker: "</script><img src=x onerror=alert(1)>", receiver: "<B ID=X>R</B><!--" };

/** Three stations on three days. One names itself in markup, and one loses a day to an empty file. */
function simulatedArchive() {
  const files = tinyArchive({ days: 3, hours: 4, signals: "all" });
  for (const [name, bytes] of files) {
    if (!name.startsWith("S001")) continue;
    const text = Buffer.from(gunzipSync(bytes)).toString();
    const marked = text
      .replace(/^.{60}(?=MARKER NAME)/m, `S001${MARKUP.marker}`.padEnd(60))
      .replace(/^(.{20}).{20}(?=.{20}REC # )/m, `$1${MARKUP.receiver.padEnd(20)}`);
    files.set(name, gzipSync(marked));
  }
  files.set(nameIn(files, /^S003.*2024062/), Buffer.from(MARKUP.marker));
  return files;
}

/** Only as much of an orbit solution as the report reads: the second day starts 3 cm above the end of the first. */
function addOrbits(folder, date, day) {
  const estimated = (value) => ({ value, sigma: 0.01, correction: 0.02 });
  const satellites = ["good", "weak", "unobserved"].map((status, index) => ({
    satellite: `G0${index + 1}`,
    status,
    sigmaM: 0.05,
    correctionM: [0.1, 0.2, 0.3],
    startM: [26e6 + 0.03, 0, 0],
    endM: [26e6, 0, 0],
    endVelocityMS: [0, 3e3, 2e3],
  }));
  const earthRotation = Object.fromEntries(
    ["xPoleMas", "yPoleMas", "xRateMasPerDay", "yRateMasPerDay", "lodMs"].map((name, index) => [
      name,
      estimated(index + 1),
    ]),
  );
  const edit = (key, change) => {
    const record = JSON.parse(fs.readFileSync(join(folder, key), "utf8"));
    change(record);
    fs.writeFileSync(join(folder, key), JSON.stringify(record));
  };
  edit(`2024/${day}/network/solution.json`, (record) =>
    Object.assign(record, { orbits: { date, satellites, earthRotation } }),
  );
  edit(`.zerodiff/days/2024-${day}.json`, ({ summary }) => Object.assign(summary.network, { hasOrbits: true }));
}

describeIf(findChromium(), "Chromium (on the PATH, or in ZERODIFF_CHROMIUM)", "the report in a browser", () => {
  const scratch = scratchFolders();
  let browser;
  let page;
  let results;
  let faults = [];
  let allowed = "file:";

  beforeAll(async () => {
    results = scratch();
    const out = createFolderStore(results);
    await (await createWorld(simulatedArchive())).run({ strategy: { ambiguities: "fixed" } }, { stores: { out } });
    addOrbits(results, "2024-03-01", "061");
    addOrbits(results, "2024-03-02", "062");
    await updateSummary(out, present);

    browser = await launchChromium();
    page = await browser.newPage();
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => faults.push(message.text()));
    page.on("dialog", (dialog) => dialog.dismiss().then(() => faults.push("a dialog")));
    await page.route(/^http/, (route) => {
      if (route.request().url().startsWith(allowed)) return route.continue();
      faults.push(`a request for ${route.request().url()}`);
      return route.abort();
    });
  });
  afterAll(() => browser?.close());

  const cardOf = (title) => page.locator(`article:has(h3:text-is("${title}"))`);

  /** What must hold of every page, at any width. */
  async function expectSound() {
    await whenDrawn(page);
    const found = await page.evaluate(() => ({
      overflowPx: document.documentElement.scrollWidth - window.innerWidth,
      nonsense: /.*\b(NaN|undefined|null|Infinity)\b.*/.exec(document.querySelector("main").textContent)?.[0],
      unexplained: [...document.querySelectorAll("article:has(.chart, .skies)")]
        .filter((card) => {
          const labels = [...card.querySelectorAll('[aria-label="y-axis label"]')].map(
            ({ textContent }) => textContent,
          );
          return (
            !card.querySelector(".legend > *") || labels.some((label) => !/\(.+\)$|^Stations$|^Epochs/.test(label))
          );
        })
        .map((card) => card.firstChild.textContent),
      links: [...document.querySelectorAll("a")].map(
        (link) => new URL(link.href.baseVal ?? link.href, location.href).href,
      ),
    }));
    const broken = found.links.filter((url) =>
      url.startsWith("file:") ? !fs.existsSync(fileURLToPath(url)) : !url.startsWith(allowed),
    );
    expect({ ...found, links: broken, faults }).toEqual({ overflowPx: 0, unexplained: [], links: [], faults: [] });
  }

  async function open(path, width = DESKTOP_PX) {
    faults = [];
    await page.setViewportSize({ width, height: 800 });
    await page.goto(pathToFileURL(path).href);
    await expectSound();
  }

  async function expectPlots(path, titles) {
    await open(path);
    await page.setViewportSize({ width: PHONE_PX, height: 800 });
    await expectSound();
    for (const title of titles) {
      const marks = cardOf(title).locator('[aria-label="dot"] circle, [aria-label="line"] path, .skies path');
      expect(await marks.count(), title).toBeGreaterThan(0);
    }
  }

  const STATION_DAY_PLOTS = ["Zenith delay", "Receiver clock", "Slant TEC", "Code delays per satellite"].concat(
    ["Phase", "Code"].flatMap((kind) => [`${kind} residuals against elevation`, `${kind} residuals in the sky`]),
  );

  it.each([
    [
      "index.html",
      [
        "Network map",
        "Stations per day",
        "Ambiguity fix rate",
        "Formal orbit error",
        "Orbit overlaps",
        "Pole",
        "Length of day",
      ],
    ],
    [
      "report/days/2024-03-02.html",
      ["Network map", "Satellite biases", "Receiver biases", "Formal orbit error", "Overlap with the day before"],
    ],
    ["report/stations/S003.html", ["Coordinate series", "Differential code biases", "Solved epochs"]],
    ["2024/061/stations/S002/plots.html", STATION_DAY_PLOTS],
  ])("draws %s from a folder, on a desktop and on a phone", (key, titles) => expectPlots(join(results, key), titles));

  it("leads from the calendar to the reason of a rejection, under a server's prefix", async () => {
    const server = createServer(({ url }, response) =>
      fs.readFile(join(results, url.replace("/a/prefix/", "")), (error, bytes) =>
        response.writeHead(error ? 404 : 200).end(bytes),
      ),
    );
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    try {
      allowed = `http://127.0.0.1:${server.address().port}/a/prefix/`;
      await page.goto(`${allowed}index.html`);
      const code = await cardOf("Rejection reasons").locator("code").first().textContent();
      await page.getByTitle(`2024-03-02: 2 solved, 1 ${code}`).click();
      expect(await cardOf("Rejected stations").textContent()).toMatch(new RegExp(`S003 ${code} S003.*2024062`));
      await cardOf("All stations").getByRole("link", { name: "S002" }).click();
      await page.getByRole("heading", { name: "S002 on 2024-03-02" }).waitFor();
      await expectSound();
    } finally {
      allowed = "file:";
      server.close().closeAllConnections();
    }
  });

  it("keeps markup from a file's header as text", async () => {
    for (const key of [
      "report/days/2024-03-01.html",
      "report/stations/S001.html",
      "2024/061/stations/S001/plots.html",
    ]) {
      await open(join(results, key));
      expect(await page.locator("main").textContent()).toContain(MARKUP.receiver);
      expect(await page.locator("img, #X").count()).toBe(0);
    }
  });

  /** Opens a station-day's page with some of its data changed. */
  async function openChanged(change) {
    const path = join(results, "2024/061/stations/S002/plots.html");
    const changed = join(dirname(path), "changed.html");
    const data = readPage("station-day", fs.readFileSync(path));
    fs.writeFileSync(changed, writePage({ ...data, ...change(data) }));
    faults = [];
    await page.goto(pathToFileURL(changed).href);
  }

  it("keeps markup in a name or a message as text", async () => {
    await openChanged(() => ({ station: MARKUP.marker, warnings: [{ code: "x", message: MARKUP.marker }] }));
    expect(await page.title()).toContain(MARKUP.marker);
    expect(await page.locator("h1").textContent()).toContain(MARKUP.marker);
    expect(await cardOf("Warnings").textContent()).toContain(MARKUP.marker);
    expect([await page.locator("img").count(), faults]).toEqual([0, []]);
  });

  it("draws the sky with east to the right and the horizon outside", async () => {
    const mean = skyCells.map((_, cell) => (cell === skyCellOf(85, 5) ? 7 : null));
    await openChanged(({ sky }) => ({ sky: { ...sky, "G L1C": { unitMm: 1, mean, rms: mean } } }));
    const { x, y } = await page
      .getByLabel("Sky plot of L1C")
      .locator("path")
      .evaluate((cell) => (({ x, y }) => ({ x, y }))(cell.getBBox()));
    expect([Math.round(x), Math.round(y)]).toEqual([79, -16]);
  });

  it("tells the value under the pointer", async () => {
    await open(join(results, "index.html"));
    await cardOf("Orbit overlaps").locator("circle").hover({ force: true });
    // The 1D RMS of 30 mm in one of three components.
    await expect
      .poll(() => cardOf("Orbit overlaps").getByLabel("tip").textContent(), { timeout: 20_000 })
      .toMatch(/2024-03-02.*\(mm\): 17\.3$/);
  });

  it("shows years a calendar at a time, and sorts and filters many stations", async () => {
    const out = createFolderStore(scratch());
    for (let day = parseDay("2020-01-01"); day < parseDay("2022-01-01"); day += 10)
      await storeDay(out, day, syntheticDay(day, 20));
    await updateSummary(out, present);
    await page.goto(pathToFileURL(join(out.location, "index.html")).href);
    await page.getByLabel("Year").selectOption("2020");
    expect(await page.locator(".month h4").first().textContent()).toBe("January 2020");
    const names = () => cardOf("All stations").locator("tbody tr:visible a").allTextContents();
    await page.getByLabel("Filter").fill("s01");
    for (const _ of ["ascending", "descending"]) await page.getByRole("button", { name: "Latitude" }).click();
    expect(await names()).toEqual([9, 8, 7, 6, 5, 4, 3, 2, 1, 0].map((digit) => `S01${digit}`));

    // The stations drift by centimetres, and scatter by under 7 mm about that.
    await page.goto(pathToFileURL(join(out.location, "report/stations/S001.html")).href);
    async function reachMm(view) {
      await page.getByLabel("Show").selectOption(view);
      await whenDrawn(page);
      const ticks = await cardOf("Coordinate series")
        .locator('[aria-label="y-axis tick label"] text')
        .allTextContents();
      return Math.max(...ticks.map((text) => Number(text.replace("−", ""))));
    }
    expect(await reachMm("From the median")).toBeGreaterThan(10);
    expect(await reachMm("From the trajectory")).toBeLessThanOrEqual(10);
  });

  it("leads from a station of one day straight to its plots", async () => {
    const out = createFolderStore(scratch());
    await (await createWorld(tinyArchive({ stations: 1, days: 1 }))).run({}, { stores: { out } });
    await open(join(out.location, "index.html"));
    await cardOf("All stations").getByRole("link", { name: "S001" }).click();
    await page.getByRole("heading", { name: "S001 on 2024-03-01" }).waitFor();
    await open(join(out.location, "report/stations/S001.html"));
    const { x } = readJson(out.location, "2024/061/network/solution.json").stations[0].position;
    expect(Number(await cardOf("Median position").locator("td").first().textContent())).toBeCloseTo(x, 3);
  });

  describeWithData("on real data", () => {
    it("draws every system's residuals and biases", async () => {
      const { out } = await runOnce(["run", "--archive", dataPath("mgex-2016-005/archive")]);
      const pages = [
        ["2016/005/stations/BRUX/plots.html", [...STATION_DAY_PLOTS, "Phase delays within the day"]],
        ["report/days/2016-01-05.html", ["Network map", "Satellite biases", "Receiver biases"]],
      ];
      for (const [key, titles] of pages) {
        await expectPlots(join(out, key), titles);
        const menu = page.getByLabel(/^(Residuals of|Signals)$/).first();
        const choices = await menu.locator("option").allTextContents();
        expect(choices.join()).toMatch(/GPS.*GLONASS.*Galileo.*BeiDou/);
        for (const choice of choices) {
          await menu.selectOption(choice);
          await expectSound();
        }
      }
    });
  });
});
