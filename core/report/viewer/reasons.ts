import type { Glossary } from "../pages.ts";
import { type Child, element } from "./dom.ts";
import { counted } from "./format.ts";
import { card, messages, wide } from "./layout.ts";

/** How often each code occurs, most often first, with its meaning and remedy. */
export function reasonsCard(
  title: string,
  unit: string,
  counts: readonly (readonly [string, number])[],
  glossary: Glossary,
): Child {
  const totals = new Map<string, number>();
  for (const [code, count] of counts) totals.set(code, (totals.get(code) ?? 0) + count);
  const list = [...totals]
    .sort(([, a], [, b]) => b - a)
    .map(([code, count]) => ({
      about: element("b", {}, counted(count, unit)),
      code,
      message: [glossary[code]?.meaning, glossary[code]?.remedy].join(" "),
    }));
  return list.length > 0 && wide(card(title, messages(list)));
}
