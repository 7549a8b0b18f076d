import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const BIN = join(import.meta.dirname, "../../dist/zerodiff.js");

/** Runs the built command, and gives its standard output. Throws unless it succeeds. */
export const zerodiff = (...args: string[]): string =>
  execFileSync(process.execPath, [BIN, ...args], { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });

/** An empty folder that goes when the script ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "zerodiff-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** One line of figures, each to four significant digits unless it is whole. */
export function print(label: string, figures: unknown): void {
  const shorten = (_: string, value: unknown) =>
    typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value;
  console.log(`${label}: ${JSON.stringify(figures, shorten)}`);
}

/** Runs the parts that the command line names, or all when it names none. */
export async function runParts(parts: Record<string, () => unknown>): Promise<void> {
  const [names, asked] = [Object.keys(parts), process.argv.slice(2)];
  const unknown = asked.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    console.error(`error: there is no part "${unknown}". The parts are ${names.join(", ")}.`);
    process.exit(2);
  }
  for (const name of asked.length > 0 ? asked : names) await parts[name]();
}
