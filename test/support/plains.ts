/** Small plains for the aquifer model's tests. Places are metres from a plain's south-west corner. */
import { toGeoTiff } from "../../data/examples/rasters.js";
import { LON_LAT } from "../../model/terrain/geo/raster.js";
import { planeAround } from "../../pipeline/aquifer/plane.js";
import { dateOf, smallStudy } from "./studies.js";

const PLANE = planeAround([138.005, 37.003]);
export const at = (east, north) => [...PLANE.toLonLat([east - 400, north - 200])];
export const corners = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
export const box = (...sides) => ({ type: "Polygon", coordinates: [corners(...sides).map((place) => at(...place))] });
export const line = (...places) => ({ type: "LineString", coordinates: places.map((place) => at(...place)) });
export const layer = (...features) =>
  JSON.stringify({
    type: "FeatureCollection",
    features: features.map(([geometry, properties = {}]) => ({ type: "Feature", properties, geometry })),
  });

export function plainRaster(valueAt) {
  const grid = {
    width: 70,
    height: 40,
    left: 137.998,
    top: 37.007,
    pixelWidth: 2e-4,
    pixelHeight: 2e-4,
    projection: LON_LAT,
  };
  const values = new Float32Array(2800).map((_, pixel) => {
    const [east, north] = PLANE.toPoint([
      137.998 + ((pixel % 70) + 0.5) * 2e-4,
      37.007 - (Math.floor(pixel / 70) + 0.5) * 2e-4,
    ]);
    return valueAt(east + 400, north + 200);
  });
  return toGeoTiff([{ ...grid, values }]);
}

/** 800 m by 400 m, falling east to a lake, with paddies on both sides of a drain that has a weir. It runs from April to June. */
export function plainStudy(aquifer = {}, files = {}, settings = {}) {
  return smallStudy(
    {
      model: "aquifer",
      period: { start: dateOf(183), end: dateOf(273), warmup_years: 0 },
      land_use: { rest: "forest" },
      aquifer: {
        outline: "outline.geojson",
        size_m: 100,
        thickness_m: 5,
        blocks: "blocks.geojson",
        drains: "drains.geojson",
        drain_step_min: 240,
        fixed_heads: { lake: { file: "lake.geojson", level_m: 9 } },
        inflows: { spring: { at: at(100, 200), m3s: 0.02 } },
        weirs: { weir: { at: at(600, 200), height_m: { "05-10": 0.6, "09-01": 0 } } },
        ...aquifer,
      },
      ...settings,
    },
    {
      "dem.tif": plainRaster((east) => 12.4 - 0.003 * east),
      "stations.csv": `id,lon,lat,elevation\na,${at(400, 200)},11\n`,
      "gauges.csv": `id,lon,lat\ng,${at(700, 200)}\n`,
      "outline.geojson": layer([box(0, 0, 800, 400)]),
      "lake.geojson": layer([line([800, 0], [800, 400])]),
      "blocks.geojson": layer([box(300, 100, 700, 300), { land_use: "paddy" }]),
      "drains.geojson": layer([line([100, 200], [800, 200]), { id: "main" }]),
      ...files,
    },
  );
}
