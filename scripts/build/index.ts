import { join } from "node:path";
import { buildCli } from "./cli.ts";
import { buildKernel } from "./kernel.ts";
import { buildLambdas } from "./lambdas.ts";
import { writeBuildStamp } from "./stamp.ts";

// With the argument `cli`, the Lambda bundles are left as they are.
const root = join(import.meta.dirname, "../..");
await buildKernel();
await writeBuildStamp(root);
await buildCli(root);
if (process.argv[2] !== "cli") await buildLambdas(root);
