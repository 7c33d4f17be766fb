import type { MapShapes } from "../../presentation/study.js";
import { gathered } from "../features.js";
import type { Prepared } from "../prepare/prepared.js";

export const SHAPES_FILE = "shapes.json";

export const LAYERS = gathered(({ layers }) => layers);

/** What maps need beside the tables: the terrain's shapes, and the items of each layer. */
export function shapesOf(prepared: Prepared): MapShapes | undefined {
  if (!prepared.terrain.shapes) return undefined;
  const layers = Object.entries(LAYERS).map(([name, layer]) => [name, layer.items(prepared)]);
  return { ...prepared.terrain.shapes, ...Object.fromEntries(layers) };
}
