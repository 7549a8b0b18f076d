import { type Command, InvalidArgumentError, Option } from "commander";
import type { RunRequest } from "../core/pipeline/request.ts";
import type { Strategy } from "../core/pipeline/strategy.ts";

type Flag = [key: keyof Strategy, flag: string, help: string];
export type Options = Record<string, unknown>;

const STATION_FLAGS: Flag[] = [
  ["preset", "--preset <name>", "default, or thesis for the settings of Schönemann (2014)"],
  ["setup", "--setup <name>", "raw-link (default), raw-constrained, raw-zero or iono-free"],
  ["systems", "--systems <letters>", "letters of GRECJ (default: all that have products)"],
  ["signals", "--signals <list>", "all (default), dual, or a list such as G1C,G2W,E1X,E5X"],
  ["interval", "--interval <s>", "sampling (default: the coarser of observations and satellite clocks)"],
  ["kinematic", "--kinematic", "a position at every epoch"],
  ["ambiguities", "--ambiguities <kind>", "float (default) or fixed"],
  ["cutoff", "--cutoff <deg>", "lowest elevation"],
  ["weighting", "--weighting <kind>", "robust (default) or thesis"],
  ["codeSigma", "--code-sigma <m>", "a priori sigma of a code at the zenith"],
  ["phaseSigma", "--phase-sigma <m>", "a priori sigma of a phase at the zenith"],
  ["zenithInterval", "--zenith-interval <s>", "spacing of the zenith delay's nodes"],
  ["gradientInterval", "--gradient-interval <s>", "spacing of the gradients' nodes; 0 for no gradients"],
  ["outputs", "--outputs <list>", "all (default), none, or any of residuals,tec,troposphere,clock"],
  ["trace", "--trace <sat@time>", "list each modelled term of one satellite at one epoch, as G05@12:00:00"],
  ["centres", "--centres <list>", "use only these analysis centres' products, best first, as COD,GFZ"],
  ["maxRejected", "--max-rejected <n|n%>", "fail when a day has more rejected stations (default: no limit)"],
];

const NETWORK_FLAGS: Flag[] = [
  ["network", "--network <name>", "raw-free (default), raw-constrained, raw-zero or iono-free"],
  ["ionosphere", "--ionosphere <kind>", "what sets the TEC level: estimated (default), ionex or free"],
  ["estimate", "--estimate <list>", "biases (default), and any of clocks,orbits,antennas"],
  ["radiation", "--radiation <model>", "solar radiation pressure of estimated orbits: ecom (default) or ecom2"],
  ["coreStations", "--core-stations <n>", "most stations in the joint adjustment; others are attached to it"],
  ["maxBaseline", "--max-baseline <km>", "longest baseline of a double difference"],
  ["frame", "--frame <file>", "SINEX or SSC coordinates that set the datum"],
];

/** The flags that `run`, `ppp` and `submit` share. */
export function addStrategyOptions(command: Command): Command {
  command
    .option("--tables <path...>", "further folders of model tables")
    .option("--overwrite", "replace results that were made with another strategy")
    .optionsGroup("Strategy:")
    .option("--config <file>", "a YAML file with any of the options below; a flag wins over it");
  for (const [, flag, help] of STATION_FLAGS) command.option(flag, help);
  command.optionsGroup("Strategy of the network stage:");
  for (const [, flag, help] of NETWORK_FLAGS) command.option(flag, help);
  return command.optionsGroup("Options:");
}

/** All flags of a `RunRequest`. With `placesOptional`, the command supplies `archive` and `out` when they are absent. */
export function addRequestOptions(command: Command, { placesOptional = false } = {}): Command {
  const addPlace = (placesOptional ? command.option : command.requiredOption).bind(command);
  addPlace("--archive <src>", "folder or s3:// prefix with observations and products, in any layout");
  addPlace("--out <dst>", "folder or s3:// prefix for the results");
  command
    .option("--from <date>", "first day, as 2016-01-05 or 2016-005 (default: the first with observations)")
    .option("--to <date>", "last day (default: the last with observations)")
    .option("--stations <list|file>", "names such as BRUX,ONSA00SWE, or a file that lists them");
  return addStrategyOptions(command);
}

export const jobsOption = (): Option =>
  new Option("--jobs <n>", "threads to use (default: one per core)").argParser((text) => {
    if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 to 9999.");
    return Number(text);
  });

export async function strategyFrom(options: Options): Promise<Strategy> {
  const { parseStrategy } = await import("../core/pipeline/strategy.ts");
  const flags = parseStrategy(
    Object.fromEntries([...STATION_FLAGS, ...NETWORK_FLAGS].map(([key]) => [key, options[key]])),
  );
  if (typeof options.config !== "string") return flags;
  const { readConfig } = await import("./config-file.ts");
  return { ...(await readConfig(options.config)), ...flags };
}

export async function requestFrom(options: Options): Promise<RunRequest> {
  const { parseRequest } = await import("../core/pipeline/request.ts");
  const { stationsFrom } = await import("./station-list.ts");
  const { archive, out, from, to, tables, overwrite } = options;
  const stations = typeof options.stations === "string" ? await stationsFrom(options.stations) : undefined;
  return parseRequest({ archive, out, from, to, stations, tables, overwrite, strategy: await strategyFrom(options) });
}
