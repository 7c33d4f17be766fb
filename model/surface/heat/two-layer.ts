/** Usutani eqs. 14 to 16: the heat balances of the ground and of the canopy above it, solved for their temperatures. */
import { iceSaturationKpa, saturationKpa } from "../../weather/air.js";
import { blackBodyWm2, KELVIN } from "./radiation.js";

const AIR_HEAT_J_PER_KG_K = 1005;
const WATER_HEAT_J_PER_KG_K = 4186;
const DRY_AIR_J_PER_KG_K = 287.05;
const VAPORISATION_J_PER_KG = 2.5e6;
export const FUSION_J_PER_KG = 0.334e6;
const SNOW_EMISSIVITY = 0.97;
const TOLERANCE_WM2 = 1e-3;
/** Newton's method can circle the bend where a surface dries. After this many steps it takes shorter ones. */
const BOLD_STEPS = 8;
const MAX_STEPS = 500;

/** The weather above the canopy. Water moves in kg/(m² s), which is mm/s. */
export interface Air {
  temperatureC: number;
  vapourKpa: number;
  pressureKpa: number;
  windMs: number;
  shortwaveWm2: number;
  longwaveWm2: number;
  rainMmS: number;
}

export interface Layer {
  albedo: number;
  /** The bulk coefficient and the evaporation efficiency of Table 3. */
  bulk: number;
  efficiency: number;
  /** Water that lies open on it, and that which the soil can supply. */
  freeMmS: number;
  soilMmS: number;
}

export interface Surface {
  /** fv. */
  transmittance: number;
  canopy: Layer;
  ground: Layer;
  snow: boolean;
  /** −QB of eq. 16: what the soil gives to the snow. */
  soilHeatWm2: number;
}

export const SOLUTION = [
  "canopyC",
  "groundC",
  /** Ev + I, and Eg. Negative for dew and frost. */
  "canopyMmS",
  "groundMmS",
  /** Hv + Hg. */
  "sensibleWm2",
  /** QM. */
  "meltWm2",
  /** What the worse of the two balances lacks. */
  "residualWm2",
] as const;
export type Solution = Record<(typeof SOLUTION)[number], number>;

/** Open water evaporates at the potential rate. Once it is gone, the layer gives its efficiency's share of the rest. */
export function evaporationMmS(potentialMmS: number, { efficiency, freeMmS, soilMmS }: Layer): number {
  return potentialMmS <= freeMmS ? potentialMmS : freeMmS + Math.min(soilMmS, efficiency * (potentialMmS - freeMmS));
}

function evaporationSlope(potentialMmS: number, { efficiency, freeMmS, soilMmS }: Layer): number {
  if (potentialMmS <= freeMmS) return 1;
  return efficiency * (potentialMmS - freeMmS) < soilMmS ? efficiency : 0;
}

/** The steps below eq. 16: snow that would be warmer than 0 °C stays at 0 °C, and melts by the heat left over. */
export function solveTwoLayers(air: Air, surface: Surface, into: Solution): void {
  balance(air, surface, false, into);
  if (surface.snow && into.groundC > 0) balance(air, surface, true, into);
}

/** Newton's method on both temperatures, or on the canopy's alone over melting snow. */
function balance(air: Air, surface: Surface, melting: boolean, into: Solution): void {
  const { transmittance: open, canopy, ground, snow } = surface;
  const shaded = 1 - open;
  const emissivity = snow ? SNOW_EMISSIVITY : 1;
  const groundLatent = snow ? VAPORISATION_J_PER_KG + FUSION_J_PER_KG : VAPORISATION_J_PER_KG;
  const airKgM2S = (air.windMs * 1000 * air.pressureKpa) / (DRY_AIR_J_PER_KG_K * (air.temperatureC + KELVIN));
  const canopyHeat = AIR_HEAT_J_PER_KG_K * airKgM2S * canopy.bulk;
  const groundHeat = AIR_HEAT_J_PER_KG_K * airKgM2S * ground.bulk;
  const mmSPerKpa = (0.622 * airKgM2S) / air.pressureKpa;
  const rainHeat = WATER_HEAT_J_PER_KG_K * air.rainMmS;
  // R↓, with each layer's own albedo.
  const ontoCanopy = (1 - canopy.albedo) * air.shortwaveWm2 + air.longwaveWm2;
  const ontoGround = (1 - ground.albedo) * air.shortwaveWm2 + emissivity * air.longwaveWm2;

  let canopyC = air.temperatureC;
  let groundC = melting ? 0 : air.temperatureC;
  for (let step = 0; step < MAX_STEPS; step++) {
    const fromCanopy = blackBodyWm2(canopyC);
    const fromGround = emissivity * blackBodyWm2(groundC);
    const canopyKpa = saturationKpa(canopyC);
    const groundKpa = snow ? iceSaturationKpa(groundC) : saturationKpa(groundC);
    const canopyPotential = mmSPerKpa * canopy.bulk * (canopyKpa - air.vapourKpa);
    const groundPotential = mmSPerKpa * ground.bulk * (groundKpa - air.vapourKpa);
    const canopyMmS = evaporationMmS(canopyPotential, canopy);
    const groundMmS = evaporationMmS(groundPotential, ground);
    const canopySensible = canopyHeat * (canopyC - air.temperatureC);
    const groundSensible = groundHeat * (groundC - air.temperatureC);

    // Eqs. 14 and 15, as the left side less the right.
    const groundGain =
      open * ontoGround +
      shaded * fromCanopy +
      surface.soilHeatWm2 +
      rainHeat * (air.temperatureC - groundC) -
      (fromGround + groundSensible + groundLatent * groundMmS);
    const canopyGain =
      shaded * (ontoCanopy + fromGround) -
      (2 * shaded * fromCanopy + canopySensible + VAPORISATION_J_PER_KG * canopyMmS);

    const residualWm2 = Math.max(Math.abs(canopyGain), melting ? -groundGain : Math.abs(groundGain));
    if (residualWm2 < TOLERANCE_WM2 || (melting && Math.abs(canopyGain) < TOLERANCE_WM2 / 10)) {
      into.canopyC = canopyC;
      into.groundC = groundC;
      into.canopyMmS = canopyMmS;
      into.groundMmS = groundMmS;
      into.sensibleWm2 = canopySensible + groundSensible;
      into.meltWm2 = melting ? Math.max(0, groundGain) : 0;
      into.residualWm2 = residualWm2;
      return;
    }

    // How fast each layer's losses grow with its temperature, in W/(m² K).
    const bold = step < BOLD_STEPS;
    const canopyGlow = (4 * fromCanopy) / (canopyC + KELVIN);
    const groundGlow = (4 * fromGround) / (groundC + KELVIN);
    const canopyWet = canopy.bulk * (bold ? evaporationSlope(canopyPotential, canopy) : 1);
    const groundWet = ground.bulk * (bold ? evaporationSlope(groundPotential, ground) : 1);
    const canopyLoss =
      2 * shaded * canopyGlow +
      canopyHeat +
      VAPORISATION_J_PER_KG * mmSPerKpa * canopyWet * canopyKpa * growthPerK(canopyC, false);
    const groundLoss =
      groundGlow + groundHeat + rainHeat + groundLatent * mmSPerKpa * groundWet * groundKpa * growthPerK(groundC, snow);
    const groundChange = melting
      ? 0
      : (canopyLoss * groundGain + shaded * canopyGlow * canopyGain) /
        (canopyLoss * groundLoss - shaded * shaded * canopyGlow * groundGlow);
    groundC += limited(groundChange);
    canopyC += limited((canopyGain + shaded * groundGlow * groundChange) / canopyLoss);
  }
  throw new Error(`The heat balances did not converge for ${JSON.stringify({ air, surface })}. Please report this.`);
}

/** The relative growth of the saturation pressure with temperature, over water or ice. */
function growthPerK(temperatureC: number, ice: boolean): number {
  const shifted = temperatureC + (ice ? 265.5 : 237.3);
  return (ice ? 5808 : 4098) / (shifted * shifted);
}

/** A step from a poor start must not leave the range of the vapour tables. */
function limited(changeK: number): number {
  return Math.max(-20, Math.min(20, changeK));
}
