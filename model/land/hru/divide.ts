/** Sakaguchi 2.2.2: a sub-basin's ground by land use, soil and slope. */
import type { Warn } from "../../core/errors.js";
import { allocateCells, LAND_USES } from "../../terrain/cells.js";
import { type LandUseSources, landUseShares } from "../../terrain/land-use.js";
import { Pixels } from "../../terrain/pixels.js";
import { measureRelief, pixelSlope } from "../../terrain/relief.js";
import type { Terrain } from "../../terrain/terrain.js";
import { mergeSmall, type Piece, type Subbasin } from "./assemble.js";

export interface Division {
  landUse: LandUseSources;
  /** Each pixel's soil, or -1 where the land use's own holds. */
  soilOfPixel?: Int32Array;
  /** By the index of the land use, which is also its cover's. */
  soilOfCover: readonly number[];
  /** The slopes that part the classes, in rising order. */
  slopeBreaks: readonly number[];
  /** So that snow lies longer on high ground. */
  bandM: number;
  leastShare: number;
}

/** `terrain` has a cell for each sub-basin. They are numbered from the outlet. */
export function divideSubbasins(terrain: Terrain, division: Division, warn: Warn): Subbasin[] {
  const { heightM, cellOfPixel, cells: whole } = terrain;
  const pixels = new Pixels(terrain.grid);
  const zones: { subbasin: number; soil: number; slopeSum: number }[] = [];
  const zoneByKey = new Map<string, number>();
  const zoneOfPixel = cellOfPixel.map((subbasin, pixel) => {
    if (subbasin < 0) return -1;
    const soil = division.soilOfPixel?.[pixel] ?? -1;
    const slope = pixelSlope(pixels, heightM, pixel);
    const key = `${subbasin} ${soil} ${division.slopeBreaks.findIndex((upTo) => slope < upTo)} ${Math.floor(heightM[pixel] / division.bandM)}`;
    const zone = zoneByKey.get(key) ?? zones.push({ subbasin, soil, slopeSum: 0 }) - 1;
    zoneByKey.set(key, zone);
    zones[zone].slopeSum += slope * pixels.areaM2(pixel);
    return zone;
  });
  const cells = allocateCells(zones.length);
  measureRelief(cells, pixels, heightM, zoneOfPixel);
  const shares = landUseShares({ ...terrain, cells, cellOfPixel: zoneOfPixel }, division.landUse, warn);

  const pieces = Array.from({ length: whole.count }, (): Piece[] => []);
  for (const [zone, { subbasin, soil, slopeSum }] of zones.entries()) {
    const ground = {
      slope: slopeSum / cells.areaM2[zone],
      lon: cells.lon[zone],
      lat: cells.lat[zone],
      elevationM: cells.elevationM[zone],
      tilt: cells.slope[zone],
      aspectDeg: cells.aspectDeg[zone],
    };
    for (const [cover, use] of LAND_USES.entries()) {
      const areaM2 = cells.areaM2[zone] * shares[use][zone];
      if (areaM2 > 0)
        pieces[subbasin].push({ ...ground, cover, soil: soil < 0 ? division.soilOfCover[cover] : soil, areaM2 });
    }
  }
  return pieces.map((own, index) => ({
    id: String(whole.count - index),
    next: whole.downstream[index],
    lengthM: whole.channelLengthM[index],
    slope: whole.channelSlope[index],
    widthM: () => whole.channelWidthM[index],
    pieces: mergeSmall(own, division.leastShare),
  }));
}
