import { type Day, toYearDay } from "../base/time.ts";

/** `2016/005/` */
export function dayFolder(day: Day): string {
  const { year, dayOfYear } = toYearDay(day);
  return `${year}/${String(dayOfYear).padStart(3, "0")}/`;
}
