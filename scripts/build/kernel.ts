import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "./write-atomically.ts";

const FOLDER = join(import.meta.dirname, "../../core/estimation/kernel");
const SOURCE = join(FOLDER, "assembly/index.ts");
const TARGET = join(FOLDER, "wasm.generated.ts");
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--importMemory", "--initialMemory", "1"];

/** Compiles the dense kernel into a module that holds its bytes, so that bundles need no side file. */
export async function buildKernel(): Promise<void> {
  const digest = createHash("sha256")
    .update(await readFile(SOURCE))
    .update(FLAGS.join(" "))
    .digest("hex");
  if ((await readFile(TARGET, "utf8").catch(() => "")).includes(digest)) return;

  const { main } = await import("assemblyscript/asc");
  let base64 = "";
  const { error, stderr } = await main([SOURCE, "--outFile", "kernel.wasm", ...FLAGS], {
    writeFile(_name, contents) {
      base64 = Buffer.from(contents).toString("base64");
    },
  });
  if (error) throw new Error(`The dense kernel did not compile:\n${stderr.toString()}`, { cause: error });
  await writeAtomically(TARGET, `// Built from source ${digest}\nexport const KERNEL_BASE64: string = "${base64}";\n`);
}
