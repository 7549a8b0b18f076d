import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createFolderStore } from "../../cli/folder-store.ts";
import { dayFromCalendar, formatDay } from "../../core/base/time.ts";
import { present } from "../../core/pipeline/present.ts";
import { updateSummary } from "../../core/pipeline/summary.ts";
import { dayPageKey, OVERVIEW_KEY, stationPageKey } from "../../core/report/paths.ts";
import { launchChromium, whenDrawn } from "../chromium.ts";
import { storeDay, syntheticDay, withNetwork } from "./synthetic-results.ts";

// The summary stage (summary, time series and report) on made-up results, and then its pages in a browser.
// Arguments: stations, days, and a folder to keep the pages in.

const [stations, days] = [Number(process.argv[2] ?? 500), Number(process.argv[3] ?? 730)];
const folder = process.argv[4] ?? mkdtempSync(join(tmpdir(), "zerodiff-bench-"));
const store = createFolderStore(folder);
const first = dayFromCalendar(2020, 1, 1);

async function measure(name: string): Promise<void> {
  let pages = 0;
  const put = (key: string, bytes: Uint8Array) => {
    if (key.endsWith(".html")) pages++;
    return store.put(key, bytes);
  };
  const start = process.cpuUsage();
  for (let isDone = false; !isDone; ) isDone = await updateSummary({ ...store, put }, present);
  const { user, system } = process.cpuUsage(start);
  console.log(`${name}: ${((user + system) / 1e6).toFixed(2)} s of CPU, ${pages} pages written`);
}

const add = async (day: number) => storeDay(store, day, await withNetwork(store, day, syntheticDay(day, stations)));
for (let day = first; day < first + days; day++) await add(day);
await measure(`${stations} stations over ${days} days`);
await add(first + days);
await measure("One more day");
await measure("No change");
console.log(`Peak memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);

const browser = await launchChromium();
for (const key of [OVERVIEW_KEY, dayPageKey(formatDay(first)), stationPageKey("S001")]) {
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  await page.goto(pathToFileURL(join(folder, key)).href);
  await whenDrawn(page);
  const taskS = (await session.send("Performance.getMetrics")).metrics.find(
    ({ name }) => name === "TaskDuration",
  )?.value;
  console.log(
    `${key}: ${Math.round(statSync(join(folder, key)).size / 1000)} kB, drawn in ${taskS?.toFixed(2)} s of CPU`,
  );
}
await browser.close();
if (!process.argv[4]) rmSync(folder, { recursive: true });
