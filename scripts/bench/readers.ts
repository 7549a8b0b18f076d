/**
 * Time and memory of the observation reader: `npx tsx scripts/bench/readers.ts [FILE...]`.
 * Each case runs in a new process, so that its CPU time includes the compiler's warm-up. With files it measures those;
 * without, a synthetic 1 Hz day and files past each limit.
 */
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { ZerodiffError } from "../../core/base/diagnostics.ts";
import { fromCalendar } from "../../core/base/time.ts";
import { inspect } from "../../core/formats/inspect/index.ts";
import { type ObservationFile, readObservations, writeObservations } from "../../core/formats/observations/index.ts";
import { openSource } from "../../core/formats/unpack.ts";

const ignore = () => {};
const epochsOf = (options: Parameters<typeof readObservations>[3]) => (bytes: Uint8Array) =>
  `${readObservations("file", bytes, ignore, options).offsetS.length} epochs`;
const ACTIONS: Record<string, (bytes: Uint8Array) => string> = {
  "code and phase": epochsOf({ kinds: "CL" }),
  "code and phase at 30 s": epochsOf({ kinds: "CL", intervalS: 30 }),
  "every value": epochsOf({}),
  inspect: (bytes) => `${inspect("file", bytes).epochs} epochs`,
  "as a product": (bytes) => `${openSource("file", bytes, ignore).bytes.length} bytes`,
};

function measure(action: string, path: string): void {
  const before = process.cpuUsage();
  let result: string;
  try {
    result = ACTIONS[action](readFileSync(path));
  } catch (error) {
    if (!(error instanceof ZerodiffError)) throw error;
    result = error.code;
  }
  const { user, system } = process.cpuUsage(before);
  const [storedMb, peakMb] = [statSync(path).size / 1e6, process.resourceUsage().maxRSS / 1e3];
  const cells = [
    basename(path),
    storedMb.toFixed(1),
    action,
    result,
    ((user + system) / 1e6).toFixed(2),
    peakMb.toFixed(0),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}

const run = (action: string, path: string) =>
  execFileSync(process.execPath, [...process.execArgv, import.meta.filename, "--case", action, path], {
    stdio: "inherit",
  });

const SATELLITES = [..."GREC"].flatMap((system) => Array.from({ length: 11 }, (_, rank) => `${system}${rank + 10}`));
const CODES = ["1X", "2X", "5X", "7X"].flatMap((signal) => [..."CLDS"].map((kind) => kind + signal));
const PART_S = 864;

/** 44 satellites with 16 observations each at 1 Hz: 1% of a day. */
function part(index: number): ObservationFile {
  const offsetS = Float64Array.from({ length: PART_S }, (_, second) => index * PART_S + second);
  const equipment = {
    fromS: Number.NEGATIVE_INFINITY,
    antenna: "TRM59800.00",
    radome: "NONE",
    antennaSerial: "",
    eccentricityEnuM: [0, 0, 0] as const,
    receiver: "",
    receiverSerial: "",
    firmware: "",
  };
  return {
    header: { version: 3.05, markerName: "RATE", markerNumber: "", equipment: [equipment], glonassChannels: {} },
    originS: fromCalendar(2024, 3, 1),
    offsetS,
    satellites: SATELLITES.map((satellite, rank) => ({
      satellite,
      epoch: Int32Array.from(offsetS.keys()),
      codes: CODES,
      values: CODES.map((code, column) => {
        const size = { C: 2e7, L: 1e8, D: 2e3, S: 40 }[code[0]] ?? 0;
        return offsetS.map((timeS) => size * (1.1 + 0.1 * Math.sin(timeS / 7000 + rank + column)));
      }),
      lli: CODES.map(() => new Uint8Array(PART_S)),
    })),
  };
}

const pack = (bytes: Uint8Array | string) => gzipSync(bytes, { level: 1 });

function synthetic(folder: string): void {
  const [tenth, day, longer] = ["1 Hz, 2.4 h", "1 Hz, 24 h", "1 Hz, 34 h"].map((name) => join(folder, name));
  for (let index = 0; index < 140; index++) {
    const member = pack(writeObservations(part(index)));
    for (const path of [index < 10 && tenth, index < 100 && day, longer]) if (path) appendFileSync(path, member);
  }
  run("code and phase at 30 s", tenth);
  for (const action of ["code and phase at 30 s", "inspect", "every value"]) run(action, day);
  run("every value", longer);
  run("as a product", day);
  const start = pack(writeObservations(part(0)));
  for (const [name, filler] of Object.entries({
    "bomb of zeros": "\0",
    "bomb of blank lines": `${" ".repeat(9999)}\n`,
  })) {
    const path = join(folder, name);
    writeFileSync(path, Buffer.concat([start, ...Array(1000).fill(gzipSync(Buffer.alloc(1e7, filler)))]));
    for (const action of ["every value", "as a product"]) run(action, path);
  }
}

const args = process.argv.slice(2);
if (args[0] === "--case") measure(args[1], args[2]);
else {
  console.log("| File | Stored, MB | Read | Result | CPU, s | Peak, MB |\n|---|--:|---|---|--:|--:|");
  for (const path of args) run("code and phase", path);
  if (args.length === 0) {
    const folder = mkdtempSync(join(tmpdir(), "zerodiff-bench-"));
    try {
      synthetic(folder);
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
}
