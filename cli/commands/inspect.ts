import { once } from "node:events";
import { type Command, Option } from "commander";

const EXAMPLES = `
Examples:
  zerodiff inspect BRUX00BEL_R_20240350000_01D_30S_MO.crx.gz
  zerodiff inspect igs20.atx --json
  zerodiff inspect brux0050.16d.Z --csv > brux.csv`;

const BATCH_CHARACTERS = 65_536;

/** Waits for a slow reader, so that a listing of any size takes little memory. */
async function print(pieces: Iterable<string>): Promise<void> {
  let batch = "";
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_CHARACTERS) continue;
    if (!process.stdout.write(batch)) await once(process.stdout, "drain");
    batch = "";
  }
  process.stdout.write(batch);
}

async function inspectFile(path: string, options: { json?: boolean; csv?: boolean }): Promise<void> {
  const [{ inspect, listAsCsv }, { inspectionText }, { readBytes, warnAbout }] = await Promise.all([
    import("../../core/formats/inspect/index.ts"),
    import("../../core/formats/inspect/text.ts"),
    import("../input-file.ts"),
  ]);
  const bytes = await readBytes(path);
  if (options.csv) return print(listAsCsv({ name: path, bytes, warn: warnAbout(path) }));
  const inspection = inspect(path, bytes);
  await print([options.json ? `${JSON.stringify(inspection, undefined, 2)}\n` : inspectionText(inspection)]);
  for (const { code, message } of inspection.warnings) console.error(`warning: ${message} [${code}]`);
}

export function register(program: Command): void {
  program
    .command("inspect")
    .description("Say what a file is and what is wrong with it.")
    .argument("<file>", "observations, a product or a model table: plain, .gz, .Z or .zip")
    .option("--json", "print the summary and the warnings as JSON")
    .addOption(new Option("--csv", "list the records; observations as time,satellite,code,value,lli").conflicts("json"))
    .addHelpText("after", EXAMPLES)
    .action(inspectFile);
}
