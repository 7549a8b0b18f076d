import { gzipSync } from "node:zlib";
import { ingest } from "../../core/pipeline/ingest/index.ts";
import { parseIngestRequest } from "../../core/pipeline/ingest/request.ts";
import { createMemoryStore } from "../../core/pipeline/memory-store.ts";
import { listAll } from "../../core/pipeline/records.ts";

const FIRST_LINES = [
  [/_[A-Z]O\.|\.\d\d[do]\b/i, "     3.04           OBSERVATION DATA    M                   RINEX VERSION / TYPE"],
  [/_[A-Z]N\.|\.\d\d[ng]\b/i, "     3.04           N: GNSS NAV DATA    M                   RINEX VERSION / TYPE"],
  [/\.(sp3|eph)/i, "#dP2024  3  1  0  0  0.00000000     289 ORBIT IGS20 FIT  SIM"],
  [/\.clk/i, "     3.00           C                   M                   RINEX VERSION / TYPE"],
  [/\.erp/i, "VERSION 2\n  MJD Xpole Ypole"],
  [/\.(bia|bsx)/i, "%=BIA 1.00"],
  [/\.dcb/i, "MONTHLY DCB SOLUTION"],
  [/\.obx/i, "%=ORBEX 0.09"],
  [/\.inx|\.\d\di\b/i, "     1.0            IONOSPHERE MAPS     GPS                 IONEX VERSION / TYPE"],
  [/\.atx/i, "     1.4            M                                       ANTEX VERSION / SYST"],
  [/\.log/, "     Site Information Form"],
  [/\.snx/i, "%=SNX 2.02"],
  [/\.blq/i, "$$ Ocean loading displacement"],
  [/\.grd/, "%  lat    lon   p:a0"],
  [/finals/, "73 1 2 41684.00 I  0.120733"],
  [/VMF3_\d/, "! Data_types:         VMF3"],
  [/\.bsp/, "DAF/SPK "],
  [/\.gfc/, "end_of_head"],
  [/Cnm-Snm/, "Doodson Darw  l   m"],
  [/\/tab\d/, "Table 5.2a"],
];

/** A file that starts as its name's format does, which is as far as an ingest reads. */
export function fileLike(path, body = path) {
  const text = Buffer.from(`${FIRST_LINES.find(([pattern]) => pattern.test(path))[1]}\n${body}\n`);
  return /\.(gz|Z)$/.test(path) ? gzipSync(text, { level: 0 }) : text;
}

export const filesLike = (folder, names) => new Map(names.map((name) => [folder + name, fileLike(folder + name)]));

export const observationName = (station, day = "061") => `${station}_R_2024${day}0000_01D_30S_MO.crx.gz`;

function loopbackFetch(url, options) {
  if (url.hostname !== "127.0.0.1") throw new Error(`a test may not contact ${url.host}`);
  return fetch(url, options);
}

/** An archive in memory, and a way to fill it for 2024-061 unless the request says otherwise. */
export function createIngester(defaults, { archive = createMemoryStore("archive"), stores = {} } = {}) {
  const events = [];
  const open = async (location) => ({ archive, ...stores })[location];
  function run(request = {}, context = {}, cursor = undefined) {
    const whole = { archive: "archive", from: "2024-061", retryDelay: 0, ...defaults, ...request };
    const onEvent = (event) => events.push(event);
    return ingest({ open, fetch: loopbackFetch, onEvent, ...context }, parseIngestRequest(whole), cursor);
  }
  const keys = async () => (await listAll(archive, "")).map(({ key }) => key).filter((key) => !key.startsWith("."));
  const names = async () => (await keys()).map((key) => key.split("/").at(-1)).sort();
  return { archive, events, run, keys, names };
}
