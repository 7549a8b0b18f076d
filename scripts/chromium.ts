import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ON_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** The browser that `ZERODIFF_CHROMIUM` names, or else one on the PATH, or Playwright's own. */
export function findChromium(): string | undefined {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((name) => join(folder, name)));
  return process.env.ZERODIFF_CHROMIUM || [...onPath, ON_MACOS, chromium.executablePath()].find(existsSync);
}

export function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("No Chromium was found. Put it on the PATH, or name it in ZERODIFF_CHROMIUM.");
  return chromium.launch({ executablePath });
}

/** Waits until every chart of a report's page is drawn for the width that it has. */
export async function whenDrawn(page: Page): Promise<void> {
  await page.waitForFunction(() =>
    [...document.querySelectorAll(".chart")].every(
      (box) => Number(box.firstElementChild?.getAttribute("width")) === box.clientWidth,
    ),
  );
}
