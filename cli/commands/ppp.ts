import type { Command } from "commander";
import { addStrategyOptions, jobsOption, type Options, strategyFrom } from "../strategy-options.ts";

const EXAMPLES = `
Examples:
  zerodiff ppp ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz --products products --out results
  zerodiff ppp rover.obs --products orbits.sp3 clocks.clk igs20.atx --out results --kinematic
  zerodiff ppp brux0050.16d.Z --products network-results products --out results --ambiguities fixed`;

async function ppp(observations: string[], options: Options): Promise<void> {
  const [{ settingsOf }, { originOf }, { runJob }] = await Promise.all([
    import("../../core/pipeline/strategy.ts"),
    import("../origins.ts"),
    import("../runner/run-job.ts"),
  ]);
  // One configuration file may serve both commands, but without a network stage nothing stands in for precise products.
  const settings = settingsOf({ ...(await strategyFrom(options)), estimate: undefined });
  const origins = [
    ...observations.map((path) => originOf(path, "observations")),
    ...(options.products as string[]).map((path) => originOf(path, "products")),
    ...((options.tables ?? []) as string[]).map((path) => originOf(path, "tables")),
  ];
  const job = {
    origins,
    out: options.out as string,
    overwrite: options.overwrite === true,
    stationsOnly: true,
    settings,
  };
  await runJob(job, options.jobs as number | undefined);
}

export function register(program: Command): void {
  const command = program
    .command("ppp")
    .description("Solve stations by themselves, with no network stage.")
    .argument("<obs...>", "observation files, or folders of them")
    .requiredOption("--products <path...>", "files or folders with orbits, clocks, ANTEX and other products")
    .requiredOption("--out <dst>", "folder or s3:// prefix for the results");
  addStrategyOptions(command).addOption(jobsOption()).addHelpText("after", EXAMPLES).action(ppp);
}
