import { type Command, Option } from "commander";
import { EXTRA_PRODUCTS, IONOSPHERE_STATES, PRODUCT_GRADES } from "../../core/simulation/options.ts";
import { dayValue, fieldsLike, listOf, numberValue } from "../values.ts";

const EXAMPLES = `
Examples:
  zerodiff simulate --out sim
  zerodiff run --archive sim/archive --out results
  zerodiff simulate --out sim --stations 50 --systems GE --truth igs18782.sp3.Z igs08.atx --orbit-error 1
  zerodiff simulate --out sim --days 20 --systems G --bias-step S002,2024-03-11,G2W,0.25`;

function antennaError(text: string) {
  const [satellite, ...offsetM] = fieldsLike("G05,0,0,0.1", text);
  return { satellite, offsetM: offsetM.map(numberValue) };
}

function biasStep(text: string) {
  const [station, day, signal, stepM] = fieldsLike("S002,2024-03-11,G2W,0.25", text);
  return { station, day: dayValue(day), signal, stepM: numberValue(stepM) };
}

const atStation = (example: string, key: string) => (text: string) => {
  const [station, value] = fieldsLike(example, text);
  return { station, [key]: numberValue(value) };
};

const signals = (text: string) => (text === "all" || text === "dual" ? text : text.toUpperCase().split(","));

export function register(program: Command): void {
  program
    .command("simulate")
    .description("Write a synthetic archive in the real formats, and the truth beside it.")
    .requiredOption("--out <dst>", "folder or s3:// prefix; it gets archive/ and truth/")
    .option("--seed <n>", "the same seed gives the same files (default: 1)", numberValue)
    .option("--stations <n>", "number of stations (default: 8)", numberValue)
    .option("--from <date>", "first day (default: 2024-03-01, or that of the --truth orbits)", dayValue)
    .option("--days <n>", "number of days (default: 1)", numberValue)
    .option("--hours <h>", "hours observed per day (default: 24)", numberValue)
    .option("--interval <s>", "sampling (default: 300)", numberValue)
    .option("--systems <letters>", "letters of GRECJ (default: all)", (text) => text.toUpperCase())
    .option("--signals <list>", "all (default), dual, or a list such as G1C,G2W,E1X,E5X", signals)
    .option("--radius <km>", "keep the stations this near to central Europe (default: the whole globe)", numberValue)
    .option("--truth <file...>", "real SP3, ANTEX and ERP files to take the truth from")
    .optionsGroup("Products in the archive:")
    .addOption(new Option("--products <grade>", "default: precise").choices(PRODUCT_GRADES))
    .option("--extras <list>", `also any of ${EXTRA_PRODUCTS.join(",")}`, listOf(EXTRA_PRODUCTS))
    .option("--orbit-error <m>", "3D RMS error of the SP3 orbits", numberValue)
    .option("--pole-error <mas>", "error of the pole in the ERP files", numberValue)
    .option("--antenna-error <sat,x,y,z>", "metres by which an antenna offset differs from the ANTEX", antennaError)
    .optionsGroup("Effects:")
    .option("--noise <factor>", "scales noise and multipath (default: 1)", numberValue)
    .option("--faults <factor>", "scales the rates of slips and outliers (default: 1)", numberValue)
    .option("--weather <factor>", "scales the troposphere's random walk (default: 1)", numberValue)
    .addOption(new Option("--ionosphere <state>", "default: quiet").choices(IONOSPHERE_STATES))
    .option("--bias-step <station,date,signal,m>", "a code delay steps, with a change of firmware", biasStep)
    .option("--thermal <station,mm/K>", "phase delays follow the temperature", atStation("S001,16.6", "mmPerKelvin"))
    .option("--moving <station,m/s>", "the station drives round a circle", atStation("S001,10", "speedMPerS"))
    .option("--baseline <m>", "put S002 this far from S001; at 0 they share an antenna", numberValue)
    .addHelpText("after", EXAMPLES)
    .action(async (flags) => (await import("../write-simulation.ts")).writeSimulation(flags));
}
