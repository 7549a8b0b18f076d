import { describe, expect, it } from "vitest";
import { DEFAULT_NETWORK_SETTINGS } from "../../../core/network/settings.ts";
import { parseRequest } from "../../../core/pipeline/request.ts";
import { parseStrategy, settingsOf, toleratedRejections } from "../../../core/pipeline/strategy.ts";
import { DEFAULT_STATION_SETTINGS, THESIS_STATION_SETTINGS } from "../../../core/station/settings.ts";

const settings = (options) => settingsOf(parseStrategy(options));

describe("a strategy", () => {
  it("is the stages' defaults when empty", () => {
    expect(settings({})).toMatchObject({ station: DEFAULT_STATION_SETTINGS, network: DEFAULT_NETWORK_SETTINGS });
  });

  it("starts from the thesis's settings with that preset, and an option wins over it", () => {
    const { station, network } = settings({ preset: "thesis", cutoff: 5 });
    expect(station).toEqual({ ...THESIS_STATION_SETTINGS, cutoffDeg: 5 });
    expect(network).toMatchObject({ zenithIntervalS: 7200, gradientIntervalS: 0 });
  });

  it("is the same from flags' text as from typed values, in any spelling and order", () => {
    const typed = {
      systems: ["G", "E"],
      signals: ["G1C", "G2W"],
      interval: 300,
      kinematic: true,
      codeSigma: 0.5,
      estimate: ["biases", "clocks"],
      trace: "G05@12:00:00",
    };
    const text = {
      Systems: "eg",
      signals: "g2w, G1C",
      interval: "300",
      kinematic: "yes",
      "code-sigma": " 0.5",
      ESTIMATE: "Clocks",
      trace: "g05@12:00",
    };
    expect(JSON.stringify(settings(text))).toBe(JSON.stringify(settings(typed)));
    expect(settings(text).station).toMatchObject({
      systems: ["G", "E"],
      intervalS: 300,
      trace: { satellite: "G05", time: "12:00:00" },
    });
    expect(parseStrategy(parseStrategy(text))).toEqual(parseStrategy(text));
  });

  it.each([
    [{ ambiguites: "fixed" }, 'Did you mean "ambiguities"?'],
    [{ elevation_cutoff: 7 }, "Did you mean"],
    [{ phasesigm: 1 }, 'Did you mean "phase-sigma"?'],
    [{ setup: "raw-lnk" }, "did you mean raw-link?"],
    [{ estimate: "biases,clock" }, 'did you mean clocks?), not "clock"'],
    [{ systems: "GS" }, "letters of GRECJ"],
    [{ signals: "G7Q" }, "a band that its system has"],
    [{ signals: "dual,G1C" }, "all, dual, or signals"],
    [{ interval: "30s" }, "a number of seconds"],
    [{ interval: "" }, "a number of seconds"],
    [{ cutoff: "7,5" }, 'not "7,5"'],
    [{ cutoff: 90 }, "from 0 to 60"],
    [{ cutoff: null }, "has no value"],
    [{ "gradient-interval": 10 }, "0, or at least 300"],
    [{ maxRejected: "150%" }, "a count, or a share"],
    [{ maxRejected: 0.1 }, "a count, or a share"],
    [{ codeSigma: 1, code_sigma: 2 }, "given twice"],
    [["kinematic"], '"key: value" pairs'],
  ])("refuses %j", (options, message) => {
    expect(() => parseStrategy(options, "my.yaml")).toThrow(/^my\.yaml: /);
    expect(() => parseStrategy(options)).toThrow(message);
  });

  it("tolerates rejections by count or by share", () => {
    const tolerated = [{}, { maxRejected: 0 }, { maxRejected: "3" }, { maxRejected: "25%" }];
    expect(tolerated.map((options) => toleratedRejections(settings(options), 10))).toEqual([10, 0, 3, 2]);
  });
});

describe("a request", () => {
  const places = { archive: "a", out: "b" };

  it("takes both forms of a date, and stations in either case", () => {
    const request = parseRequest({ ...places, from: "2016-005", to: "2016-01-05", stations: "brux, onsa00swe" });
    expect(request).toEqual({
      ...places,
      from: "2016-01-05",
      to: "2016-01-05",
      stations: ["BRUX", "ONSA00SWE"],
      strategy: {},
    });
    expect(parseRequest(request)).toEqual(request);
  });

  it.each([
    [{ archive: "a" }, '"out" is missing'],
    [{ ...places, from: "05/01/2016" }, "a date such as"],
    [{ ...places, from: "2015-366" }, "a date such as"],
    [{ ...places, from: "2016-006", to: "2016-005" }, "lies after"],
    [{ ...places, stations: ["../x"] }, "names such as BRUX"],
    [{ ...places, station: "BRUX" }, 'Did you mean "stations"?'],
    [{ ...places, strategy: { kinematik: true } }, 'Did you mean "kinematic"?'],
  ])("refuses %j", (request, message) => {
    expect(() => parseRequest(request)).toThrow(message);
  });
});
