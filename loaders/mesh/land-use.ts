/** What the files of `land_use.file` say about land use. */
import { InputError, type Warn } from "../../model/core/errors.js";
import { LAND_USES, type LandUse } from "../../model/terrain/cells.js";
import type { Raster } from "../../model/terrain/geo/raster.js";
import type { LandUseSources } from "../../model/terrain/land-use.js";
import { mosaic, placeBands, type RasterFile, tilesOf } from "../raster-file.js";
import { type BandChoice, oneBand } from "./columns.js";
import { type Classes, L03_CLASSES, L03_SEA, L03_TIFF_CLASSES } from "./land-use-codes.js";

type Cover = Pick<LandUseSources, "classified" | "mixed">;

interface Cropland {
  codes: readonly number[];
  paddy_share: number;
}

const TIFF_CODES = new Set(Object.values(L03_TIFF_CLASSES).flat());
/** What the GeoTIFF edition may hold outside the survey. */
const TIFF_BLANKS = [0, 255, Number.NaN];

export function landCover(
  files: readonly RasterFile[],
  { classes, column, cropland }: { classes?: Classes; column?: BandChoice; cropland?: Cropland },
  warn: Warn,
): Cover {
  const tiles = files.flatMap(tilesOf);
  const areas = tiles.find(({ origin }) => origin === "L03-a");
  if (areas && cropland)
    throw new InputError(`${areas.name} gives the area of paddies itself. Remove land_use.cropland.`);
  if (areas) return { mixed: sharesOfAreas(mosaic(tiles), classes ?? L03_CLASSES, warn) };
  const [raster] = placeBands(oneBand(tiles, column, "land_use.column", warn));
  if (classes && cropland) return { mixed: splitCropland(raster, classes, cropland, warn) };
  if (classes) return { classified: { raster, classes } };
  if (tiles.every(({ origin }) => origin === "L03-b")) return { classified: { raster, classes: L03_CLASSES } };
  if (tiles.every(isL03Tiff)) {
    warn(
      "land_use.file has the grid and codes of the L03-b GeoTIFF, and was read as that. land_use.classes overrides it.",
    );
    const values = raster.values.map((code) => (TIFF_BLANKS.includes(code) ? Number.NaN : code));
    return { classified: { raster: { ...raster, values }, classes: L03_TIFF_CLASSES } };
  }
  throw new InputError(
    `${tiles[0].name} is not 国土数値情報 L03, so its codes need land_use.classes, such as { paddy: [1], forest: [5] }.`,
  );
}

/** Each pixel of cropland is part paddy and part upland. */
function splitCropland(raster: Raster, classes: Classes, { codes, paddy_share }: Cropland, warn: Warn): Cover["mixed"] {
  const listed = [...codes, ...Object.values(classes).flat(), Number.NaN];
  warnOfUnlisted(
    [...new Set(raster.values)].filter((code) => !listed.includes(code)),
    warn,
  );
  const ofCropland: Partial<Record<LandUse, number>> = { paddy: paddy_share, upland: 1 - paddy_share };
  return Object.fromEntries(
    LAND_USES.filter((use) => classes[use] ?? ofCropland[use]).map((use) => {
      const shareOf = (code: number): number =>
        codes.includes(code) ? (ofCropland[use] ?? 0) : Number(classes[use]?.includes(code) ?? 0);
      return [use, { ...raster, values: raster.values.map((code) => (Number.isNaN(code) ? code : shareOf(code))) }];
    }),
  );
}

function warnOfUnlisted(codes: readonly number[], warn: Warn): void {
  if (codes.length > 0)
    warn(`land_use.classes does not list the codes ${codes.slice(0, 20).join(", ")}. They count as land_use.rest.`);
}

/** That edition names itself nowhere in its content. */
function isL03Tiff({ origin, pixelWidth, pixelHeight, bands }: RasterFile): boolean {
  const onMesh = Math.abs(pixelWidth * 800 - 1) < 1e-3 && Math.abs(pixelHeight * 1200 - 1) < 1e-3;
  return !origin && onMesh && bands[0].every((code) => TIFF_CODES.has(code) || TIFF_BLANKS.includes(code));
}

/** The shares of each square's land. A cell holds no sea, so that is left out. */
function sharesOfAreas(file: RasterFile, classes: Classes, warn: Warn): Cover["mixed"] {
  const land = placeBands(file)
    .map((raster, band) => ({ ...raster, code: Number(file.bandNames?.[band]) }))
    .filter(({ code }) => code !== L03_SEA);
  const sumOf = (parts: typeof land): Float32Array =>
    land[0].values.map((_, pixel) => parts.reduce((sum, { values }) => sum + (values[pixel] || 0), 0));
  const total = sumOf(land);
  const unlisted = land.filter(({ code }) => !Object.values(classes).flat().includes(code));
  warnOfUnlisted(
    unlisted.map(({ code }) => code),
    warn,
  );
  return Object.fromEntries(
    LAND_USES.flatMap((use) => {
      const parts = land.filter(({ code }) => classes[use]?.includes(code));
      if (parts.length === 0) return [];
      return [[use, { ...land[0], values: sumOf(parts).map((area, pixel) => area / total[pixel]) }]];
    }),
  );
}
