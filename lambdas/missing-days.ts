import { type Diagnostic, diagnostic } from "../core/base/diagnostics.ts";
import { formatDay } from "../core/base/time.ts";
import { networkFolder, SOLUTION } from "../core/pipeline/layout.ts";
import type { Store } from "../core/pipeline/store.ts";
import type { DueDays } from "./input.ts";

/** Goes by the calendar, because a day with no files at all is in no run's plan. */
export async function missingDays(out: Store, { from, to }: DueDays): Promise<Diagnostic[]> {
  const missing: Diagnostic[] = [];
  for (let day = from; day <= to; day++) {
    if (!(await out.get(networkFolder(day) + SOLUTION))) {
      missing.push(diagnostic("day-missing", `${formatDay(day)} has no network products`));
    }
  }
  return missing;
}
