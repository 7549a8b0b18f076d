import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll } from "vitest";

const root = join(import.meta.dirname, "../..");
const cache = join(root, ".cache/runs");
const KEEP_MS = 3_600_000;

export const BIN = join(root, "dist/zerodiff.js");

/** Starts the built command. `ended` gives its status, signal and output. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [BIN, ...args], options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, ended };
}

export const zerodiff = (args, options = {}) => start(args, options).ended;

/** Call it at the top of a test file or suite. It gives a maker of empty folders, which go when the suite ends. */
export function scratchFolders() {
  const folders = [];
  afterAll(() => {
    for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
  });
  return () => folders[folders.push(fs.mkdtempSync(join(tmpdir(), "zerodiff-"))) - 1];
}

export const readJson = (...parts) => JSON.parse(fs.readFileSync(join(...parts), "utf8"));

/** The hash of every result under `folder`, by its path. zerodiff's own bookkeeping is left out. */
export function resultHashes(folder) {
  const paths = fs.readdirSync(folder, { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const files = paths.filter((path) => !path.startsWith(".zerodiff") && fs.statSync(join(folder, path)).isFile());
  const hashOf = (path) =>
    createHash("sha256")
      .update(fs.readFileSync(join(folder, path)))
      .digest("hex");
  return Object.fromEntries(files.sort().map((path) => [path, hashOf(path)]));
}

function isHeldByLiveProcess(lock) {
  try {
    return process.kill(Number(fs.readlinkSync(lock)), 0);
  } catch {
    return false;
  }
}

function tryLock(lock) {
  try {
    fs.symlinkSync(String(process.pid), lock);
    return true;
  } catch {
    if (!isHeldByLiveProcess(lock)) fs.rmSync(lock, { force: true });
    return false;
  }
}

function removeOldRuns() {
  for (const path of fs.readdirSync(cache).map((name) => join(cache, name))) {
    const ageMs = Date.now() - (fs.lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (ageMs > KEEP_MS) fs.rmSync(path, { recursive: true, force: true });
  }
}

/**
 * Runs the built command with `--out` added, once for all test files that give the same arguments to the same build.
 * Gives `{ out, status, stdout, stderr }`. The inputs must not change, and nobody may write into `out`.
 */
export async function runOnce(args) {
  // The entry points name the bundle by its content.
  const build = [BIN, join(root, "dist/worker.js")].map((path) => fs.readFileSync(path, "utf8"));
  const folder = join(
    cache,
    createHash("sha256")
      .update(JSON.stringify([args, build]))
      .digest("hex")
      .slice(0, 16),
  );
  const [out, result, lock] = [join(folder, "out"), join(folder, "result.json"), `${folder}.lock`];
  fs.mkdirSync(cache, { recursive: true });
  while (!tryLock(lock)) await sleep(200);
  try {
    if (!fs.existsSync(result) || readJson(result).status !== 0) {
      removeOldRuns();
      fs.rmSync(folder, { recursive: true, force: true });
      fs.mkdirSync(folder);
      fs.writeFileSync(result, JSON.stringify(await zerodiff([...args, "--out", out])));
    }
    fs.utimesSync(folder, new Date(), new Date());
    return { out, ...readJson(result) };
  } finally {
    fs.rmSync(lock, { force: true });
  }
}
