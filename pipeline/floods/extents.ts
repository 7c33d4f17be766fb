/** A study's observed floods, laid on its plains. */
import { polygonsOf } from "../../loaders/geojson.js";
import { InputError } from "../../model/core/errors.js";
import { describeBounds, type Raster, valueRange } from "../../model/terrain/geo/raster.js";
import { rasterizePolygons } from "../../model/terrain/geo/rasterize.js";
import { sampleRaster } from "../../model/terrain/geo/scan.js";
import { DRY, UNSEEN, WATER } from "../../model/works/flood/extent.js";
import type { Plain } from "../../model/works/flood/plain.js";
import { chooseThreshold, leeFilter, relativeVariance, toDecibels } from "../../model/works/flood/radar.js";
import type { Inputs } from "../prepare/inputs.js";
import type { ExtentSettings } from "./keys.js";

const LEAST_SAMPLE_PIXELS = 25;
/** Samples of which more than this share lies on the wrong side of the threshold do not tell water from land. */
const MOST_MISJUDGED = 0.1;

export interface Extent {
  id: string;
  date: string;
  /** `DRY`, `WATER` or `UNSEEN`, for each pixel of the plain. */
  observed: Uint8Array;
  /** NaN for a mask. */
  thresholdDb: number;
}

export async function readExtent(id: string, settings: ExtentSettings, plain: Plain, inputs: Inputs): Promise<Extent> {
  const key = `floods.extents.${id}`;
  const image = await inputs.raster(key, settings.mask ?? settings.radar ?? "");
  const { water, thresholdDb } = settings.mask
    ? { water: checkMask(key, image.values), thresholdDb: Number.NaN }
    : await classifyRadar(key, settings, image, inputs);
  const [seen, wet] = [new Uint16Array(plain.zone.length), new Uint16Array(plain.zone.length)];
  sampleRaster(plain, { ...image, values: water }, (pixel, value) => {
    if (Number.isNaN(value)) return;
    seen[pixel]++;
    wet[pixel] += value;
  });
  const observed = plain.zone.map((zone, pixel) =>
    zone === 0 || seen[pixel] === 0 ? UNSEEN : 2 * wet[pixel] >= seen[pixel] ? WATER : DRY,
  );
  if (observed.every((kind) => kind === UNSEEN))
    throw new InputError(
      `${key} shows none of the flood points' ground. It covers ${describeBounds(image)}: check its CRS.`,
    );
  return { id, date: settings.date, observed, thresholdDb };
}

function checkMask(key: string, values: Float32Array): Float32Array {
  const stranger = values.find((value) => value !== 0 && value !== 1 && !Number.isNaN(value));
  if (stranger === undefined) return values;
  throw new InputError(
    `${key}.mask has the value ${stranger}. Give 1 for water and 0 for dry ground, and declare any other as no data.`,
  );
}

function toPower(key: string, values: Float32Array, kind: ExtentSettings["values"]): Float32Array {
  const [lowest, highest] = valueRange(values);
  if (kind ? kind === "decibels" : lowest < -5) {
    if (lowest < -150 || highest > 150)
      throw new InputError(
        `${key}.radar runs from ${lowest} to ${highest}, which are no decibels. Declare its no-data value, or correct values.`,
      );
    return values.map((decibels) => 10 ** (decibels / 10));
  }
  if (!kind)
    throw new InputError(`${key}.radar runs from ${lowest} to ${highest}. Set values to power, amplitude or decibels.`);
  if (lowest < -5)
    throw new InputError(
      `${key}.radar goes down to ${lowest}, which is no ${kind}. Set values to decibels, or declare its no-data value.`,
    );
  // Scenes are padded with zeros.
  return values.map((value) => (value > 0 ? (kind === "power" ? value : value * value) : Number.NaN));
}

async function classifyRadar(
  key: string,
  settings: ExtentSettings,
  image: Raster,
  inputs: Inputs,
): Promise<{ water: Float32Array; thresholdDb: number }> {
  const power = toPower(key, image.values, settings.values);
  const sampler = async (kind: "water" | "land"): Promise<((values: Float32Array) => Float32Array) | undefined> => {
    const paths = settings[kind];
    if (!paths) return undefined;
    const inside = rasterizePolygons(image, polygonsOf(await inputs.features(`${key}.${kind}`, paths)));
    const sample = (values: Float32Array): Float32Array =>
      values.filter((value, pixel) => inside[pixel] && !Number.isNaN(value));
    const count = sample(power).length;
    if (count >= LEAST_SAMPLE_PIXELS) return sample;
    throw new InputError(
      `${key}.${kind} holds ${count} of the image's pixels. Draw polygons around ${LEAST_SAMPLE_PIXELS} or more.`,
    );
  };
  const [ofWater, ofLand] = [await sampler("water"), await sampler("land")];
  const speckle = settings.looks ? 1 / settings.looks : relativeVariance(ofWater?.(power) ?? power);
  const decibels = leeFilter({ ...image, values: power }, speckle).map(toDecibels);
  const chosen = ofWater && chooseThreshold(ofWater(decibels), ofLand?.(decibels));
  const thresholdDb = settings.threshold_db ?? chosen?.thresholdDb ?? Number.NaN;
  if (chosen && chosen.misjudged > MOST_MISJUDGED && settings.threshold_db === undefined)
    inputs.warn(
      `${key}: the best threshold misjudges ${Math.round(100 * chosen.misjudged)} % of the samples. Check that the water is open and calm, and that the two are not swapped.`,
    );
  return { thresholdDb, water: decibels.map((value) => (Number.isNaN(value) ? value : Number(value < thresholdDb))) };
}
