import { Command, CommanderError } from "commander";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { nearest } from "../core/pipeline/nearest.ts";
import { SOFTWARE } from "../core/pipeline/software.ts";
import { register as analyze } from "./commands/analyze.ts";
import { register as cloud } from "./commands/cloud.ts";
import { register as compare } from "./commands/compare.ts";
import { register as ingest } from "./commands/ingest.ts";
import { register as inspect } from "./commands/inspect.ts";
import { register as ppp } from "./commands/ppp.ts";
import { register as report } from "./commands/report.ts";
import { register as run } from "./commands/run.ts";
import { register as simulate } from "./commands/simulate.ts";
import { RunFailure } from "./run-failure.ts";

// A command loads its heavy code inside its action, so that this list costs nothing at start-up.
const COMMANDS = [run, ppp, report, ingest, inspect, simulate, compare, analyze, cloud];

const FAILED = 1;
const WRONG_USAGE = 2;
const USAGE_CODES: readonly string[] = ["invalid-option", "strategy-conflict", "path-not-found", "outside-deployment"];

const EXAMPLES = `
Examples:
  zerodiff run --archive data --out results
  zerodiff ppp BRUX00BEL_R_20240350000_01D_30S_MO.crx.gz --products products --out results
  zerodiff inspect brux0050.16d.Z
  zerodiff help run

Exit status: 0 done, 1 failed, 2 wrong usage.`;

/** Commander suggests only close matches, and names a missing flag before the misspelling that caused it. */
function refuseUnknownFlags(command: Command, args: readonly string[]): void {
  const flags = [...command.options.flatMap(({ long }) => long ?? []), "--help", "--version"];
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  for (const [flag] of args.slice(0, end).map((arg) => arg.split("="))) {
    if (flag.startsWith("--") && !flags.includes(flag)) {
      command.error(`error: unknown option '${flag}'. Did you mean ${nearest(flag, flags)}?`);
    }
  }
}

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if (error instanceof ZerodiffError || error instanceof RunFailure) {
    console.error(`error: ${error.message} [${error.code}]`);
    return USAGE_CODES.includes(error.code) ? WRONG_USAGE : FAILED;
  }
  console.error("error:", error);
  return FAILED;
}

const program = new Command("zerodiff")
  .description("Reprocess GNSS archives with precise point positioning on raw observations.")
  .version(SOFTWARE.version)
  .addHelpText("after", EXAMPLES)
  .exitOverride()
  .hook("preSubcommand", (_, command) => {
    if (command.commands.length === 0) refuseUnknownFlags(command, process.argv.slice(3));
  });
for (const register of COMMANDS) register(program);

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

program.parseAsync().catch((error) => {
  process.exitCode = exitStatusOf(error);
});
