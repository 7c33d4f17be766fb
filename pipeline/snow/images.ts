/** A study's images of snow cover, dated and laid on its cells. */
import { basename } from "node:path";
import { chooseBands } from "../../loaders/mesh/columns.js";
import { placeBands, type RasterFile } from "../../loaders/raster-file.js";
import { quote } from "../../loaders/text.js";
import { BARE, classifyReflectance, coverOfCells, SNOW } from "../../model/analysis/snow/cover.js";
import { InputError } from "../../model/core/errors.js";
import { average } from "../../model/core/sums.js";
import { addYears, dateToMinute, MINUTES_PER_DAY, parseDate } from "../../model/core/time.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import { describeBounds } from "../../model/terrain/geo/raster.js";
import { cached } from "../cache/cache.js";
import { fingerprint } from "../cache/fingerprint.js";
import { listSome, mapAll } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import { rangesOf, type SnowSettings, type SnowStudy } from "./keys.js";

/** All that one day's files show. */
export interface SnowImage {
  /** The day's first minute. */
  date: number;
  files: string[];
  /** Of each cell, or NaN where it is hidden. */
  snowShare: Float64Array;
}

/** Fresh snow in a low sun reaches this. */
const MAX_REFLECTANCE = 1.6;

/** The first date in a name: 2006-03-07, 2006_03_07 or 20060307; or MODIS's A2006066 or doy2006066. NaN without one. */
export function dateInName(name: string): number {
  const ordinal = /(?:(?<![a-z\d])A|doy)((?:19|20)\d\d)(\d{3})(?:0{6})?(?!\d)/i.exec(name);
  if (ordinal) {
    const newYear = dateToMinute(Number(ordinal[1]), 1, 1);
    const date = newYear + (Number(ordinal[2]) - 1) * MINUTES_PER_DAY;
    return date >= newYear && date < addYears(newYear, 1) ? date : Number.NaN;
  }
  const [, year, , month, day] = /(?<!\d)((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)(?!\d)/.exec(name) ?? [];
  return dateToMinute(Number(year), Number(month), Number(day));
}

/** In order of date. Without `squares` the files are still read, for their problems. */
export async function readImages(
  study: SnowStudy,
  inputs: Inputs,
  squares: LonLat[][] | undefined,
): Promise<SnowImage[]> {
  const { images: paths = [], image_dates = {}, classes, reflectance } = study.snow ?? {};
  const given = new Map(Object.entries(image_dates));
  const settings = paths.length > 0 && fingerprint([classes, reflectance, study.terrain.crs, study.tables, squares]);
  const read = await mapAll(paths, async (path) => {
    const name = inputs.nameOf(path);
    const snowShare = await cached("snow", ["image", inputs.identify(path), settings], async () => {
      const { raster } = await inputs.load("snow.images", path, ["raster"]);
      const values = reflectance ? classifyBands(raster, reflectance) : classifyMask(raster, classes);
      const [image] = placeBands({ ...raster, bands: [values] });
      const cover = coverOfCells(image, squares ?? []);
      if (squares && !cover.overlaps)
        throw new InputError(
          `${name} lies outside the basin, at ${describeBounds(image)}. Check its CRS, or take it out of snow.images.`,
        );
      return cover.snowShare;
    });
    const stated = given.get(name) ?? given.get(basename(path));
    const date = stated ? parseDate(stated) : dateInName(basename(path));
    if (Number.isNaN(date))
      throw new InputError(
        `${name} has no date in its name. Rename it, as in snow-2006-04-28.tif, or give its date under snow.image_dates.`,
      );
    return { date, files: [name], snowShare };
  });
  const strangers = [...given.keys()].filter((key) =>
    paths.every((path) => key !== inputs.nameOf(path) && key !== basename(path)),
  );
  if (strangers.length > 0)
    throw new InputError(
      `snow.image_dates names ${listSome(strangers.map(quote))}, which snow.images does not. Correct the name, or remove it.`,
    );
  return joinDays(read);
}

/** Tiles, or two passes on one day, count alike wherever they see a cell. */
function joinDays(images: readonly SnowImage[]): SnowImage[] {
  return [...new Set(images.map(({ date }) => date))]
    .sort((a, b) => a - b)
    .map((date) => {
      const own = images.filter((image) => image.date === date);
      const snowShare = own[0].snowShare.map((_, cell) => {
        const seen = own.map((image) => image.snowShare[cell]).filter((share) => !Number.isNaN(share));
        return average(seen);
      });
      return { date, files: own.flatMap(({ files }) => files), snowShare };
    });
}

function classifyMask({ name, bands, width }: RasterFile, classes: SnowSettings["classes"]): Float32Array {
  if (bands.length > 1)
    throw new InputError(
      `${name} has ${bands.length} bands, but a mask has one. If they are reflectances, name two under snow.reflectance.`,
    );
  const { snow, bare, unknown = [] } = classes ?? { snow: [1], bare: [0] };
  const ranges = (
    [
      [snow, SNOW],
      [bare, BARE],
      [unknown, Number.NaN],
    ] as const
  ).flatMap(([codes, kind]) =>
    rangesOf(codes).map(([low, high]) => ({ low: Math.fround(low), high: Math.fround(high), kind })),
  );
  return bands[0].map((code, pixel) => {
    if (Number.isNaN(code)) return code;
    for (const { low, high, kind } of ranges) if (code >= low && code <= high) return kind;
    throw new InputError(
      `${name}, row ${Math.floor(pixel / width) + 1}, column ${(pixel % width) + 1}: the code ${Number(code.toPrecision(6))} is in no class. ` +
        "List it under snow.classes, as snow, bare or unknown.",
    );
  });
}

function classifyBands(file: RasterFile, settings: NonNullable<SnowSettings["reflectance"]>): Float32Array {
  const { threshold, scale, offset } = settings;
  const [visible, infrared, cloud] = (["visible", "infrared", "cloud"] as const).map((key) =>
    settings[key] === undefined ? undefined : chooseBands(file, [settings[key]], `snow.reflectance.${key}`).bands[0],
  ) as [Float32Array, Float32Array, Float32Array?];
  if (visible === infrared)
    throw new InputError("snow.reflectance names one band as both visible and infrared. Correct one of them.");
  const isPossible = (reflectance: number): boolean => reflectance >= -0.1 && reflectance <= MAX_REFLECTANCE;
  let [possible, impossible] = [0, 0];
  const values = visible.map((stored, pixel) => {
    const [bright, dark] = [stored * scale + offset, infrared[pixel] * scale + offset];
    // Scenes are padded with zeros.
    if (Number.isNaN(bright + dark) || (stored === 0 && infrared[pixel] === 0)) return Number.NaN;
    if (!isPossible(bright) || !isPossible(dark)) {
      impossible++;
      return Number.NaN;
    }
    possible++;
    return cloud && cloud[pixel] !== 0 ? Number.NaN : classifyReflectance(bright, dark, threshold);
  });
  if (impossible > possible)
    throw new InputError(
      `${file.name}: most of its values are no reflectances from 0 to 1. Set snow.reflectance.scale, such as 0.0001 for MODIS, or the file's no-data value.`,
    );
  return values;
}
