import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { writeAtomically } from "./write-atomically.ts";

const CORE = join(import.meta.dirname, "../../core");
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--importMemory", "--initialMemory", "1"];
const ARRAYS: Record<string, string> = { Doubles: "Float64Array", Ints: "Int32Array", Bytes: "Uint8Array" };

/** What a kernel declares and exports, as TypeScript, so that its callers are checked against its source. */
function describeInterface(index: string, sources: string): string {
  const declared = [...sources.matchAll(/^(?:export )?declare const (\w+): (\w+);/gm)];
  if (declared.length === 0) return "";
  const columns = declared.filter(([, , type]) => type in ARRAYS).map(([, name, type]) => `${name}: ${ARRAYS[type]}`);
  const counts = declared.filter(([, , type]) => !(type in ARRAYS)).map(([, name]) => `"${name}"`);
  const routines = [...sources.matchAll(/^export function (\w+)(\([^)]*\): \w+)/gm)]
    .filter(([, name]) => new RegExp(`\\b${name}\\b`).test(index))
    .map(([, name, types]) => name + types.replace(/\b(i32|f64)\b/g, "number").replace(/\bbool\b/g, "boolean"));
  return `export const COLUMNS = { ${columns.join(", ")} };
export type CountName = ${counts.join(" | ")};
export interface Routines {\n  ${routines.join(";\n  ")};\n}\n`;
}

/** AssemblyScript imports only numbers, so a declared column becomes an imported address. Lines keep their numbers. */
const importColumns = (source: string) =>
  source.replace(
    /^(export )?declare const (\w+): (Doubles|Ints|Bytes);/gm,
    '@external("env", "$2") declare const $2At: usize; $1const $2 = changetype<$3>($2At);',
  );

/** Compiles `folder`/assembly into a module that holds its bytes, so that bundles need no side file. */
async function buildKernel(folder: string): Promise<void> {
  const read = (name: string) => readFile(join(folder, "assembly", name), "utf8");
  const names = (await readdir(join(folder, "assembly"))).filter((name) => name.endsWith(".ts")).sort();
  const sources = (await Promise.all(names.map(read))).join("");
  const types = describeInterface(await read("index.ts"), sources);
  const digest = createHash("sha256")
    .update([sources, types, ...FLAGS].join(" "))
    .digest("hex");
  const target = join(folder, "wasm.generated.ts");
  if ((await readFile(target, "utf8").catch(() => "")).includes(digest)) return;

  const { main } = await import("assemblyscript/asc");
  let base64 = "";
  const { error, stderr } = await main([join(folder, "assembly/index.ts"), "--outFile", "kernel.wasm", ...FLAGS], {
    readFile: (path, base) => readFile(resolve(base, path), "utf8").then(importColumns, () => null),
    writeFile(_name, contents) {
      base64 = Buffer.from(contents).toString("base64");
    },
  });
  if (error) throw new Error(`${folder} did not compile:\n${stderr.toString()}`, { cause: error });
  const code = `export const KERNEL_BASE64: string = "${base64}";\n`;
  await writeAtomically(target, `// Built from source ${digest}\n${types}${code}`);
}

export async function buildKernels(): Promise<void> {
  for (const owner of ["estimation", "station"]) await buildKernel(join(CORE, owner, "kernel"));
}
