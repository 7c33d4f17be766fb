/** A made-up field of k_sl, and the images of snow cover, zones and survey sites of the basin that has it. */

import { daysFrom, meltOutDay, winterAround } from "../../../model/analysis/snow/melt-out.js";
import type { Random } from "../../../model/core/random.js";
import { parseDate } from "../../../model/core/time.js";
import type { Cells } from "../../../model/terrain/cells.js";
import { pixelCentre, type Raster, valueAt } from "../../../model/terrain/geo/raster.js";
import { southwardTilt } from "../../../model/weather/sun.js";
import type { Example, Simulated } from "../example.js";
import { createRelief } from "../noise.js";
import { toGeoTiff } from "../rasters.js";
import { type Km, MOUTH, toKm, toLonLat } from "./geography.js";

/** Thirteen in two springs, as the thesis had (4.3.2.3), and three in the validation period. */
const IMAGE_DATES = [
  ...["04-14", "04-21", "04-28", "05-04", "05-12", "05-21"].map((day) => `2001-${day}`),
  ...["04-05", "04-12", "04-21", "04-29", "05-07", "05-14", "05-29"].map((day) => `2002-${day}`),
  ...["04-14", "04-28", "05-21"].map((day) => `2006-${day}`),
];
const CODES = { bare: 0, snow: 1, cloud: 2 };
/** Within a cell, a pixel melts out later the higher it lies, and by chance. */
const PIXEL_DELAY = { daysPerM: 0.01, chanceDays: 1 };

// biome-ignore format: a path reads better as a list of points
const ZONES: { name: string; outline: Km[]; sites: Km[] }[] = [
  { name: "East hills", outline: [[3, 4], [29, 4], [29, -23], [3, -23]],
    sites: [[8, -7], [12, -11], [14, -17], [19, -12], [21, -15], [25, -9]] },
  { name: "Volcano", outline: [[3, -13], [3, -23], [-1, -23], [-2, -33], [-13, -33], [-16, -23], [-11, -13]],
    sites: [[-2, -17], [-2, -22], [-4, -27], [-8, -25], [-8, -30], [-10, -29]] },
  { name: "Highland", outline: [[-2, -33], [-5, -46], [-23, -46], [-23, -23], [-16, -23], [-13, -33]],
    sites: [[-6, -36], [-9, -39], [-11, -35], [-14, -35], [-17, -32], [-15, -29]] },
  { name: "South ridge", outline: [[-1, -23], [11, -23], [5, -46], [-5, -46], [-2, -33]],
    sites: [[1, -25], [5, -26], [0, -30], [5, -30], [2, -35], [-1, -39]] },
];

export const SURVEY_SITES = ZONES.flatMap(({ name, sites }) =>
  sites.map((site, i) => ({ name: `${name} ${i + 1}`, position: toLonLat(site) })),
);

export function zoneLayer(): string {
  const features = ZONES.map(({ name, outline }) => ({
    type: "Feature",
    properties: { name },
    geometry: { type: "Polygon", coordinates: [[...outline, outline[0]].map(toLonLat)] },
  }));
  return JSON.stringify({ type: "FeatureCollection", name: "Synthetic zones", features });
}

/** After Yoshida 4.4.1: about 1.5 on the plain, and up to 10 on the summit's southern slopes. */
export function knownKSl({ elevationM, slope, aspectDeg }: Cells): Float64Array {
  return elevationM.map(
    (heightM, cell) => 1.5 + 7.5 * (heightM / 2400) ** 1.3 * (1 + southwardTilt(slope[cell], aspectDeg[cell])),
  );
}

/** Masks of about 500 m, as MODIS's are, with some cloud. They are blank outside the basin's squares. */
export function snowImages(days: Simulated, cells: Cells, dem: Raster, random: Random): Example["files"] {
  const squareOf = (lon: number, lat: number): string => `${Math.floor(lon * 80)} ${Math.floor(lat * 120)}`;
  const cellIn = new Map(Array.from(cells.lon, (lon, cell) => [squareOf(lon, cells.lat[cell]), cell]));
  const grid = {
    ...dem,
    width: (2 * dem.width) / 5,
    height: (2 * dem.height) / 5,
    pixelWidth: 1 / 160,
    pixelHeight: 1 / 240,
  };
  const pixels = Array.from({ length: grid.width * grid.height }, (_, pixel) => {
    const position = pixelCentre(grid, pixel);
    const cell = cellIn.get(squareOf(...position)) ?? -1;
    const aboveCellM = valueAt(dem, position) - cells.elevationM[cell];
    return {
      at: toKm(position),
      cell,
      delay: PIXEL_DELAY.daysPerM * aboveCellM + PIXEL_DELAY.chanceDays * random.normal(),
    };
  });
  const files = IMAGE_DATES.map((date) => {
    const { start, end } = winterAround(parseDate(date), MOUTH[1]);
    const first = daysFrom(parseDate(days[0].date), start);
    const meltOut = cells.lon.map((_, cell) =>
      meltOutDay(daysFrom(start, end), (day) => days[first + day].white[cell] > 0),
    );
    const [today, clouds] = [daysFrom(start, parseDate(date)), createRelief(random, 12)];
    const values = Float32Array.from(pixels, ({ at, cell, delay }) => {
      if (cell < 0) return Number.NaN;
      return clouds(...at) > 0.45 ? CODES.cloud : meltOut[cell] + delay > today ? CODES.snow : CODES.bare;
    });
    return [`snow/synthetic-${date}.tif`, toGeoTiff([{ ...grid, values }])];
  });
  return Object.fromEntries(files);
}
