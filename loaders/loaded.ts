import type { Table } from "apache-arrow";
import type { Feature, FeatureCollection } from "geojson";
import { InputError } from "../model/errors.js";
import type { RasterFile } from "./raster-file.js";

export type Loaded =
  /** One table, or one for each worksheet or member of an archive. */
  | { kind: "series"; tables: Table[] }
  | { kind: "places"; table: Table }
  | { kind: "raster"; raster: RasterFile }
  /** A zip file also gives its features by layer. */
  | { kind: "features"; features: FeatureCollection; layers?: Record<string, Feature[]> };

export const KIND_NAMES: Record<Loaded["kind"], string> = {
  series: "a table of dated values",
  places: "a list of places",
  raster: "a raster",
  features: "vector features",
};

/** The content is in none of our formats. In an archive such a member is passed over, and a faulty one is not. */
export class UnknownFormat extends InputError {}
