import type { Command } from "commander";
import type { IngestFlags } from "../ingestion.ts";

const HELP = `
Sources:
  bkg, cddis   observations and products; cddis needs a token in EARTHDATA_TOKEN
  code         products and ocean loading
  ga, noaa     observations of Geoscience Australia and NOAA CORS
  igs          ANTEX, site logs and satellite metadata
  tables       model tables: the same as gpt3,iers,conventions,naif,github
  vmf3         weather grids
  NAME=URL     a mirror with that source's layout
  ./folder, s3://bucket/prefix   files in any layout

A rerun fetches only what is lacking: files that came late, and final products after rapid ones.

Examples:
  zerodiff ingest --archive data --from 2024-02-01 --to 2024-02-07 --stations BRUX,ONSA
  zerodiff ingest --archive s3://bucket/archive --from 2016-005 --source cddis,igs --centres GFZ
  zerodiff ingest --archive s3://bucket/archive --from 2016-001 --to 2016-366 --source ./data`;

export function register(program: Command): void {
  program
    .command("ingest")
    .description("Fill an archive with observations, products, ANTEX and model tables.")
    .requiredOption("--archive <dst>", "folder or s3:// prefix to fill")
    .requiredOption("--from <date>", "first day, as 2016-01-05 or 2016-005")
    .option("--to <date>", "last day (default: the first)")
    .option("--stations <list|file>", "names such as BRUX,ONSA00SWE, or a file that lists them (default: all)")
    .option("--source <list...>", "where to fetch from, best first (default: bkg,code,igs,tables)")
    .option("--centres <list>", "take orbits and clocks only from these analysis centres, best first, as COD,GFZ")
    .option("--only <list>", "any of observations,products,antex,site-logs,tables (default: all)")
    .option("--concurrency <n>", "requests at once (default: 4)")
    .option("--retries <n>", "further attempts at a request (default: 4)")
    .option("--retry-delay <s>", "wait before the first of them; it doubles each time (default: 2)")
    .option("--timeout <s>", "silence that ends an attempt (default: 60)")
    .option("--dry-run", "list what would be fetched, and write nothing")
    .option("--json", "print the counts as JSON")
    .addHelpText("after", HELP)
    .action(async (flags: IngestFlags) => (await import("../ingestion.ts")).runIngest(flags));
}
