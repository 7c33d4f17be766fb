import { polygonsOf } from "../../loaders/geojson.js";
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import { boxOf, gridOver } from "../../model/terrain/geo/footprint.js";
import { type Polygon, rasterizePolygons } from "../../model/terrain/geo/rasterize.js";
import { listSome, mapAll } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import type { SnowSettings } from "./keys.js";

export interface Zone {
  name: string;
  polygons: Polygon[];
}

export async function readZones({ zones = [], zone_field }: SnowSettings, inputs: Inputs): Promise<Zone[]> {
  const files = await mapAll(zones, async (path) =>
    (await inputs.features("snow.zones", [path])).map((feature, index) => {
      const place = `${inputs.nameOf(path)}, feature ${index + 1}`;
      const properties = feature.properties ?? {};
      const [name, polygons] = [properties[zone_field], polygonsOf([feature])];
      if (polygons.length === 0) throw new InputError(`${place} is no polygon. Give snow.zones polygons only.`);
      if ((typeof name !== "string" && typeof name !== "number") || name === "")
        throw new InputError(
          `${place} has no ${quote(zone_field)}. Add it, or set snow.zone_field to one of its attributes: ${listSome(Object.keys(properties).map(quote)) || "it has none"}.`,
        );
      return { name: String(name), polygons };
    }),
  );
  return files.flat();
}

/** The name of the first zone that holds a place, or "". */
export function zoneAt(zones: readonly Zone[], position: LonLat): string {
  const speck = gridOver(boxOf([position]));
  return zones.find(({ polygons }) => rasterizePolygons(speck, polygons)[0])?.name ?? "";
}
