import type { Command } from "commander";

const EXAMPLES = `
\`run\` keeps the report up to date by itself. Use this after \`ppp\`, or to mend or renew the pages.

Examples:
  zerodiff report results
  zerodiff report s3://bucket/results/final`;

async function report(location: string): Promise<void> {
  const [{ presentAll }, { REPORT }, { openStore }] = await Promise.all([
    import("../../core/pipeline/present.ts"),
    import("../../core/pipeline/layout.ts"),
    import("../open-store.ts"),
  ]);
  await presentAll(await openStore(location), ({ message, code }) => console.error(`warning: ${message} [${code}]`));
  console.log(`${location.replace(/\/+$/, "")}/${REPORT}`);
}

export function register(program: Command): void {
  program
    .command("report")
    .description("Write the report and the time series of results that are there, and print the report's path.")
    .argument("<results>", "folder or s3:// prefix that `run` or `ppp` wrote")
    .addHelpText("after", EXAMPLES)
    .action(report);
}
