import { join } from "node:path";
import { buildCli } from "./cli.ts";
import { buildKernels } from "./kernel.ts";
import { buildLambdas } from "./lambdas.ts";
import { buildLibrary } from "./library.ts";
import { buildNotices } from "./notices.ts";
import { writeBuildStamp } from "./stamp.ts";
import { buildViewer } from "./viewer.ts";

// With the argument `cli`, only the command is built.
const root = join(import.meta.dirname, "../..");
await Promise.all([buildKernels(), buildViewer(root)]);
await writeBuildStamp(root);
await buildCli(root);
if (process.argv[2] !== "cli") await Promise.all([buildLambdas(root), buildLibrary(root), buildNotices(root)]);
