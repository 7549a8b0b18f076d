import { expect } from "vitest";
import { collectInto } from "../../../../core/base/diagnostics.ts";
import { readAntenna, readAntex, writeAntex } from "../../../../core/formats/antex.ts";
import { readBiasSinex, writeBiasSinex } from "../../../../core/formats/bias-sinex.ts";
import { readBlq, writeBlq } from "../../../../core/formats/blq.ts";
import { readCodeDcb } from "../../../../core/formats/code-dcb.ts";
import { readErp, writeErp } from "../../../../core/formats/erp.ts";
import { readFinals } from "../../../../core/formats/iers-finals.ts";
import { readIonex, writeIonex } from "../../../../core/formats/ionex.ts";
import { readOrbex } from "../../../../core/formats/orbex.ts";
import { readClocks, writeClocks } from "../../../../core/formats/rinex-clock.ts";
import { readPostSeismic, readSinex, readSsc, writeSinex } from "../../../../core/formats/sinex/index.ts";
import { readSiteLog } from "../../../../core/formats/site-log.ts";
import { readSp3, writeSp3 } from "../../../../core/formats/sp3.ts";
import { readTroposphereSinex, writeTroposphereSinex } from "../../../../core/formats/troposphere-sinex.ts";
import * as samples from "./samples.ts";
import * as texts from "./texts.ts";

export const textOf = (bytes) => Buffer.from(bytes).toString("latin1");

function readAntennas(source) {
  const antex = readAntex(source);
  return antex.entries.map((entry) => readAntenna(antex, entry));
}

/** Reads text or bytes; `codes` and `messages` are those of the warnings. */
export function parse(read, content) {
  const warnings = [];
  const bytes = typeof content === "string" ? Buffer.from(content, "latin1") : content;
  const value = read({ name: "sample", bytes, warn: collectInto(warnings, "sample") });
  return {
    value,
    codes: warnings.map(({ code }) => code),
    messages: warnings.map(({ message }) => message).join("\n"),
  };
}

export const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

/** Every number and string in a value, by its path. */
export function leaves(value, path = "") {
  if (value === undefined) return [];
  if (typeof value !== "object") return [[path, value]];
  return Object.entries(value).flatMap(([key, member]) => leaves(member, `${path}/${key}`));
}

/** Equality but for the rounding of a change of unit, which is far below any format's last digit. */
export function expectSame(actual, expected) {
  const wanted = new Map(leaves(expected));
  const isClose = (a, b) => typeof a === "number" && Math.abs(a - b) <= 1e-12 * Math.abs(a) + 1e-17;
  const found = leaves(actual).map(([path, value]) => [
    path,
    isClose(value, wanted.get(path)) ? wanted.get(path) : value,
  ]);
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(wanted));
}

const written = (read, write, sample) => ({ read, write, sample, text: textOf(write(sample)) });

/** `open` marks the formats with no closing line, in which a cut between two records leaves no trace. */
export const FORMATS = {
  sp3: written(readSp3, writeSp3, samples.sp3),
  clock: { ...written(readClocks, writeClocks, samples.clocks), open: true },
  wideClock: { ...written(readClocks, writeClocks, samples.wideClocks), open: true },
  antex: { ...written(readAntennas, (antennas) => writeAntex(antennas, "IGS20_2290"), samples.antennas), open: true },
  blq: { ...written(readBlq, writeBlq, samples.loading), open: true },
  erp: { ...written(readErp, (rows) => writeErp(rows, "Invented"), samples.rotation), open: true },
  bias: written(readBiasSinex, writeBiasSinex, samples.biases),
  ionex: written(readIonex, writeIonex, samples.ionex),
  sinex: written(readSinex, writeSinex, samples.sinex),
  troposphere: written(readTroposphereSinex, writeTroposphereSinex, samples.troposphere),
  oldTroposphere: { read: readTroposphereSinex, text: texts.OLD_TROPOSPHERE },
  dcb: { read: readCodeDcb, text: texts.DCB, open: true },
  finals: { read: readFinals, text: texts.FINALS, open: true },
  ssc: { read: readSsc, text: texts.SSC, open: true },
  postSeismic: { read: readPostSeismic, text: texts.POST_SEISMIC, open: true },
  metadata: { read: readSinex, text: texts.METADATA },
  orbex: { read: readOrbex, text: texts.ORBEX },
  siteLog: { read: readSiteLog, text: texts.SITE_LOG },
};

/** Reads a format's sample after replacing text in it. */
export function edited(format, ...edits) {
  let { text } = FORMATS[format];
  for (const [from, to] of edits) {
    const before = text;
    text = text.replace(from, to);
    expect(text, `the sample has ${from}`).not.toBe(before);
  }
  return parse(FORMATS[format].read, text);
}
