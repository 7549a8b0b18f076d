import type { ProductLines } from "./reading.ts";

const MAX_LABEL_WARNINGS = 5;

/**
 * Returns a function that names the label of the current line, in the formats that put one after column 60.
 * A shifted label is found by the end of the line, a cut one by its start; an unknown one gives "".
 */
export function labelReader(lines: ProductLines, known: readonly string[]): (column?: number) => string {
  const exact = new Set(known);
  const warned = new Set<string>();
  return (column = 60) => {
    const written = lines.word(column);
    if (exact.has(written)) return written;
    const line = lines.word();
    const shifted = known.find((label) => line.endsWith(label)) ?? known.find((label) => written.startsWith(label));
    if (shifted) return shifted;
    const near = known.filter((label) => written !== "" && label.startsWith(written));
    const label = near.length === 1 ? near[0] : "";
    if (lines.isTerminated && !warned.has(written) && warned.size < MAX_LABEL_WARNINGS) {
      warned.add(written);
      const outcome = label ? `is read as "${label}"` : "is unknown, and the line is ignored";
      lines.source.warn("product-header", `line ${lines.lineNumber}: the label "${written.slice(0, 24)}" ${outcome}`);
    }
    return label;
  };
}

/** Cheaply tells a labelled line from a line of numbers. */
export function hasLabel(lines: ProductLines): boolean {
  for (let column = 60; column < 63; column++) if (lines.byte(column) >= 65) return true;
  return false;
}
