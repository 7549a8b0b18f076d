import type { Command } from "commander";
import { DEFAULT_NAME } from "../../lambdas/deployment.ts";
import { addRequestOptions } from "../strategy-options.ts";

const actions = () => import("../cloud/actions.ts");

const SUBMIT_HELP = `
Places are s3:// prefixes. --archive defaults to the deployed archive, --out to main/ under the deployed results.

Examples:
  zerodiff submit --from 2016-001 --to 2025-365 --dry-run
  zerodiff submit --from 2024-02-04 --to 2024-02-10 --ambiguities fixed --out s3://bucket/results/fixed --wait`;

const STATUS_HELP = `
Examples:
  zerodiff status
  zerodiff status reprocess-2016 --wait`;

const STOP_HELP = `
Examples:
  zerodiff stop reprocess-2016`;

export function register(program: Command): void {
  const command = (usage: string, description: string) =>
    program
      .command(usage)
      .description(description)
      .option("--state-machine <name|arn>", "the deployed pipeline", DEFAULT_NAME);

  addRequestOptions(command("submit", "Start a run on AWS."), { placesOptional: true })
    .option("--ingest [sources]", "first fetch these days' files, from the sources that `zerodiff ingest` takes")
    .option("--name <name>", "of the execution (default: from the time)")
    .option("--dry-run", "print the work and its estimated cost, and start nothing")
    .option("--wait", "show progress until the run ends, and fail if it fails")
    .option("--json", "print JSON")
    .addHelpText("after", SUBMIT_HELP)
    .action(async (options) => (await actions()).submit(options));

  command("status [name]", "Show a run's progress, time left and rejections, or list the latest runs on AWS.")
    .option("--wait", "show progress until the run (by default the latest) ends, and fail if it fails")
    .option("--json", "print JSON")
    .addHelpText("after", STATUS_HELP)
    .action(async (name, options) => (await actions()).status(name, options));

  command("stop <name>", "Stop a run on AWS. Its finished results stay.")
    .addHelpText("after", STOP_HELP)
    .action(async (name, options) => (await actions()).stop(name, options));
}
