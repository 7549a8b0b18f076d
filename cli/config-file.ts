import { dirname, resolve } from "node:path";
import { parse } from "yaml";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { parseStrategy, type Strategy } from "../core/pipeline/strategy.ts";
import { isS3 } from "./open-store.ts";
import { readTextFile } from "./text-file.ts";

/** Reads a strategy from YAML, or from JSON, which is YAML too. A path in it is relative to the file. */
export async function readConfig(path: string): Promise<Strategy> {
  const text = await readTextFile(path);
  if (text.trim() === "") throw new ZerodiffError("invalid-option", "the file is empty", { file: path });
  let value: unknown;
  try {
    value = parse(text, { logLevel: "error" });
  } catch (cause) {
    const [problem] = (cause as Error).message.split(":\n");
    throw new ZerodiffError("invalid-option", `this is not valid YAML: ${problem}`, { file: path, cause });
  }
  const strategy = parseStrategy(value ?? {}, path);
  const { frame } = strategy;
  return frame && !isS3(frame) ? { ...strategy, frame: resolve(dirname(path), frame) } : strategy;
}
