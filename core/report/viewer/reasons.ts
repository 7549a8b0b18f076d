import type { Glossary } from "../pages.ts";
import type { Child } from "./dom.ts";
import { card, wide } from "./layout.ts";
import { numbers, table } from "./table.ts";

/** How often each code occurs, most often first, with its meaning and remedy. */
export function reasonsCard(
  title: string,
  unit: string,
  counts: readonly (readonly [string, number])[],
  glossary: Glossary,
): Child {
  const totals = new Map<string, number>();
  for (const [code, count] of counts) totals.set(code, (totals.get(code) ?? 0) + count);
  const rows = [...totals]
    .map(([code, count]) => ({ code, count, ...glossary[code] }))
    .sort((a, b) => b.count - a.count);
  const content = table(rows, [
    { heading: "Code", value: ({ code }) => code },
    numbers(unit, 0, ({ count }) => count),
    { heading: "Meaning", value: ({ meaning }) => meaning },
    { heading: "Remedy", value: ({ remedy }) => remedy },
  ]);
  return rows.length > 0 && wide(card(title, content));
}
