import type { Command } from "commander";
import { addRequestOptions, jobsOption, type Options, requestFrom } from "../strategy-options.ts";

const EXAMPLES = `
A rerun skips what is current, so the same command also resumes a run that was stopped.

Examples:
  zerodiff run --archive data --out results
  zerodiff run --archive data --out results --from 2016-01-01 --to 2016-031 --stations BRUX,ONSA
  zerodiff run --archive data --out fixed --ambiguities fixed --estimate clocks
  zerodiff run --archive s3://bucket/archive --out results --stations stations.txt --config strategy.yaml`;

async function run(options: Options): Promise<void> {
  const request = await requestFrom(options);
  const [{ jobOf }, { originOf }] = await Promise.all([
    import("../../core/pipeline/plan-run.ts"),
    import("../origins.ts"),
  ]);
  const job = jobOf(request);
  job.origins = job.origins.map(({ location, holds }) => originOf(location, holds));
  if (options.dryRun) return (await import("../runner/dry-run.ts")).printDryRun(job);
  await (await import("../runner/run-job.ts")).runJob(job, options.jobs as number | undefined);
}

export function register(program: Command): void {
  addRequestOptions(program.command("run").description("Solve the stations and the network of each day of an archive."))
    .addOption(jobsOption())
    .option("--dry-run", "print the work that there is to do, and write nothing")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
