import type { Palette } from "./charts.ts";
import { type Child, element } from "./dom.ts";
import { card, chooser, swatches, wide } from "./layout.ts";

interface CalendarDay {
  date: string;
  /** Its entry in the legend. */
  group: string;
  description: string;
  href: string;
}

/** Up to this many months are shown at once. */
const MONTHS_AT_ONCE = 12;
const MONTHS_IN_HALF_A_ROW = 6;
const NO_DATA = "#eef1f4";

function monthOf(month: string, days: ReadonlyMap<string, CalendarDay>, palette: Palette): Child {
  const first = new Date(`${month}-01`);
  const length = new Date(Date.UTC(first.getUTCFullYear(), first.getUTCMonth() + 1, 0)).getUTCDate();
  const cells = Array.from({ length }, (_, index) => {
    const day = days.get(`${month}-${String(index + 1).padStart(2, "0")}`);
    const number = String(index + 1);
    const cell = day
      ? element(
          "a",
          { href: day.href, title: `${day.date}: ${day.description}`, style: `background:${palette[day.group]}` },
          number,
        )
      : element("span", { style: `background:${NO_DATA}` }, number);
    // Weeks start on Sunday, as GPS weeks do.
    if (index === 0) cell.style.gridColumnStart = String(first.getUTCDay() + 1);
    return cell;
  });
  const name = first.toLocaleDateString("en", { month: "long", year: "numeric", timeZone: "UTC" });
  return element(
    "div",
    { class: "month" },
    element("h4", {}, name),
    [..."SMTWTFS"].map((letter) => element("b", {}, letter)),
    cells,
  );
}

/** `days` are in time order. */
export function calendarCard(days: readonly CalendarDay[], palette: Palette, explanation: string): Child {
  const byDate = new Map(days.map((day) => [day.date, day]));
  const months = [...new Set(days.map(({ date }) => date.slice(0, 7)))];
  const years = months.length > MONTHS_AT_ONCE ? [...new Set(months.map((month) => month.slice(0, 4)))] : [""];
  const show = (year: string) =>
    element(
      "div",
      { class: "months" },
      months.filter((month) => month.startsWith(year)).map((month) => monthOf(month, byDate, palette)),
    );
  const content = [swatches({ ...palette, "No observations": NO_DATA }), chooser("Year", years, show, years.at(-1))];
  const whole = card("Completeness calendar", content, explanation);
  return months.length > MONTHS_IN_HALF_A_ROW ? wide(whole) : whole;
}
