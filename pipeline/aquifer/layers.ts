/** The GIS layers of `model: aquifer`, on the plane. */
import type { Feature } from "geojson";
import { linesOf, polygonsOf } from "../../loaders/geojson.js";
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import { LAND_USES, type LandUse } from "../../model/terrain/cells.js";
import { mapAll } from "../findings.js";
import { boundsAround } from "../maps/shapes.js";
import type { Inputs } from "../prepare/inputs.js";
import type { AquiferSettings } from "./keys.js";
import { distance, type Plane, type Point, planeAround } from "./plane.js";

export interface DrainLine {
  id: string;
  line: Point[];
  widthM: number;
  depthM: number;
  lined: boolean;
  roughness?: number;
  /** The bed at its first and last point, where both are stated. */
  bedsM?: [number, number];
}

export interface Area {
  rings: Point[][];
  landUse?: LandUse;
  /** Of a field block. */
  drain?: string;
}

export interface Layers {
  plane: Plane;
  outline: Point[][];
  /** The longest first. */
  drains: DrainLine[];
  blocks: Area[];
  landUse: Area[];
  shores: { name: string; lines: Point[][]; rings: Point[][] }[];
}

const FLAGS = new Map([
  ...["true", "yes", "1", "t", "y"].map((word) => [word, true] as const),
  ...["false", "no", "0", "f", "n"].map((word) => [word, false] as const),
]);
const SHAPES = { lines: linesOf, polygons: polygonsOf };
const RANGES = {
  width_m: [0.05, 500],
  depth_m: [0.05, 30],
  roughness: [0.005, 1],
  bed_start_m: [-500, 9000],
  bed_end_m: [-500, 9000],
};

/** A field's text, in any case of its name. A shapefile cuts names to ten letters. */
function fieldOf({ properties }: Feature, name: string): string | undefined {
  const spellings = [name.toLowerCase(), name.toLowerCase().slice(0, 10)];
  const value = Object.entries(properties ?? {}).find(([key]) => spellings.includes(key.toLowerCase()))?.[1];
  return String(value ?? "").trim() || undefined;
}

function drainsOf(feature: Feature, index: number, usual: AquiferSettings["drain"], plane: Plane): DrainLine[] {
  const id = fieldOf(feature, "id") ?? fieldOf(feature, "name") ?? `drain ${index + 1}`;
  const number = (name: keyof typeof RANGES): number | undefined => {
    const [text, [lowest, highest]] = [fieldOf(feature, name), RANGES[name]];
    if (text === undefined || (Number(text) >= lowest && Number(text) <= highest))
      return text === undefined ? undefined : Number(text);
    throw new InputError(
      `aquifer.drains: ${name} of ${quote(id)} is ${quote(text)}, but must be a number from ${lowest} to ${highest}. Correct it.`,
    );
  };
  const stated = fieldOf(feature, "lined");
  const lined = stated === undefined ? usual.lined : FLAGS.get(stated.toLowerCase());
  if (lined === undefined)
    throw new InputError(`aquifer.drains: lined of ${quote(id)} is ${quote(stated ?? "")}. Write true or false.`);
  const [startM, endM, lines] = [number("bed_start_m"), number("bed_end_m"), linesOf([feature])];
  if ((startM === undefined) !== (endM === undefined) || (startM !== undefined && lines.length > 1))
    throw new InputError(
      `aquifer.drains: ${quote(id)} needs bed_start_m and bed_end_m together, on a single line. Give both, or neither.`,
    );
  const section = {
    widthM: number("width_m") ?? usual.width_m,
    depthM: number("depth_m") ?? usual.depth_m,
    roughness: number("roughness"),
  };
  const bedsM: DrainLine["bedsM"] = startM === undefined || endM === undefined ? undefined : [startM, endM];
  return lines.map((line) => ({ id, line: line.map(plane.toPoint), lined, bedsM, ...section }));
}

function landUseOf(
  feature: Feature,
  field: string,
  classes: AquiferSettings["classes"],
  key: string,
): LandUse | undefined {
  const text = fieldOf(feature, field);
  const use = LAND_USES.find((name) => name === text?.toLowerCase() || classes[name]?.includes(text ?? ""));
  if (use || text === undefined) return use;
  throw new InputError(
    `${key} has the ${field} ${quote(text)}. Write one of ${LAND_USES.join(", ")}, or list it under aquifer.classes.`,
  );
}

export async function readLayers(settings: AquiferSettings, inputs: Inputs): Promise<Layers> {
  const read = async (
    key: string,
    paths: readonly string[] | undefined,
    shapes: ("lines" | "polygons")[],
  ): Promise<Feature[]> => {
    const features = await inputs.features(`aquifer.${key}`, paths ?? []);
    if (paths && shapes.every((shape) => SHAPES[shape](features).length === 0))
      throw new InputError(`aquifer.${key} has no ${shapes.join(" or ")}. Check the path in the study.`);
    return features;
  };
  const rings = polygonsOf(await read("outline", settings.outline, ["polygons"])).flat();
  const [west, south, east, north] = boundsAround(rings.map((ring) => [...ring]));
  const plane = planeAround([(west + east) / 2, (south + north) / 2]);
  const ringsOf = (features: Feature[]): Point[][] =>
    polygonsOf(features).flatMap((polygon) => polygon.map((ring) => ring.map(plane.toPoint)));

  const [landUse, blocks] = await mapAll(["land_use", "blocks"] as const, async (key) =>
    mapAll(await read(key, settings[key], ["polygons"]), async (feature) => ({
      rings: ringsOf([feature]),
      landUse: landUseOf(feature, settings.land_use_field, settings.classes, `aquifer.${key}`),
      drain: fieldOf(feature, "drain"),
    })),
  );
  if (settings.land_use && !landUse.some((area) => area.landUse))
    throw new InputError(
      `aquifer.land_use has no field ${quote(settings.land_use_field)}. Name its field as aquifer.land_use_field.`,
    );
  const lines = await read("drains", settings.drains, ["lines"]);
  const drains = (
    await mapAll([...lines.entries()], async ([index, feature]) => drainsOf(feature, index, settings.drain, plane))
  ).flat();
  const lengthOf = ({ line }: DrainLine): number =>
    line.reduce((sum, point, i) => sum + distance(point, line[Math.max(0, i - 1)]), 0);
  const shores = await mapAll(Object.entries(settings.fixed_heads), async ([name, { file }]) => {
    const features = await read(`fixed_heads.${name}.file`, file, ["lines", "polygons"]);
    return { name, lines: linesOf(features).map((line) => line.map(plane.toPoint)), rings: ringsOf(features) };
  });
  return {
    plane,
    outline: rings.map((ring) => ring.map(plane.toPoint)),
    drains: drains.sort((a, b) => lengthOf(b) - lengthOf(a)),
    blocks,
    landUse,
    shores,
  };
}
