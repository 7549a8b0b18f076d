import type { Page } from "../pages.ts";
import { dayView } from "./day.ts";
import type { Child } from "./dom.ts";
import { element, fill } from "./dom.ts";
import { overviewView } from "./overview.ts";
import { stationView } from "./station.ts";
import { stationDayView } from "./station-day.ts";

/** style.css, which the build puts here. */
declare const STYLE: string;

function viewOf(page: Page): Child {
  switch (page.kind) {
    case "overview":
      return overviewView(page);
    case "day":
      return dayView(page);
    case "station":
      return stationView(page);
    case "station-day":
      return stationDayView(page);
  }
}

document.head.append(element("style", {}, STYLE));
fill(document.querySelector("main") as Element, viewOf(JSON.parse(document.getElementById("page")?.textContent ?? "")));
