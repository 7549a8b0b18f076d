import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { RUNS, runKeys } from "../../core/pipeline/layout.ts";
import { removeFolder } from "../../core/pipeline/records.ts";
import type { RunRef, StageContext } from "../../core/pipeline/tasks.ts";
import { STAGING_FOLDER } from "../folder-store.ts";
import { isS3 } from "../open-store.ts";
import { isAbandoned } from "../owned-name.ts";

/** Removes a run's working data, and in a folder also what killed runs of this machine have left. */
export async function cleanUp(context: StageContext, { out, run }: RunRef): Promise<void> {
  if (isS3(out)) return context.memory ? undefined : removeFolder(await context.open(out), runKeys(run).folder);
  for (const folder of [RUNS, STAGING_FOLDER].map((name) => join(out, name))) {
    const names = existsSync(folder) ? readdirSync(folder) : [];
    for (const name of names.filter((name) => name === run || isAbandoned(name))) {
      rmSync(join(folder, name), { recursive: true, force: true });
    }
  }
}
