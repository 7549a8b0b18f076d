// CPU time per call of the models that run for every link or epoch, on a real day's products.
import { localFrame, toGeodetic } from "../../core/base/geodetic.ts";
import { dayOf, dayStartS } from "../../core/base/time.ts";
import type { Vec3 } from "../../core/base/vector.ts";
import { readAntex } from "../../core/formats/antex.ts";
import { readBlq } from "../../core/formats/blq.ts";
import { readIonex } from "../../core/formats/ionex.ts";
import { readSp3 } from "../../core/formats/sp3.ts";
import { calibrationFor, findReceiverAntenna } from "../../core/models/antenna.ts";
import { createAttitude } from "../../core/models/attitude/index.ts";
import { createClockTracks } from "../../core/models/clock-interpolation.ts";
import { ionexSlantTecu } from "../../core/models/ionosphere/ionex-tec.ts";
import { secondOrderMHz3PerTecu } from "../../core/models/ionosphere/second-order.ts";
import { createOrbitTracks } from "../../core/models/orbit-interpolation.ts";
import { createOceanLoading } from "../../core/models/tides/ocean-loading.ts";
import { createSolidTide } from "../../core/models/tides/solid-tide.ts";
import { createTroposphere } from "../../core/models/troposphere/index.ts";
import { windUpCycles } from "../../core/models/wind-up.ts";
import { openData } from "../validation/models/data.ts";

const product = (name: string) => openData(`igs-2011-282/archive/products/${name}.gz`);
const sp3 = readSp3(product("igs16570.sp3"));
const day = dayOf(sp3.timeS[0]);
const siteM: Vec3 = [4027893.7, 307045.8, 4919475.1];
const site = toGeodetic(siteM);
const frame = localFrame(site);
const orbit = createOrbitTracks([sp3], day).get("G05");
const clock = createClockTracks(sp3, day).tracks.get("G05");
const antenna = findReceiverAntenna(readAntex(product("igs08.atx")), "AOAD/M_T", "NONE")?.antenna;
if (!orbit || !clock || !antenna) throw new Error("The products lack G05 or the antenna");
const attitude = createAttitude({ id: "G05", vehicle: "G050", block: "BLOCK IIR-M" }, orbit, day);
const bands = [1, 2, 5].map((band) => calibrationFor(antenna, "G", band));
const troposphere = createTroposphere(site, day, {}, () => {});
const ionex = readIonex(product("igsg2820.11i"));
const [blq] = readBlq(product("FES2004.BLQ"));
const [state, axes] = [new Float64Array(6), new Float64Array(9)];
const startS = dayStartS(day);

function measure(name: string, calls: number, call: (secondOfDay: number) => number): void {
  const start = process.cpuUsage();
  let sum = 0;
  for (let i = 0; i < calls; i++) sum += call((85_000 * i) / calls);
  const { user, system } = process.cpuUsage(start);
  if (Number.isNaN(sum)) throw new Error(`${name} gave NaN`);
  console.log(`${name.padEnd(32)}${((user + system) / calls).toFixed(2).padStart(10)} µs`);
}

measure("orbit state", 2e6, (t) => Number(orbit.stateAt(t, state)));
measure("clock", 2e6, (t) => clock.offsetS(t));
measure("attitude", 2e6, (t) => attitude.axesAt(t, state, axes));
measure("wind-up", 2e6, (t) => windUpCycles(axes, frame, frame.up, t));
measure("antenna, three bands", 2e6, (t) => bands.reduce((sum, band) => sum + band.rangeM(0.6, t * 1e-6, 0.8), 0));
measure("mapping functions", 2e6, (t) => troposphere.mapping(t, 0.1 + t * 1e-5).hydrostatic);
measure("IONEX", 1e6, (t) => ionexSlantTecu(ionex, startS + t, site, t * 1e-4, 0.5));
measure("second-order ionosphere", 1e6, (t) => secondOrderMHz3PerTecu(startS + t, site, t * 1e-4, 0.5));
measure("solid tide, cold set-up", 1, (t) => createSolidTide(siteM, day)(t)[0]);
measure("ocean loading, cold set-up", 1, (t) => createOceanLoading(blq, siteM, day)(t)[0]);
