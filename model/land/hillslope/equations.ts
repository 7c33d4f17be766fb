/** Ichikawa, Murata and Shiiba: flow down a slope whose soil has a field capacity. Depths are in m, and times in s. */
import { incompleteBeta } from "./beta.js";
import type { HILLSLOPE_PARAMETERS } from "./parameters.js";

export interface Topsoil {
  /** d = γe D: the free water that fills it. */
  poresM: number;
  /** hc = γc D. */
  capillaryM: number;
  /** N. */
  retention: number;
  /** m. */
  exponent: number;
  /** k / γe. */
  speedMs: number;
  /** n. */
  roughness: number;
  /** B_x(1/N + 1, 1/N). */
  beta(x: number, rest: number): number;
}

/** a and α of eq. 1. */
export interface Incline {
  a: number;
  alpha: number;
}

/** A rectangle of slope. `aboveM` is the area that drains into it over its width, U / w. */
export interface Strip {
  aboveM: number;
  lengthM: number;
  sine: number;
}

export function topsoilOf(p: Record<keyof typeof HILLSLOPE_PARAMETERS, number>): Topsoil {
  const retention = p.slope_retention_exponent;
  return {
    poresM: p.slope_effective_porosity * p.slope_soil_m,
    capillaryM: p.slope_field_capacity * p.slope_soil_m,
    retention,
    exponent: p.slope_flow_exponent,
    speedMs: p.slope_conductivity_ms / p.slope_effective_porosity,
    roughness: p.slope_roughness,
    beta: incompleteBeta(1 / retention + 1, 1 / retention),
  };
}

/** Eq. 1: a = k sin θ / γe and α = √(sin θ) / n. The print has n under the root, and γ for γe. */
export function inclineOf(soil: Topsoil, sine: number): Incline {
  return { a: soil.speedMs * sine, alpha: Math.sqrt(sine) / soil.roughness };
}

/** ln cᴺ, with c = (d − hf) / d. As a logarithm it keeps its digits in nearly dry soil. */
function logEmptiness(soil: Topsoil, freeM: number): number {
  return soil.retention * Math.log1p(-Math.min(1, freeM / soil.poresM));
}

/** Eq. 2: all the water h, from the free water hf. */
export function waterM(soil: Topsoil, freeM: number): number {
  return freeM + soil.capillaryM * (-Math.expm1(logEmptiness(soil, freeM))) ** (1 / soil.retention);
}

/** Eq. 3: the flow q for each metre of width. */
export function flowM2s(soil: Topsoil, { a, alpha }: Incline, freeM: number): number {
  return a * freeM + (freeM > soil.poresM ? alpha * (freeM - soil.poresM) ** soil.exponent : 0);
}

/** Eq. 3 solved for hf. Newton's method starts above the root of a convex function, so it cannot overshoot. */
export function freeWaterM(soil: Topsoil, { a, alpha }: Incline, flow: number): number {
  const excess = flow - a * soil.poresM;
  if (excess <= 0) return flow / a;
  let overM = Math.min(excess / a, (excess / alpha) ** (1 / soil.exponent));
  for (;;) {
    const speed = alpha * overM ** (soil.exponent - 1);
    const change = ((speed + a) * overM - excess) / (soil.exponent * speed + a);
    overM -= change;
    if (!(change > 1e-9 * overM)) return soil.poresM + overM;
  }
}

/** Eqs. 21 and 28: F(q), the integral of h over q, below and above saturation. */
export function waterIntegral(soil: Topsoil, incline: Incline, flow: number): number {
  const { poresM: d, capillaryM: hc, retention, exponent } = soil;
  const { a, alpha } = incline;
  const hf = freeWaterM(soil, incline, flow);
  const empty = logEmptiness(soil, hf);
  const capillary = ((a * hc * d) / retention) * soil.beta(-Math.expm1(empty), Math.exp(empty));
  if (hf <= d) return (a * hf * hf) / 2 + capillary;
  const surface = (alpha / (exponent + 1)) * (hf - d) ** (exponent + 1);
  return flow * (hf + hc) - a * d * hc + capillary - surface - (a * hf * hf) / 2;
}

/** Eqs. 10 and 11: what a strip stores under steady rain, as a depth over its area. */
export function steadyWaterM(soil: Topsoil, { aboveM, lengthM, sine }: Strip, rainMs: number): number {
  if (rainMs === 0) return 0;
  const incline = inclineOf(soil, sine);
  const atFoot = waterIntegral(soil, incline, rainMs * (aboveM + lengthM));
  return (atFoot - waterIntegral(soil, incline, rainMs * aboveM)) / (rainMs * lengthM);
}
