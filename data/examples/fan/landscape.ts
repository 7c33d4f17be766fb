/** A made-up fan that runs from the hills in the west down to a lake in the east. Places are metres from its south-west corner. */

import type { Random } from "../../../model/core/random.js";
import type { LonLat } from "../../../model/terrain/geo/earth.js";
import { LON_LAT, pixelCentre, type Raster } from "../../../model/terrain/geo/raster.js";
import { createRelief } from "../noise.js";

type Place = readonly [east: number, north: number];

const CORNER: LonLat = [135.99, 35.39];
const [EAST_M_PER_DEGREE, NORTH_M_PER_DEGREE] = [90_830, 110_950];
const [LENGTH_M, WIDTH_M, LAKE_M] = [4000, 2400, 84.4];

export const toLonLat = ([east, north]: Place): LonLat => [
  Number((CORNER[0] + east / EAST_M_PER_DEGREE).toFixed(6)),
  Number((CORNER[1] + north / NORTH_M_PER_DEGREE).toFixed(6)),
];

const ring = (corners: readonly Place[]): object => ({
  type: "Polygon",
  coordinates: [[...corners, corners[0]].map(toLonLat)],
});
const box = (west: number, south: number, east: number, north: number): object =>
  ring([
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ]);
const line = (...places: Place[]): object => ({ type: "LineString", coordinates: places.map(toLonLat) });
const layer = (features: readonly (readonly [geometry: object, properties?: object])[]): string =>
  JSON.stringify({
    type: "FeatureCollection",
    features: features.map(([geometry, properties = {}]) => ({ type: "Feature", properties, geometry })),
  });

/** The plain steepens from the lake into the fan, and the fan into the hills. */
export function createDem(random: Random): Raster {
  const relief = createRelief(random, 900);
  const grid = {
    width: 180,
    height: 100,
    left: CORNER[0] - 0.001,
    top: CORNER[1] + 0.0235,
    pixelWidth: 0.00026,
    pixelHeight: 0.00025,
    projection: LON_LAT,
  };
  const values = new Float32Array(grid.width * grid.height).map((_, pixel) => {
    const [lon, lat] = pixelCentre(grid, pixel);
    const [east, north] = [(lon - CORNER[0]) * EAST_M_PER_DEGREE, (lat - CORNER[1]) * NORTH_M_PER_DEGREE];
    const inland = Math.max(0, 1 - east / LENGTH_M);
    const valley = 1.5 * Math.abs(north / WIDTH_M - 0.5) * (0.3 + 4 * inland);
    return (
      LAKE_M +
      0.9 +
      4 * inland +
      38 * inland ** 3 +
      30 * inland ** 10 +
      valley +
      (0.15 + 5 * inland ** 5) * relief(east, north)
    );
  });
  return { ...grid, values };
}

/** Forest and paddies have a third each, and upland fields a ninth, as in the paper. */
export function createLayers(): Record<string, string> {
  const blocks = [1800, 2300, 2800, 3300].flatMap((west, column) =>
    [300, 750, 1200, 1650].map((south, row) => {
      const drain = ["south", "main", "main", "north"][row];
      const isUpland = column === 0 && (row === 0 || row === 3);
      return [box(west, south, west + 500, south + 450), { land_use: isUpland ? "upland" : "paddy", drain }] as const;
    }),
  );
  return {
    "outline.geojson": layer([
      [
        ring([
          [0, 300],
          [700, 0],
          [LENGTH_M, 0],
          [LENGTH_M, WIDTH_M],
          [700, WIDTH_M],
          [0, 2100],
        ]),
      ],
    ]),
    "lake.geojson": layer([[line([LENGTH_M, 0], [LENGTH_M, WIDTH_M])]]),
    "river.geojson": layer([[line([1800, WIDTH_M], [3800, WIDTH_M])]]),
    "land-use.geojson": layer([
      [
        ring([
          [0, 300],
          [700, 0],
          [1380, 0],
          [1380, WIDTH_M],
          [700, WIDTH_M],
          [0, 2100],
        ]),
        { land_use: "forest" },
      ],
      [box(1380, 500, 1800, 1900), { land_use: "upland" }],
    ]),
    "blocks.geojson": layer(blocks),
    "drains.geojson": layer([
      [line([700, 1200], [LENGTH_M, 1200]), { id: "main", width_m: 2.5, depth_m: 1.5, lined: false, roughness: 0.03 }],
      [
        line([1800, 300], [3300, 300], [3800, 750], [3800, 1200]),
        { id: "south", width_m: 1, depth_m: 1, lined: false },
      ],
      [line([1800, 2100], [LENGTH_M, 2100]), { id: "north", width_m: 1, depth_m: 1, lined: true, roughness: 0.016 }],
      [line([2300, 1900], [2300, 1200]), { id: "north branch", width_m: 0.6, depth_m: 0.8, lined: false }],
      [line([2800, 520], [2800, 1200]), { id: "south branch", width_m: 0.6, depth_m: 0.8, lined: false }],
      [line([1380, 300], [1380, 1200]), { id: "foot of the hills", width_m: 0.8, depth_m: 1, lined: false }],
    ]),
  };
}
