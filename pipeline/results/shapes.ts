import type { WorksLayout } from "../../presentation/irrigation.js";
import type { MapShapes } from "../../presentation/study.js";
import type { Prepared } from "../prepare/prepared.js";

export const SHAPES_FILE = "shapes.json";

/** What maps need beside the tables. */
export interface Shapes extends MapShapes {
  districts: WorksLayout["districts"];
}

export function shapesOf({ terrain, irrigation }: Prepared): Shapes | undefined {
  return terrain.shapes && { ...terrain.shapes, districts: irrigation?.layout.districts ?? [] };
}
