import { readFile } from "node:fs/promises";
import { ZerodiffError } from "../core/base/diagnostics.ts";

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes[1] === 0) return "utf-16le";
  return bytes[0] === 0 ? "utf-16be" : "utf-8";
}

/** A file that a person wrote, in whichever encoding and line ends their editor chose. */
export async function readTextFile(path: string): Promise<string> {
  const bytes = await readFile(path).catch((cause: NodeJS.ErrnoException) => {
    throw new ZerodiffError("path-not-found", `it cannot be read as a file (${cause.code})`, { file: path, cause });
  });
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = bytes.toString("latin1");
  }
  return text
    .replace(/\r+\n?/g, "\n")
    .replaceAll("\u00a0", " ")
    .replaceAll("\u001a", "");
}
