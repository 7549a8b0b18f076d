import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, it } from "vitest";
import { describeIf } from "../../../support/availability.ts";
import { FORMATS } from "./formats.ts";
import { expectSameTable, readersBin, readInPython } from "./python-readers.ts";

describeIf(readersBin, "Python with gnssanalysis and midgard", "products in an independent reader", () => {
  const names = Object.keys(FORMATS).filter((name) => FORMATS[name].write);
  const kindOf = (name) => (name === "wideClock" ? "clock" : name);
  let folder = "";
  let tables = [];

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "zerodiff-readers-"));
    for (const name of names) writeFileSync(join(folder, name), FORMATS[name].text);
    tables = readInPython(names.map((name) => [kindOf(name), join(folder, name)]));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each(names)("%s has the values that were written", (name) => {
    expectSameTable(kindOf(name), tables[names.indexOf(name)], FORMATS[name].sample);
  });
});
