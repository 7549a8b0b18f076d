import { dayOf, dayStartS, SECONDS_PER_DAY, toGpsWeek } from "../../base/time.ts";
import { clipped, PROGRAM, ProductWriter, systemLetter, wrapped } from "../product/writing.ts";
import type { Sp3, Sp3Satellite } from "../sp3.ts";

const IDS_PER_LINE = 17;

/** Writes SP3-d in GPS time. A NaN becomes the format's mark for an absent position or clock. */
export function writeSp3(sp3: Sp3): Uint8Array {
  const out = new ProductWriter("SP3");
  if (sp3.timeS.length === 0 || sp3.satellites.length === 0) throw out.refusal("there is no orbit");
  writeHeader(out, sp3);
  for (const [epoch, timeS] of sp3.timeS.entries()) {
    out.line("*  ", out.calendar(timeS, 3, 12, 8));
    for (const satellite of sp3.satellites) writeRecord(out, satellite, epoch);
  }
  out.line("EOF");
  return out.bytes();
}

function writeHeader(out: ProductWriter, sp3: Sp3): void {
  const firstS = sp3.timeS[0];
  const day = dayOf(firstS);
  const { week, dayOfWeek } = toGpsWeek(day);
  const secondOfDay = firstS - dayStartS(day);
  const origin = ` u+U   ${clipped(sp3.frame, 5)} FIT ${clipped(sp3.agency.padStart(4), 4)}`;
  out.line("#dP", out.calendar(firstS, 3, 12, 8), out.fixed(sp3.timeS.length, 8), origin);
  out.line(
    "##",
    out.fixed(week, 5),
    out.fixed(dayOfWeek * SECONDS_PER_DAY + secondOfDay, 16, 8),
    out.fixed(sp3.intervalS, 15, 8),
    out.fixed(day, 6),
    out.fixed(secondOfDay / SECONDS_PER_DAY, 16, 13),
  );
  const ids = sp3.satellites.map(({ satellite }) => out.name(satellite, 3));
  const rows = Math.max(5, Math.ceil(ids.length / IDS_PER_LINE));
  for (let row = 0; row < rows; row++) {
    const slots = Array.from({ length: IDS_PER_LINE }, (_, slot) => ids[row * IDS_PER_LINE + slot] ?? "  0");
    out.line(row === 0 ? `+  ${out.fixed(ids.length, 3)}   ` : "+        ", ...slots);
  }
  // An accuracy code of 0 means unknown.
  for (let row = 0; row < rows; row++) out.line("++       ", "  0".repeat(IDS_PER_LINE));
  const reserved = " ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc";
  out.line(`%c ${systemLetter(ids)}  cc GPS`, reserved);
  out.line("%c cc cc ccc", reserved);
  out.line("%f  1.2500000  1.025000000  0.00000000000  0.000000000000000");
  out.line("%f  0.0000000  0.000000000  0.00000000000  0.000000000000000");
  for (let row = 0; row < 2; row++) out.line("%i    0    0    0    0      0      0      0      0         0");
  const model = sp3.antennaModel ? [`PCV:${sp3.antennaModel}`] : [];
  const comments = wrapped([`Written by ${PROGRAM}`, ...(sp3.comments ?? []), ...model], 77);
  while (comments.length < 4) comments.push("");
  for (const comment of comments) out.line("/* ", comment.padEnd(57));
}

function writeRecord(out: ProductWriter, { satellite, positionM, clockS, flags }: Sp3Satellite, epoch: number): void {
  out.subject = satellite;
  // A true zero would read as absent, so it moves by the last digit: 1 mm or 1 ps.
  const field = (value: number) => {
    if (Math.abs(value) >= 999_998.5) throw out.refusal(`${value} km or µs is out of range`);
    return out.fixed(Math.abs(value) < 1e-6 ? 1e-6 * (Math.sign(value) || 1) : value, 14, 6);
  };
  const position = [0, 1, 2].map((axis) => positionM[3 * epoch + axis] / 1000);
  const mark = (bit: number, letter: string) => (flags[epoch] & bit ? letter : " ");
  out.line(
    `P${satellite}`,
    position.every(Number.isNaN) ? "      0.000000".repeat(3) : position.map(field).join(""),
    Number.isNaN(clockS[epoch]) ? " 999999.999999" : field(clockS[epoch] * 1e6),
    `${" ".repeat(14)}${mark(2, "E")}${mark(4, "P")}  ${mark(1, "M")}${mark(4, "P")}`,
  );
}
