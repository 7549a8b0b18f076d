import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { OVERVIEW_KEY, stationDayKey } from "../core/report/paths.ts";
import { launchChromium, whenDrawn } from "./chromium.ts";

// Remakes docs/report.png from results: the overview's map beside some of a station-day's plots.

const [results, date, station] = process.argv.slice(2);
if (!station) throw new Error("Usage: tsx scripts/report-picture.ts RESULTS YYYY-MM-DD STATION");

const CARDS: [key: string, titles: string[]][] = [
  [OVERVIEW_KEY, ["Network map"]],
  [stationDayKey(date, station), ["Phase residuals in the sky", "Code residuals against elevation", "Zenith delay"]],
];

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1080, height: 600 } });
  const cards: string[] = [];
  for (const [key, titles] of CARDS) {
    await page.goto(pathToFileURL(resolve(results, key)).href);
    await page.addStyleTag({
      content:
        "article { flex: 0 0 calc(50% - 6px) !important } .note, .chooser, .skies > :nth-child(n + 3) { display: none }",
    });
    await whenDrawn(page);
    for (const title of titles) {
      cards.push(await page.locator(`article:has(h3:text-is("${title}"))`).evaluate(({ outerHTML }) => outerHTML));
    }
  }
  const main = page.locator("main");
  await main.evaluate((node, html) => {
    node.innerHTML = `<div class="cards" style="padding-top: 24px; margin-bottom: -16px">${html}</div>`;
  }, cards.join(""));
  writeFileSync(join(import.meta.dirname, "../docs/report.png"), await main.screenshot());
} finally {
  await browser.close();
}
