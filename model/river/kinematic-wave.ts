/**
 * The implicit kinematic wave of Li, Simons and Stevens (1975); Yoshida eq. 2.13.
 *
 * Over one step, a reach's water divides into what flows out and what stays:
 *
 *     outflow + K × outflow^0.6 = water
 *
 * The share that flows out depends only on the load, water / K^2.5, so the equation is solved once for all reaches.
 */

import { tabulateByOctave } from "../core/octave-curve.js";

/** The exponent p of eq. 2.10 and P of eq. 2.12, from Manning's formula. */
export const MANNING_EXPONENT = 0.6;

/** Newton's method doubles the correct digits, so a last change of this share leaves only rounding. */
const TOLERANCE = 1e-9;

/** Yoshida eq. 2.10: k in depth = k × (flow per width)^0.6. */
export function sheetFlowCoefficient(roughness: number, gradient: number): number {
  return (roughness / Math.sqrt(gradient)) ** MANNING_EXPONENT;
}

/** Yoshida eq. 2.12: K in area = K × flow^0.6, for a channel much wider than it is deep. */
export function channelCoefficient(roughness: number, slope: number, widthM: number): number {
  return sheetFlowCoefficient(roughness, slope) * widthM ** (1 - MANNING_EXPONENT);
}

/** What a reach's water is multiplied by to give its load. */
export function loadPerWater(retention: number): number {
  return retention ** (-1 / (1 - MANNING_EXPONENT));
}

/** With root = outflow^(1/5) and K = 1, the equation is root⁵ + root³ = load. Newton's method descends to it from above. */
function solveShare(load: number): number {
  if (load === 0 || load === Number.POSITIVE_INFINITY) return Math.min(1, load);
  let root = Math.min(load ** (1 / 5), load ** (1 / 3));
  for (;;) {
    const squared = root * root;
    const change = (squared * root * (squared + 1) - load) / (squared * (5 * squared + 3));
    root -= change;
    if (!(change > TOLERANCE * root)) return (root * root) / (root * root + 1);
  }
}

/** The share of a reach's water that flows out, by its load. As a share it conserves water whatever its error. */
export const outflowShare = tabulateByOctave(solveShare);
