import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const cache = join(import.meta.dirname, "../.cache");
const INSTALL_TIMEOUT_MS = 600_000;

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code;

/**
 * The `bin` folder of a virtual environment with these pinned packages, made once under .cache/.
 * Undefined, with a notice, when there is no Python or the packages cannot be installed.
 */
export function pythonEnvironment(name: string, pinnedPackages: string[]): string | undefined {
  const digest = createHash("sha256").update(pinnedPackages.toSorted().join(" ")).digest("hex").slice(0, 10);
  const folder = join(cache, `${name}-${digest}`);
  const bin = join(folder, process.platform === "win32" ? "Scripts" : "bin");
  const marker = join(folder, "installed");
  // An environment holds its own absolute path, so one that was moved or copied is made again.
  const isReady = () => existsSync(marker) && readFileSync(marker, "utf8") === folder;
  if (isReady()) return bin;
  mkdirSync(cache, { recursive: true });
  return withLock(`${folder}.lock`, () => {
    if (isReady()) return bin;
    rmSync(folder, { recursive: true, force: true });
    const pip = ["-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check", ...pinnedPackages];
    const failure =
      run(process.platform === "win32" ? "python" : "python3", ["-m", "venv", folder]) ?? run(join(bin, "python"), pip);
    if (failure) {
      console.warn(`Could not install ${pinnedPackages.join(" ")}: ${failure}`);
      return undefined;
    }
    writeFileSync(marker, folder);
    return bin;
  });
}

/** Why the command failed, or undefined. */
function run(command: string, args: string[]): string | undefined {
  const { error, status, stderr } = spawnSync(command, args, { encoding: "utf8", timeout: INSTALL_TIMEOUT_MS });
  return status === 0 ? undefined : (error?.message ?? (stderr.trim().slice(-500) || `exit status ${status}`));
}

function withLock<T>(path: string, action: () => T): T {
  while (!tryLock(path)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250);
  try {
    return action();
  } finally {
    rmSync(path, { force: true });
  }
}

/** A lock whose holder has ended, or has held it longer than any install takes, is removed for the next try. */
function tryLock(path: string): boolean {
  try {
    writeFileSync(path, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
  try {
    const holder = Number(readFileSync(path, "utf8"));
    if (Date.now() - statSync(path).mtimeMs > 2 * INSTALL_TIMEOUT_MS) rmSync(path, { force: true });
    else if (holder > 0) process.kill(holder, 0);
  } catch (error) {
    if (codeOf(error) === "ESRCH") rmSync(path, { force: true });
    else if (codeOf(error) !== "ENOENT" && codeOf(error) !== "EPERM") throw error;
  }
  return false;
}
