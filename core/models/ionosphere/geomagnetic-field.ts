import { type Day, dayOf, dayStartS, type GpsSeconds } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";
import { julianCenturies } from "../fundamental-arguments.ts";
import { parseRows } from "../number-table.ts";
import { harmonicIndex, schmidtFactor, solidHarmonics } from "../spherical-harmonics.ts";

const REFERENCE_RADIUS_M = 6_371_200;
const DEGREE = 5;
const FIRST_YEAR = 1990;
const EPOCHS = 9;

/** IGRF-14 from degree 1, in nT: g at 1990, 1995 … 2030, then h where the order is not 0. */
const COEFFICIENTS = `
  -29775 -29692 -29619 -29555 -29497 -29441 -29403 -29350 -29287
  -1848 -1784 -1728 -1669 -1586 -1502 -1451 -1410 -1360 5406 5306 5186 5078 4944 4796 4653 4546 4438
  -2131 -2200 -2268 -2337 -2396 -2446 -2500 -2556 -2612
  3059 3070 3068 3048 3026 3012 2982 2951 2924 -2279 -2366 -2482 -2594 -2709 -2845 -2992 -3134 -3270
  1686 1681 1671 1658 1668 1676 1677 1649 1607 -373 -413 -458 -515 -576 -642 -735 -814 -870
  1314 1335 1340 1336 1340 1350 1363 1361 1353
  -2239 -2267 -2288 -2306 -2327 -2352 -2381 -2404 -2426 -284 -262 -228 -199 -160 -115 -82 -57 -38
  1248 1249 1252 1246 1232 1226 1236 1244 1246 293 302 293 270 252 245 242 238 237
  802 759 714 673 634 582 526 453 375 -352 -427 -491 -525 -537 -539 -543 -550 -569
  939 940 932 921 913 907 903 895 886
  780 780 787 798 809 814 809 800 788 247 262 273 282 286 284 282 279 272
  325 290 250 211 167 120 86 56 27 -240 -236 -232 -225 -211 -188 -158 -134 -114
  -423 -418 -403 -380 -357 -335 -309 -281 -254 84 97 120 145 164 181 200 212 220
  141 122 111 100 89 70 47 12 -22 -299 -306 -304 -305 -310 -329 -350 -375 -396
  -214 -214 -219 -227 -231 -233 -234 -233 -230
  353 352 351 354 357 360 363 369 376 46 46 44 43 45 47 48 45 43
  245 235 222 209 200 192 188 187 187 154 165 172 180 189 197 208 220 230
  -109 -118 -130 -137 -141 -141 -141 -139 -135 -153 -143 -133 -123 -118 -119 -121 -123 -120
  -165 -166 -169 -168 -163 -157 -151 -142 -130 -69 -55 -39 -20 0 16 32 43 51
  -36 -17 -13 -14 -8 4 14 21 26 97 107 106 104 101 100 99 106 116`;

const SIZE = harmonicIndex(DEGREE + 2, 0);
const cosines = new Float64Array(SIZE);
const sines = new Float64Array(SIZE);
const g = new Float64Array(SIZE);
const h = new Float64Array(SIZE);
let loadedDay: Day = Number.NaN;

/**
 * The main field, Earth-fixed, within about 2% at ionospheric heights. Outside 1990 to 2030 the nearest year serves.
 * The gradient is that of Montenbruck and Gill 2000, eq. 3.33.
 */
export function geomagneticFieldT(timeS: GpsSeconds, positionM: Vec3): Vec3 {
  if (dayOf(timeS) !== loadedDay) loadCoefficients(dayOf(timeS));
  const perM = 1 / REFERENCE_RADIUS_M;
  solidHarmonics(positionM[0] * perM, positionM[1] * perM, positionM[2] * perM, DEGREE + 1, cosines, sines);
  let x = 0;
  let y = 0;
  let z = 0;
  for (let n = 1, i = 1; n <= DEGREE; n++) {
    for (let m = 0; m <= n; m++, i++) {
      const above = i + n + 1;
      const share = m === 0 ? 1 : 0.5;
      x += share * (g[i] * cosines[above + 1] + h[i] * sines[above + 1]);
      y += share * (g[i] * sines[above + 1] - h[i] * cosines[above + 1]);
      z += (n - m + 1) * (g[i] * cosines[above] + h[i] * sines[above]);
      if (m === 0) continue;
      const factor = 0.5 * (n - m + 2) * (n - m + 1);
      x -= factor * (g[i] * cosines[above - 1] + h[i] * sines[above - 1]);
      y += factor * (g[i] * sines[above - 1] - h[i] * cosines[above - 1]);
    }
  }
  return [x, y, z];
}

function loadCoefficients(day: Day): void {
  const rows = parseRows(COEFFICIENTS);
  const year = 2000 + 100 * julianCenturies(dayStartS(day));
  const position = Math.max(0, Math.min((year - FIRST_YEAR) / 5, EPOCHS - 1));
  const epoch = Math.min(Math.floor(position), EPOCHS - 2);
  for (let n = 1, i = 1; n <= DEGREE; n++) {
    for (let m = 0; m <= n; m++, i++) {
      const row = rows[i - 1];
      const at = (k: number) => 1e-9 * schmidtFactor(n, m) * (row[k] + (position - epoch) * (row[k + 1] - row[k]));
      g[i] = at(epoch);
      h[i] = m === 0 ? 0 : at(EPOCHS + epoch);
    }
  }
  loadedDay = day;
}
