import type { Estimate } from "../adjustment/estimate.ts";
import { RowGzip } from "./row-gzip.ts";

/** With `labels`, a value is the index of one: ASCII with no comma, quote or line break. NaN leaves a number empty. */
export type Field = { name: string; values: Float64Array | Int32Array } & (
  | { decimals: number; factor?: number }
  | { labels: readonly string[] }
);

/** With its sign, point and comma. */
const MAX_NUMBER_BYTES = 22;
const CHUNK_ROWS = 2048;

/**
 * The kernel writes the rows: a day's residuals are a million numbers, too many to go through strings.
 * With `residuals` the rows are links, and go on with a field per observation code and one that names the rejected.
 */
export function writeCsv(
  estimate: Estimate,
  fields: readonly Field[],
  { residuals = false, gzip = false } = {},
): Uint8Array {
  const { kernel } = estimate;
  const { channels } = estimate.design.table;
  const codes = residuals ? [...new Set(channels.map(({ code }) => code))].sort() : [];
  const header = [...fields.map(({ name }) => name), ...codes.map((code) => `${code}_mm`)];
  if (residuals) {
    header.push("rejected");
    kernel.put({
      residualField: channels.map(({ code }) => codes.indexOf(code)),
      observationOfField: codes.map(() => -1),
    });
  }

  let labels = codes;
  const fieldLabels = fields.map((field) => {
    if (!("labels" in field)) return -1;
    labels = labels.concat(field.labels);
    return labels.length - field.labels.length;
  });
  const labelStart = new Int32Array(labels.length + 1);
  let widest = MAX_NUMBER_BYTES;
  for (let label = 0; label < labels.length; label++) {
    labelStart[label + 1] = labelStart[label] + labels[label].length;
    widest = Math.max(widest, labels[label].length + 1);
  }
  kernel.put({
    fieldLabels,
    labelStart,
    labelBytes: Buffer.from(labels.join(""), "latin1"),
    fieldDecimals: fields.map((field) => ("decimals" in field ? field.decimals : 0)),
    fieldScale: fields.map((field) => ("decimals" in field ? (field.factor ?? 1) * 10 ** field.decimals : 0)),
  });
  kernel.room({ fieldValues: CHUNK_ROWS * fields.length, text: CHUNK_ROWS * widest * (header.length + codes.length) });

  const rows = fields[0].values.length;
  const codeFields = codes.filter((code) => code[0] === "C").length;
  const packer = gzip ? new RowGzip(kernel) : undefined;
  const take = (size: number) => packer?.pack(size) ?? kernel.view("text").slice(0, size);
  const heading = Buffer.from(`${header.join(",")}\n`);
  kernel.view("text").set(heading);
  const chunks = [take(heading.length)];
  for (let first = 0; first < rows; first += CHUNK_ROWS) {
    const end = Math.min(rows, first + CHUNK_ROWS);
    kernel.putJoined(
      "fieldValues",
      fields.map(({ values }) => values.subarray(first, end)),
    );
    chunks.push(take(kernel.routines.writeRows(first, end, fields.length, codes.length, codeFields)));
  }
  return Buffer.concat(packer?.frame(chunks) ?? chunks);
}
