import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { readConfig } from "../../cli/config-file.ts";
import { stationsFrom } from "../../cli/station-list.ts";
import { strategyFrom } from "../../cli/strategy-options.ts";
import { scratchFolders } from "../support/cli.ts";

const newFolder = scratchFolders();

function fileOf(content) {
  const path = join(newFolder(), "file.txt");
  writeFileSync(path, content);
  return path;
}

const SAVED_AS = {
  "UTF-8": (text) => text,
  "UTF-8 with a mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16, big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "  \n\n")}`,
  "no last line end": (text) => text.trimEnd(),
  capitals: (text) => text.toUpperCase(),
};

describe("a station list", () => {
  const namesIn = async (content) => (await stationsFrom(fileOf(content))).map((name) => name.toUpperCase());

  it.each(Object.entries(SAVED_AS))("is the same saved with %s", async (_, save) => {
    expect(await namesIn(save("# Göteborg and more\nbrux\nONSA00SWE # new\n"))).toEqual(["BRUX", "ONSA00SWE"]);
  });

  it.each([
    'BRUX, "ONSA";',
    "site\nBRUX\nONSA\n",
    "Station,City\nBRUX,Gent\nONSA,Kil\n,\n",
    "sep=;\nCity;Station name\nGent;BRUX\nNew York;ONSA\n",
    "height\tsite\n\tBRUX\n12\tONSA\n",
    "name  height\nBRUX  1000\nONSA  2000\n",
  ])("may be %j", async (text) => {
    expect(await namesIn(text)).toEqual(["BRUX", "ONSA"]);
  });

  it("is refused with the line that is no name, or when it is empty or missing", async () => {
    await expect(namesIn("BRUX\nBrussels\n")).rejects.toThrow('line 2: "Brussels" is not a station name');
    await expect(namesIn("# none\n")).rejects.toThrow("lists no station");
    await expect(stationsFrom("stations.txt")).rejects.toMatchObject({ code: "path-not-found" });
  });
});

describe("a configuration file", () => {
  const config = "# Schönemann\nsetup: raw-zero\nkinematic: true\ncode-sigma: 0.4\nsystems: [G, E]\n";

  it.each(Object.entries(SAVED_AS))("is the same saved with %s", async (_, save) => {
    expect(await readConfig(fileOf(save(config)))).toEqual({
      setup: "raw-zero",
      kinematic: true,
      codeSigma: 0.4,
      systems: "GE",
    });
  });

  it("gives way to a flag, and has paths relative to itself", async () => {
    const path = fileOf(`${config}frame: itrf.snx\n`);
    expect(await strategyFrom({ config: path, setup: "iono-free" })).toMatchObject({
      setup: "iono-free",
      kinematic: true,
      frame: join(dirname(path), "itrf.snx"),
    });
  });

  it.each([
    ["setup: raw-zero\nsetup: raw-link\n", /not valid YAML.*line 2/],
    ["", /the file is empty/],
    ["setup = raw-zero\n", /"key: value" pairs/],
    ["setpu: raw-zero\n", /file\.txt: there is no option "setpu". Did you mean "setup"\?/],
  ])("is refused for %j", async (text, message) => {
    await expect(readConfig(fileOf(text))).rejects.toThrow(message);
  });
});
