/**
 * The implicit kinematic wave of Li, Simons and Stevens (1975); Yoshida eq. 2.13.
 *
 * Over one step, a reach's water divides into what flows out and what stays:
 *
 *     outflow + K × outflow^0.6 = water
 *
 * With root = outflow^(1/5) this is the polynomial root⁵ + K root³ = water, which needs no power function.
 */

import { exp, log } from "../elementary.js";

/** The exponent p of eq. 2.10 and P of eq. 2.12, from Manning's formula. */
export const MANNING_EXPONENT = 0.6;

/** Halley's method triples the correct digits, so a last change of this share leaves an error near 1e-12. */
const TOLERANCE = 1e-4;

/** Yoshida eq. 2.10: k in depth = k × (flow per width)^0.6. */
export function sheetFlowCoefficient(roughness: number, gradient: number): number {
  return (roughness / Math.sqrt(gradient)) ** MANNING_EXPONENT;
}

/** Yoshida eq. 2.12: K in area = K × flow^0.6, for a channel much wider than it is deep. */
export function channelCoefficient(roughness: number, slope: number, widthM: number): number {
  return sheetFlowCoefficient(roughness, slope) * widthM ** (1 - MANNING_EXPONENT);
}

/** Solves root⁵ + retention × root³ = water, from the last step's root where that is near. */
export function solveRoot(water: number, retention: number, lastRoot: number): number {
  let root = lastRoot;
  const lastWater = root * root * root * (root * root + retention);
  if (!(lastWater < 50 * water && water < 50 * lastWater)) root = coldStart(water, retention);
  for (;;) {
    const squared = root * root;
    const misfit = squared * root * (squared + retention) - water;
    const first = squared * (5 * squared + 3 * retention);
    const second = root * (20 * squared + 6 * retention);
    const change = (2 * misfit * first) / (2 * first * first - misfit * second);
    root -= change;
    if (!(Math.abs(change) > TOLERANCE * root)) return root;
  }
}

/** Either term alone overestimates the root, and the smaller of the two by at most a quarter. */
function coldStart(water: number, retention: number): number {
  const storageRules = water < retention * retention * Math.sqrt(retention);
  return exp(log(storageRules ? water / retention : water) / (storageRules ? 3 : 5));
}

/** The share of a reach's water that flows out. As a share it conserves water whatever the root's error. */
export function outflowShare(root: number, retention: number): number {
  const squared = root * root;
  return squared / (squared + retention);
}
