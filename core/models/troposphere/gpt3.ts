import type { Geodetic } from "../../base/geodetic.ts";
import { GPT3_FIELDS, type Gpt3Grid } from "../../formats/tables/gpt3.ts";
import { interpolateGrid } from "../grid-interpolation.ts";
import { seasonalValue, type TroposphereState } from "./climate.ts";
import { vmf3Coefficients } from "./vmf3.ts";
import { DRY_AIR_J_PER_KG_K, hydrostaticMPerHpa, STANDARD_GRAVITY_M_S2, wetDelayM } from "./zenith-delay.ts";

/** GPT3 (Landskron and Böhm 2018, Journal of Geodesy 92), with the b and c of VMF3. */
export function gpt3State(grid: Gpt3Grid, site: Geodetic, mjd: number): TroposphereState {
  const [pressureHpa, vapourHpa, meanTemperatureK, decrease, hydrostaticA, wetA] = interpolateGrid(
    grid,
    site,
    (node) => {
      const value = (field: keyof typeof GPT3_FIELDS) => seasonalValue(node, GPT3_FIELDS[field], mjd);
      const aboveNodeM = site.heightM - node[GPT3_FIELDS.undulationM] - node[GPT3_FIELDS.orthometricHeightM];
      const humidity = value("humidityGPerKg") / 1000;
      const virtualK = value("temperatureK") * (1 + 0.6077 * humidity);
      const ratio = Math.exp((-STANDARD_GRAVITY_M_S2 * aboveNodeM) / (DRY_AIR_J_PER_KG_K * virtualK));
      const nodeHpa = value("pressurePa") / 100;
      return [
        nodeHpa * ratio,
        ((humidity * nodeHpa) / (0.622 + 0.378 * humidity)) * ratio ** (value("vapourDecrease") + 1),
        value("meanTemperatureK"),
        value("vapourDecrease"),
        value("hydrostaticAMilli") / 1000,
        value("wetAMilli") / 1000,
      ];
    },
  );
  return {
    ...vmf3Coefficients(site, mjd, hydrostaticA, wetA),
    zenithHydrostaticM: pressureHpa * hydrostaticMPerHpa(site),
    zenithWetM: wetDelayM(vapourHpa, meanTemperatureK, decrease),
  };
}
