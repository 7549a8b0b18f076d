import { expect } from "vitest";
import { collectInto } from "../../../../core/base/diagnostics.ts";
import { formatTime } from "../../../../core/base/time.ts";
import { readObservations } from "../../../../core/formats/observations/index.ts";

export const label = (content, name) => content.padEnd(60) + name;
export const types3 = (content) => label(content, "SYS / # / OBS TYPES");
export const types2 = (...types) =>
  label(String(types.length).padStart(6) + types.map((type) => type.padStart(6)).join(""), "# / TYPES OF OBSERV");
export const antennaLine = (name) => label(`${"77".padEnd(20)}${name}`, "ANT # / TYPE");
export const heightLine = (up) => label(`${up.padStart(14)}        0.0200        0.0300`, "ANTENNA: DELTA H/E/N");

/** The lines of a header: the usual ones, then `lines`. */
export const header = (version, lines = [types3("G    2 C1C L1C")], system = "M") => [
  label(`${version.padStart(9)}           OBSERVATION DATA    ${system}`, "RINEX VERSION / TYPE"),
  label("NORD", "MARKER NAME"),
  label("1                   TEST RECEIVER       1.0", "REC # / TYPE / VERS"),
  antennaLine("TRM59800.00     SCIS"),
  label("  3000000.0000  1000000.0000  5500000.0000", "APPROX POSITION XYZ"),
  heightLine("0.1000"),
  ...lines,
  label("", "END OF HEADER"),
];

export const compactHeader = (version, lines) => [
  label(`${version < "3" ? "1.0" : "3.0"}                 COMPACT RINEX FORMAT`, "CRINEX VERS   / TYPE"),
  label("test", "CRINEX PROG / DATE"),
  ...header(version, lines),
];

const clock = (secondOfDay) =>
  [Math.floor(secondOfDay / 3600), Math.floor(secondOfDay / 60) % 60].map((n) => String(n).padStart(2, "0")).join(" ") +
  (secondOfDay % 60).toFixed(7).padStart(11);
export const epoch3 = (secondOfDay, count, flag = 0, date = "2021 03 14") =>
  `> ${date} ${clock(secondOfDay)}  ${flag}${String(count).padStart(3)}`;
export const epoch2 = (secondOfDay, list, flag = 0, count = list.length / 3) =>
  ` 21  3 14 ${clock(secondOfDay)}  ${flag}${String(count).padStart(3)}${list}`;

/** Each field is a value, `[value, lli]`, or undefined for a blank. */
export const record = (satellite, ...fields) =>
  (
    satellite +
    fields
      .map((field) => [field].flat())
      .map(([value, lli = " "]) => `${(value?.toFixed(3) ?? "").padStart(14)}${lli} `)
      .join("")
  ).trimEnd();

export const textOf = (...lines) => `${lines.flat(Number.POSITIVE_INFINITY).join("\n")}\n`;

/** An epoch of G01 at each time, whose code is 2e7 plus the time. */
export const series = (times, lliAt = (_) => " ") =>
  times.map((timeS) => [epoch3(timeS, 1), record("G01", 2e7 + timeS, [1e8 + timeS, lliAt(timeS)])]);

/** Every value as `time satellite code value lli`. */
export const listing = ({ originS, offsetS, satellites }) =>
  satellites.flatMap(({ satellite, epoch, codes, values, lli }) =>
    [...epoch].flatMap((index, row) =>
      codes
        .map(
          (code, at) =>
            `${formatTime(originS, offsetS[index]).slice(11)} ${satellite} ${code} ${values[at][row]} ${lli[at][row]}`,
        )
        .filter((line) => !line.includes("NaN")),
    ),
  );

/** Reads text or bytes; `codes` and `messages` are those of the warnings. */
export function read(content, options) {
  const warnings = [];
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const file = readObservations("sample", bytes, collectInto(warnings, "sample"), options);
  return {
    file,
    times: [...file.offsetS],
    get rows() {
      return listing(file);
    },
    codes: warnings.map(({ code }) => code),
    messages: warnings.map(({ message }) => message).join("\n"),
  };
}

export const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });
