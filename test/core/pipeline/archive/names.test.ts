import { describe, expect, it } from "vitest";
import { formatTime } from "../../../../core/base/time.ts";
import { looksLikeData, recognise } from "../../../../core/pipeline/archive/names.ts";

function described(name) {
  const { kind, station, series, spanS } = recognise(name);
  const span = spanS && `${formatTime(spanS[0]).slice(0, 16)} ${(spanS[1] - spanS[0]) / 3600}h`;
  return [kind, station, series, span].filter(Boolean).join(" ");
}

describe("a file's name", () => {
  it.each([
    ["obs/BRUX00BEL_R_20160050000_01D_30S_MO.crx.gz", "observations BRUX00BEL 2016-01-05T00:00 24h"],
    ["brux00bel_s_20160051315_15m_01s_go.rnx.zip", "observations BRUX00BEL 2016-01-05T13:15 0.25h"],
    ["brux0050.16o.Z", "observations BRUX 2016-01-05T00:00 24h"],
    ["BRUX3660.96D", "observations BRUX 1996-12-31T00:00 24h"],
    ["brux005x.16d.gz", "observations BRUX 2016-01-05T23:00 1h"],
    ["brux005b45.16d.Z", "observations BRUX 2016-01-05T01:45 0.25h"],
    ["BRDC00IGS_R_20240350000_01D_MN.rnx.gz", "navigation BRDC00IGS 2024-02-04T00:00 24h"],
    ["tlsg0050.16p.gz", "navigation TLSG 2016-01-05T00:00 24h"],
    ["COD0MGXFIN_20240350000_01D_05M_ORB.SP3.gz", "orbits COD0MGXFIN 2024-02-04T00:00 24h"],
    ["IGS0OPSULT_20240350600_02D_15M_ORB.SP3.gz", "orbits IGS0OPSULT 2024-02-04T06:00 48h"],
    ["IGS0OPSFIN_20240350000_07D_01D_ERP.ERP.gz", "rotation IGS0OPSFIN 2024-02-04T00:00 168h"],
    ["CAS0MGXRAP_20160050000_01D_01D_DCB.BSX.gz", "biases CAS0MGXRAP 2016-01-05T00:00 24h"],
    ["COD0MGXFIN_20240350000_01D_30S_ATT.OBX.gz", "attitude COD0MGXFIN 2024-02-04T00:00 24h"],
    ["igs16570.sp3.Z", "orbits IGS0OPSFIN 2011-10-09T00:00 24h"],
    ["IGR16571.CLK.Z", "clocks IGS0OPSRAP 2011-10-10T00:00 24h"],
    ["igs16571.clk_30s.Z", "clocks IGS0OPSFIN 2011-10-10T00:00 24h"],
    ["igu16571_06.sp3.Z", "orbits IGS0OPSULT 2011-10-09T06:00 48h"],
    ["COD18782.EPH_R", "orbits COD0OPSRAP 2016-01-05T00:00 24h"],
    ["com18782.sp3.Z", "orbits COD0MGXFIN 2016-01-05T00:00 24h"],
    ["igs16577.erp.gz", "rotation IGS0OPSFIN 2011-10-09T00:00 168h"],
    ["igs16P1878_all.snx.Z", "sinex IGS0OPSFIN 2016-01-03T00:00 168h"],
    ["igsg2820.11i.gz", "ionex IGS0OPSFIN 2011-10-09T00:00 24h"],
    ["P1C11602.DCB.Z", "code-biases 2016-02-01T00:00 696h"],
    ["P1P21512_ALL.DCB", "code-biases 2015-12-01T00:00 744h"],
    ["igs14_2108.atx", "antex"],
    ["IGS20_54.BLQ.gz", "ocean-loading"],
    ["igs_satellite_metadata.snx", "sinex"],
    ["brux00bel_20240102.log", "site-log BRUX00BEL"],
    ["finals2000A.all", "finals"],
  ])("%s is %s", (name, expected) => {
    expect(described(name)).toBe(expected);
  });

  it.each([
    "README.md",
    "brux0050.16m",
    "brux3660.15o.md5",
    "BRUX00BEL_R_20160050000_01D_30S_MO.crx.gz.part",
    "POTS00DEU_R_20232540000_01D_05M_MM.rnx.gz",
    "IGS0OPSFIN_20240350000_01D_05M_BRUX00BEL_TRO.TRO.gz",
  ])("%s is no input", (name) => {
    expect([recognise(name), looksLikeData(name)]).toEqual([undefined, false]);
  });

  it.each(["rover.obs", "brux3660.15o", "orbits.SP3.gz"])("%s leaves it to the content", (name) => {
    expect([recognise(name), looksLikeData(name)]).toEqual([undefined, true]);
  });
});
