import type { Feature } from "geojson";

/** A vector layer whose geometry is read only on demand. */
export interface Layer {
  /** The attributes of each feature. A deleted one is null. */
  rows: (Record<string, unknown> | null)[];
  /** The first `most` features, or all of them, in WGS84. */
  features(most?: number): Feature[];
}
