import { spawnSync } from "node:child_process";
import { findChromium } from "../../scripts/chromium.ts";

/** Debian's package, where the tests run as root in CI. A developer's machine is left as it is. */
function installChromium() {
  if (!process.env.CI || process.getuid?.() !== 0) return undefined;
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  for (const args of [["update"], ["install", "--yes", "--no-install-recommends", "chromium"]]) {
    spawnSync("apt-get", ["-o", "DPkg::Lock::Timeout=120", ...args], { env, stdio: "ignore", timeout: 300_000 });
  }
  return findChromium();
}

export const chromiumPath = findChromium() ?? installChromium();
