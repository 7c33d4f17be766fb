import type { Feature } from "geojson";
import { linesOf, pointsOf, polygonsOf } from "../../loaders/geojson.js";
import { quote, tidy } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { type Box, boxOf, overlap } from "../../model/terrain/geo/footprint.js";
import type { Polygon } from "../../model/terrain/geo/rasterize.js";
import { listSome, mapAll } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import { nearestWord } from "../study/validate.js";
import { LAYER_FIELDS, type LayerKind, type LayerSettings } from "./keys.js";

type TextField = "id" | "name" | "system" | "serves";
type NumberField = Exclude<(typeof LAYER_FIELDS)[LayerKind][number], TextField>;
type Fields = NonNullable<LayerSettings["fields"]>;

/** A feature of a facility layer, with its attributes under our names. */
export interface Item extends Partial<Record<TextField, string> & Record<NumberField, number>> {
  id: string;
  /** Polygons; or one list of lines; or one line of one point. */
  shape: Polygon[];
  /** Whether W01 lists irrigation among a dam's purposes. */
  irrigates?: boolean;
}

const TEXT_FIELDS: readonly string[] = ["id", "name", "system", "serves"];
const SHAPES = {
  dams: "point",
  headworks: "point",
  pumps: "point",
  canals: "line",
  areas: "polygon",
  ponds: "point",
} as const;
const NO_VALUE = /^(|-|n\/?a|-9999*(\.[09]*)?)$/i;

/** 国土数値情報 W01 gives the gross capacity, in 1,000 m³. Its purpose 3 is irrigation. */
const W01_FIELDS: Fields = { id: "W01_001", capacity_m3: { field: "W01_010", scale: 1000 }, built: "W01_012" };

/** The features of one of `irrigation.gis`'s layers that come near the basin. */
export async function readLayer(
  kind: LayerKind,
  settings: LayerSettings | undefined,
  { inputs, near, warn }: { inputs: Inputs; near: Box; warn: Warn },
): Promise<Item[]> {
  if (!settings) return [];
  const key = `irrigation.gis.${kind}`;
  const files = await mapAll(settings.file, async (path) => {
    const name = inputs.nameOf(path);
    const { features, layers } = await inputs.load(key, path, ["features"], {
      crs: settings.crs,
      layer: settings.layer,
    });
    const suitable = Object.keys(layers ?? {}).filter((layer) =>
      layers?.[layer].some((one) => shapeOf(kind, one).length > 0),
    );
    if (suitable.length > 1)
      throw new InputError(
        `${name} holds several layers of ${SHAPES[kind]}s: ${listSome(suitable)}. Choose one with ${key}.layer.`,
      );
    const own = suitable.length === 1 && layers ? layers[suitable[0]] : features.features;
    const items = readItems(kind, settings, own, name, warn);
    const kept = items.filter(({ shape }) => overlap(near, boxOf(shape.flat(2))));
    if (kept.length === 0) warn(`${name}: none of its ${items.length} ${kind} lies near the DEM. Check its CRS.`);
    return kept;
  });
  return files.flat();
}

function shapeOf(kind: LayerKind, feature: Feature): Polygon[] {
  if (kind === "areas") return polygonsOf([feature]).filter(([outer]) => outer?.length > 2);
  const lines =
    kind === "canals"
      ? linesOf([feature]).filter((line) => line.length > 1)
      : pointsOf([feature]).map((point) => [point]);
  return lines.length === 0 || (kind !== "canals" && lines.length > 1) ? [] : [lines];
}

function readItems(
  kind: LayerKind,
  settings: LayerSettings,
  features: readonly Feature[],
  name: string,
  warn: Warn,
): Item[] {
  const key = `irrigation.gis.${kind}`;
  const attributes = [...new Set(features.flatMap(({ properties }) => Object.keys(properties ?? {})))];
  const find = (wanted: string): string | undefined =>
    attributes.find((attribute) => attribute === wanted) ??
    attributes.find((attribute) => tidy(attribute).toLowerCase() === tidy(wanted).toLowerCase());
  const problems: string[] = [];
  const named = (wanted: string, setting: string): string => {
    if (!find(wanted))
      problems.push(
        `${name} has no attribute ${quote(wanted)}, which ${key}.${setting} names. ` +
          (attributes.length > 0
            ? `Did you mean ${quote(nearestWord(wanted, attributes))}? It has ${listSome(attributes, 20)}.`
            : "It has none."),
      );
    return find(wanted) ?? wanted;
  };
  const isW01 = kind === "dams" && attributes.includes("W01_010");
  const mapping: Fields = { ...(isW01 ? W01_FIELDS : {}), ...settings.fields };
  const columns = LAYER_FIELDS[kind].flatMap((field) => {
    const given = mapping[field];
    // A .dbf cuts names to ten letters.
    const attribute = given
      ? named(typeof given === "string" ? given : given.field, `fields.${field}`)
      : (find(field) ?? find(field.slice(0, 10)));
    return attribute ? [{ field, attribute, scale: typeof given === "object" ? given.scale : 1 }] : [];
  });
  const filters = Object.entries(settings.where ?? {}).map(([field, values]) => ({
    attribute: named(field, "where"),
    values: [values].flat().map(tidy),
  }));
  if (problems.length > 0) throw new InputError(problems);

  const shapeless: string[] = [];
  const items = features.flatMap((feature, index): Item[] => {
    const cell = (attribute: string): string => tidy(String(feature.properties?.[attribute] ?? ""));
    if (!filters.every(({ attribute, values }) => values.includes(cell(attribute)))) return [];
    const shape = shapeOf(kind, feature);
    if (shape.length === 0) {
      shapeless.push(String(index + 1));
      return [];
    }
    const values = columns.flatMap(({ field, attribute, scale }): [string, string | number][] => {
      // W01 writes a year that is known only by its century as 16XX.
      const text =
        isW01 && field === "built"
          ? cell(attribute)
              .replace(/x/gi, "0")
              .replace(/^(?!\d{4}$).*/, "")
          : cell(attribute);
      if (NO_VALUE.test(text)) return [];
      if (TEXT_FIELDS.includes(field)) return [[field, text]];
      if (!/^\d*\.?\d+(e[+-]?\d+)?$/i.test(text))
        problems.push(
          `${name}, feature ${index + 1}: ${attribute} is ${quote(text)}, but ${field} must be a plain number of 0 or more.`,
        );
      else if (field === "built" && Number(text) > 2200)
        problems.push(
          `${name}, feature ${index + 1}: ${attribute} is ${quote(text)}, but built must be a year, such as 1979.`,
        );
      return [[field, Number(text) * scale]];
    });
    const item: Partial<Item> = Object.fromEntries(values);
    if (item.capacity_m3s === 0)
      warn(`${name} gives an intake a capacity of 0, so it takes nothing. If that means unknown, leave it blank.`);
    const irrigates = isW01 && cell("W01_006").split(/\D+/).includes("3");
    return [{ ...item, id: item.id ?? item.name ?? `${kind}-${feature.id ?? index + 1}`, shape, irrigates }];
  });
  if (problems.length > 0) throw new InputError(problems.slice(0, 10));
  if (items.length === 0)
    throw new InputError(
      `${name} has no ${SHAPES[kind]}s${filters.length > 0 ? ` that match ${key}.where` : ""}, which ${key} needs.`,
    );
  if (shapeless.length > 0)
    warn(`${name}: feature ${listSome(shapeless)} is left out, since ${key} needs a ${SHAPES[kind]} for each.`);
  return items;
}
