import { entryOf } from "../product/reading.ts";
import {
  clipped,
  creationStamp,
  PROGRAM,
  ProductWriter,
  systemLetter,
  wrapped,
  zeroPadded,
} from "../product/writing.ts";
import type { ClockFile } from "../rinex-clock.ts";

/** Writes RINEX clock 3.00, or 3.04 when asked for or when a name has more than four characters. */
export function writeClocks(file: ClockFile): Uint8Array {
  const out = new ProductWriter("RINEX clock");
  const isWide = file.version >= 3.04 || file.receivers.some(({ name }) => name.length > 4);
  const all = [...file.receivers, ...file.satellites];
  // Readers take the count of values from the first record, and in 3.04 expect two. A sigma of 0 means unknown.
  const hasSigmas = isWide || all.some(({ sigmaS }) => sigmaS);
  const stampOf = epochStamper(out);
  const epochs = new Map<number, { stamp: string; records: string }>();
  for (const [rank, { name, timeS, clockS, sigmaS }] of all.entries()) {
    out.subject = name;
    const start = `${rank < file.receivers.length ? "AR" : "AS"} ${out.name(name, isWide ? 9 : 4)} `;
    const sigmaText = (valueS: number) => (hasSigmas ? out.exponential(valueS, isWide ? 21 : 20, 12) : "");
    const unknownSigma = sigmaText(0);
    for (let index = 0; index < timeS.length; index++) {
      const epoch = entryOf(epochs, timeS[index], () => ({ stamp: stampOf(timeS[index]), records: "" }));
      const values = out.exponential(clockS[index], 19, 12) + (sigmaS ? sigmaText(sigmaS[index]) : unknownSigma);
      epoch.records += `${epoch.records && "\n"}${start}${epoch.stamp}  ${hasSigmas ? 2 : 1}   ${values}`;
    }
  }
  const ordered = Float64Array.from(epochs.keys()).sort();
  out.subject = "the header";
  if (ordered.length === 0) throw out.refusal("there is no clock value");
  writeHeader(out, file, isWide, ordered[ordered.length - 1]);
  for (const timeS of ordered) out.line(epochs.get(timeS)?.records ?? "");
  return out.bytes();
}

/** A day has thousands of epochs, but few different hours and seconds. */
function epochStamper(out: ProductWriter): (timeS: number) => string {
  const inFull = (timeS: number) => {
    const stamp = out.calendar(timeS, 3, 10, 6);
    return stamp.slice(0, 16).replaceAll("  ", " 0") + stamp.slice(16);
  };
  const [hours, rests] = [new Map<number, string>(), new Map<number, string>()];
  return (timeS) => {
    if (!Number.isInteger(timeS)) return inFull(timeS);
    const second = timeS - 60 * Math.floor(timeS / 60);
    const hour = Math.floor(timeS / 3600);
    const minute = zeroPadded(Math.floor(timeS / 60) - 60 * hour, 2);
    return (
      entryOf(hours, hour, () => inFull(timeS).slice(0, 14)) +
      minute +
      entryOf(rests, second, () => inFull(timeS).slice(16))
    );
  };
}

function writeHeader(out: ProductWriter, file: ClockFile, isWide: boolean, createdS: number): void {
  const column = isWide ? 65 : 60;
  const record = (content: string, label: string) => out.labelled(content, label, column);
  const ids = file.satellites.map(({ name }) => name);
  const cells = (...texts: string[]) => texts.map((text) => clipped(text, isWide ? 21 : 20)).join("");
  record(cells(isWide ? "3.04" : "     3.00", "C", ids.length > 0 ? systemLetter(ids) : ""), "RINEX VERSION / TYPE");
  record(cells(PROGRAM, file.agency, `${creationStamp(createdS)} GPS`), "PGM / RUN BY / DATE");
  for (const comment of wrapped(file.comments ?? [], 60)) record(comment, "COMMENT");
  record("   GPS", "TIME SYSTEM ID");
  for (const system of file.antennaModel ? new Set(ids.map((id) => id[0])) : []) {
    record(`${system} ${clipped(PROGRAM, 17)} ${clipped(file.antennaModel ?? "", 40)}`, "SYS / PCVS APPLIED");
  }
  const types = [...(file.receivers.length > 0 ? ["    AR"] : []), ...(ids.length > 0 ? ["    AS"] : [])];
  record(out.fixed(types.length, 6) + types.join(""), "# / TYPES OF DATA");
  record(`${clipped(file.agency, 3)}  ${PROGRAM}`, "ANALYSIS CENTER");
  if (file.reference) {
    record("     1", "# OF CLK REF");
    record(out.name(file.reference, isWide ? 9 : 4), "ANALYSIS CLK REF");
  }
  const located = file.receivers.flatMap(({ name, positionM }) => (positionM ? [{ name, positionM }] : []));
  if (located.length > 0)
    record(`${out.fixed(located.length, 6)}    ${clipped(file.frame ?? "", 50)}`, "# OF SOLN STA / TRF");
  for (const { name, positionM } of located) {
    out.subject = name;
    const millimetres = positionM.map((valueM) => out.fixed(valueM * 1000, 11));
    record(clipped(name, column - 35) + millimetres.join(" "), "SOLN STA NAME / NUM");
  }
  if (ids.length > 0) record(out.fixed(ids.length, 6), "# OF SOLN SATS");
  const perLine = isWide ? 16 : 15;
  for (let at = 0; at < ids.length; at += perLine) record(ids.slice(at, at + perLine).join(" "), "PRN LIST");
  record("", "END OF HEADER");
}
