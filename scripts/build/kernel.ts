import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { dirname, join, relative, resolve } from "node:path";
import { writeAtomically } from "./write-atomically.ts";

const ROOT = join(import.meta.dirname, "../..");
/** `--debug` keeps the names of the routines, for profiles and stack traces. */
const FLAGS = [
  "--debug",
  "-O3",
  "--enable",
  "simd",
  "--runtime",
  "stub",
  "--noAssert",
  "--importMemory",
  "--initialMemory",
  "1",
  "--use",
  "abort=",
];
const ARRAYS: Record<string, string> = { Doubles: "Float64Array", Ints: "Int32Array", Bytes: "Uint8Array" };

/** What a kernel declares and exports, as TypeScript, so that its callers are checked against its source. */
function describeInterface(index: string, sources: string): string {
  const declared = [...sources.matchAll(/^(?:export )?declare const (\w+): (\w+);/gm)];
  if (declared.length === 0) return "";
  const columns = declared.filter(([, , type]) => type in ARRAYS).map(([, name, type]) => `${name}: ${ARRAYS[type]}`);
  const counts = declared.filter(([, , type]) => !(type in ARRAYS)).map(([, name]) => `"${name}"`);
  const functions = (keyword: string) => [
    ...sources.matchAll(new RegExp(`^${keyword} function (\\w+)(\\([^)]*\\): \\w+)`, "gm")),
  ];
  const signatures = (matches: RegExpMatchArray[]) =>
    matches
      .map(
        ([, name, types]) => `  ${name}${types.replace(/\b(i32|f64)\b/g, "number").replace(/\bbool\b/g, "boolean")};\n`,
      )
      .join("");
  return `import type { KernelModule } from "../../base/workspace.ts";
const columns = { ${columns.join(", ")} };
export const KERNEL: KernelModule<typeof columns> = { base64: KERNEL_BASE64, columns, spares: [] };
export type CountName = ${counts.join(" | ") || "never"};
export interface Routines {\n${signatures(functions("export").filter(([, name]) => new RegExp(`\\b${name}\\b`).test(index)))}}
export interface Callbacks {\n${signatures(functions("declare"))}}\n`;
}

/** AssemblyScript knows neither imports of types nor the endings of files, and has its own base/portable.ts. */
const adaptImports = (source: string) =>
  source.replace(/^import [^;]*;/gm, (statement) =>
    statement
      .replace(/\btype /g, "")
      .replace(/(?<!assembly)\/portable\.ts"/, '/assembly/portable"')
      .replace('.ts"', '"'),
  );

/** AssemblyScript imports only numbers, so a declared column becomes an imported address. Lines keep their numbers. */
const importColumns = (source: string) =>
  source.replace(
    /^(export )?declare const (\w+): (Doubles|Ints|Bytes);/gm,
    '@external("env", "$2") declare const $2At: usize; $1const $2 = changetype<$3>($2At);',
  );

/** A file and all that it imports, by path. */
async function readSources(path: string, sources = new Map<string, string>()): Promise<Map<string, string>> {
  if (sources.has(path)) return sources;
  const source = adaptImports(await readFile(path, "utf8"));
  sources.set(path, source);
  for (const [, other] of source.matchAll(/ from "(\.[^"]*)";/g))
    await readSources(resolve(dirname(path), `${other}.ts`), sources);
  return sources;
}

/** Compiles `folder`/assembly into a module that holds its bytes, so that bundles need no side file. */
async function buildKernel(folder: string): Promise<void> {
  const entry = join(folder, "assembly/index.ts");
  const sources = await readSources(entry);
  const texts = [...sources.values()];
  const types = describeInterface(texts[0], texts.join(""));
  const digest = createHash("sha256")
    .update([...texts, types, ...FLAGS].join(" "))
    .digest("hex");
  const target = join(folder, "wasm.generated.ts");
  if ((await readFile(target, "utf8").catch(() => "")).includes(digest)) return;

  const { main } = await import("assemblyscript/asc");
  let base64 = "";
  const { error, stderr } = await main(
    [relative(ROOT, entry), "--baseDir", ROOT, "--outFile", "kernel.wasm", ...FLAGS],
    {
      readFile(path, base) {
        const source = sources.get(resolve(base, path));
        return source === undefined ? null : importColumns(source);
      },
      writeFile(_name, contents) {
        base64 = Buffer.from(contents).toString("base64");
      },
    },
  );
  if (error) throw new Error(`${folder} did not compile:\n${stderr.toString()}`, { cause: error });
  const code = `export const KERNEL_BASE64: string = "${base64}";\n`;
  await writeAtomically(target, `// Built from source ${digest}\n${code}${types}`);
}

export async function buildKernels(): Promise<void> {
  for (const owner of ["formats", "estimation", "station"]) await buildKernel(join(ROOT, "core", owner, "kernel"));
}
