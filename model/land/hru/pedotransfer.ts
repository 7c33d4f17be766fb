/** From what soil surveys publish to what the model needs (Sakaguchi 2.4). */

import { createRandom } from "../../core/random.js";
import { sceUa } from "../../core/sce-ua.js";
import { bestOf, type Point, runSearch } from "../../core/search.js";
import type { SoilLayer } from "./setup.js";

const M_PER_KPA = 1 / 9.80665;
const FIT_RUNS = 1500;

/** Sakaguchi eq. 2.30, after Minasny and McBratney (2001): USDA's silt, from the international system's silt and sand. */
export function usdaSiltPct(siltPct: number, sandPct: number): number {
  const fitted = -18.3914 + 2.0971 * siltPct + 0.6726 * sandPct - 0.0142 * siltPct ** 2 - 0.0049 * sandPct ** 2;
  return Math.min(siltPct + sandPct, fitted < 0 ? 0.8289 * siltPct + 0.0198 * sandPct : fitted);
}

export interface Retention {
  saturated: number;
  residual: number;
  alphaPerM: number;
  n: number;
}

/** Sakaguchi eq. 2.31, after van Genuchten (1980). */
export function waterContent({ saturated, residual, alphaPerM, n }: Retention, suctionKpa: number): number {
  return residual + (saturated - residual) / (1 + (alphaPerM * suctionKpa * M_PER_KPA) ** n) ** (1 - 1 / n);
}

/** By least squares. As in the thesis, the wettest and the driest measurement are θs and θr. */
export async function fitRetention(
  measured: readonly (readonly [suctionKpa: number, content: number])[],
): Promise<Retention> {
  const contents = measured.map(([, content]) => content);
  const ends = { saturated: Math.max(...contents), residual: Math.min(...contents) };
  const curveAt = ([x, y]: Point): Retention => ({ ...ends, alphaPerM: 10 ** (6 * x - 3), n: 1 + 0.01 * 800 ** y });
  const misfit = (point: Point): number =>
    measured.reduce((sum, [kpa, content]) => sum + (waterContent(curveAt(point), kpa) - content) ** 2, 0);
  const search = sceUa({ start: [0.5, 0.5], runs: FIT_RUNS, random: createRandom(1) });
  return curveAt(bestOf(await runSearch(search, FIT_RUNS, (points) => points.map(misfit))).point);
}

/** Sakaguchi eq. 2.8. */
export function availableWaterOf(retention: Retention): number {
  return waterContent(retention, 33) - waterContent(retention, 1500);
}

/** K of the USLE from the topsoil, after Williams (1995). */
export function erodibilityOf(
  { clayPct, siltPct, sandPct }: Pick<SoilLayer, "clayPct" | "siltPct" | "sandPct">,
  carbonPct: number,
): number {
  const fine = 1 - sandPct / 100;
  const coarseSand = 0.2 + 0.3 * Math.exp(-0.0256 * sandPct * (1 - siltPct / 100));
  const clay = siltPct > 0 ? (siltPct / (clayPct + siltPct)) ** 0.3 : 0;
  const carbon = 1 - (0.25 * carbonPct) / (carbonPct + Math.exp(3.72 - 2.95 * carbonPct));
  return coarseSand * clay * carbon * (1 - (0.7 * fine) / (fine + Math.exp(-5.51 + 22.9 * fine)));
}
