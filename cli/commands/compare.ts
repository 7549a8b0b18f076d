import { type Command, Option } from "commander";
import { addPrintOptions } from "../print-findings.ts";
import { dayValue, listOf } from "../values.ts";

const KINDS = ["coordinates", "clocks", "biases", "troposphere", "orbits"];

const EXAMPLES = `
What is compared follows from the reference: SINEX or SSC (coordinates), RINEX clock, Bias-SINEX, DCB or IONEX (biases),
troposphere SINEX, SP3 (orbits and clocks), or CSV with station,x,y,z or station,time,ztd_m.

Examples:
  zerodiff compare results igs16P18782.ssc.Z --details
  zerodiff compare results igs18782.sp3.Z P1P21601.DCB.Z --systems G
  zerodiff compare cod18782.ssc esa18782.ssc`;

export function register(program: Command): void {
  addPrintOptions(program.command("compare"))
    .description("Set coordinates, clocks, biases, zenith delays or orbits against a reference, on one datum.")
    .argument("<ours>", "folder or s3:// prefix of results, or one product file")
    .argument("<reference...>", "product files")
    .addOption(
      new Option("--stage <name>", "whose results (default: the network's if there are any)").choices([
        "station",
        "network",
      ]),
    )
    .option("--only <list>", `any of ${KINDS.join(",")} (default: all that the reference has)`, listOf(KINDS))
    .option("--systems <letters>", "letters of GRECJ (default: all)", (text) => text.toUpperCase())
    .option("--exclude <list>", "stations and satellites to leave out, as KOUG,G04", (text) =>
      text.toUpperCase().split(","),
    )
    .option("--from <date>", "first day", dayValue)
    .option("--to <date>", "last day", dayValue)
    .addHelpText("after", EXAMPLES)
    .action(async (ours, references, flags) => (await import("../comparison.ts")).compare(ours, references, flags));
}
