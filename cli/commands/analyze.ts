import type { Command } from "commander";
import { addPrintOptions } from "../print-findings.ts";
import { dayValue, numberValue } from "../values.ts";

const EXAMPLES = [
  "differences brux0050.16o.Z --solution results/2016/005/stations/BRUX/solution.json --antex igs08.atx",
  "differences zim20050.16o.Z zimj0050.16o.Z --series differences.csv.gz",
  "variation brux0050.16o.Z --details",
  "variation zim20050.16o.Z zimj0050.16o.Z --temperature zim2.csv",
  "calibrate results --reference ZIM2 --stations ZIMJ --out archive/receivers.bia",
  "stability results",
  "stability results --reference ZIM2 --stations ZIMJ",
];

const examplesOf = (name: string) =>
  ["\nExamples:", ...EXAMPLES.filter((line) => line.startsWith(name)).map((line) => `  zerodiff analyze ${line}`)].join(
    "\n",
  );

const upper = (text: string) => text.toUpperCase();
const analyses = () => import("../analyses.ts");

export function register(program: Command): void {
  const analyze = program
    .command("analyze")
    .description("Analyse the code and phase delays of receivers and satellites.")
    .addHelpText("after", examplesOf(""));

  const onObservations = (name: string, description: string) =>
    addPrintOptions(analyze.command(name))
      .description(description)
      .addHelpText("after", examplesOf(name))
      .argument("<obs>", "a RINEX observation file")
      .argument("[other]", "that of a second receiver, on a zero or short baseline")
      .option("--systems <letters>", "letters of GRECJ (default: all)", upper)
      .option("--series <file>", "write every sample of every difference to this CSV file");
  onObservations("differences", "Difference code with code, code with phase, and phase with phase.")
    .option("--solution <file>", "the receiver's solution.json, to set its code delays beside them")
    .option("--antex <file>", "take the satellites' antenna offsets out of the differences of codes")
    .action(async (obs, other, flags) => (await analyses()).differences(obs, other, flags));
  onObservations("variation", "Show how phase delays vary within the day.")
    .option("--temperature <file>", "a CSV file with time and temperature, to regress the delays on")
    .action(async (obs, other, flags) => (await analyses()).variation(obs, other, flags));

  const onResults = (name: string, description: string) =>
    addPrintOptions(analyze.command(name))
      .description(description)
      .addHelpText("after", examplesOf(name))
      .argument("<results>", "folder or s3:// prefix that run or ppp wrote")
      .option("--stations <list|file>", "default: all")
      .option("--from <date>", "first day", dayValue)
      .option("--to <date>", "last day", dayValue);
  onResults("calibrate", "Calibrate receivers' code delays against a neighbour's, from their TEC differences.")
    .requiredOption("--reference <station>", "the receiver that the others are set against", upper)
    .option("--out <file>", "write a Bias-SINEX file, for --setup raw-constrained")
    .action(async (results, flags) => (await analyses()).calibration(results, flags));
  onResults("stability", "Show the day-to-day stability of code biases, and their steps beside equipment changes.")
    .option("--reference <station>", "use TEC differences against this neighbour, not the network's biases", upper)
    .option("--min-step <m>", "the smallest step to report", numberValue, 0.1)
    .action(async (results, flags) => (await analyses()).stability(results, flags));
}
