import { InputError, type Warn } from "../../model/core/errors.js";
import { drainageM3s, normalDepthM, type Section } from "../../model/works/flood/section.js";
import type { PointSettings } from "./keys.js";

const DEFAULT_ROUGHNESS = 0.03;
const USUAL_ROUGHNESS = [0.012, 0.15];
const CURVES_ABOVE_CREST_M = 10;
/** A crest further than this below or above the DEM's river probably has another datum. */
const [MOST_BELOW_M, MOST_ABOVE_M] = [1, 20];
/** The lowest ground is at least this share of the way from the bed to the crest, or a flood would never end. */
const LEAST_BANK = 0.1;

export interface Site {
  /** The DEM's height at the point. */
  riverM: number;
  widthM: number;
  slope: number;
}

/** Completes what a study says of a flood point from Manning's formula and the terrain. `key` names it in messages. */
export function resolveSection(
  key: string,
  given: PointSettings,
  site: Site,
  warn: Warn,
): { section: Section; groundM: number; highestM: number } {
  const { capacity_m3s, width_m = site.widthM, slope = site.slope, roughness = DEFAULT_ROUGHNESS } = given;
  const channel = { widthM: width_m, slope, roughness };
  const depthM = capacity_m3s && normalDepthM(channel, capacity_m3s);
  const crestM =
    given.crest_m ?? (given.bed_m === undefined ? (given.ground_m ?? site.riverM) : given.bed_m + (depthM ?? 0));
  const bedM = given.bed_m ?? (depthM ? crestM - depthM : site.riverM);
  const metres = (value: number): string => `${value.toFixed(2)} m`;
  if (!(crestM > bedM))
    throw new InputError(
      `${key} has its crest, ${metres(crestM)}, no higher than its bed, ${metres(bedM)}. Give both above the DEM's datum.`,
    );
  if (crestM < site.riverM - MOST_BELOW_M || crestM > site.riverM + MOST_ABOVE_M)
    warn(
      `${key} has its crest at ${metres(crestM)}, where the DEM has ${metres(site.riverM)}. Check that they share a datum.`,
    );

  const section: Section = { ...channel, bedM, crestM };
  if (capacity_m3s) section.roughness *= drainageM3s(section, crestM, 0) / capacity_m3s;
  if (!given.roughness && (section.roughness < USUAL_ROUGHNESS[0] || section.roughness > USUAL_ROUGHNESS[1]))
    warn(
      `${key} passes its capacity only with a roughness of ${section.roughness.toPrecision(2)}. Check its width_m and slope.`,
    );
  if (given.main_river) section.lengthM = 1000 * given.main_river.length_km;

  let groundM = given.ground_m ?? Math.min(crestM, site.riverM);
  if (given.ground_m !== undefined && !(groundM > bedM && groundM <= crestM))
    throw new InputError(
      `${key}.ground_m must lie above the bed, ${metres(bedM)}, and no higher than the crest, ${metres(crestM)}.`,
    );
  if (given.ground_m === undefined && groundM < bedM + LEAST_BANK * (crestM - bedM)) {
    groundM = (bedM + crestM) / 2;
    warn(
      `${key}: the DEM shows no bank above the bed, so a flood ends halfway to the crest, at ${metres(groundM)}. Set ground_m.`,
    );
  }
  const highestM = given.highest_m ?? Math.max(crestM, site.riverM) + CURVES_ABOVE_CREST_M;
  if (!(highestM > Math.max(crestM, site.riverM)))
    throw new InputError(
      `${key}.highest_m must lie above the crest, ${metres(crestM)}, and the DEM's river, ${metres(site.riverM)}.`,
    );
  return { section, groundM, highestM };
}
