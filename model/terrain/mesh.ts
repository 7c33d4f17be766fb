import proj4 from "proj4";
import { InputError } from "../core/errors.js";
import type { LonLat } from "./geo/earth.js";
import { gridToLonLat, groundSizeM, type Projection, type RasterGrid } from "./geo/raster.js";
import type { Pixels } from "./pixels.js";

/** `jis-3` is Japan's third-order mesh (JIS X 0410); a number is a square's side in metres. */
export type CellSize = "jis-3" | number;

/** A mesh of unit squares: x counts them eastward and y northward. */
export interface Mesh {
  fromLonLat(position: LonLat): readonly [x: number, y: number];
  toLonLat(x: number, y: number): LonLat;
  code(column: number, row: number): string;
}

/** Squares of 45″ of longitude by 30″ of latitude. */
const THIRD_ORDER_MESH: Mesh = {
  fromLonLat: ([lon, lat]) => [(lon - 100) * 80, lat * 120],
  toLonLat: (x, y) => [100 + x / 80, y / 120],
  code(column, row) {
    const first = (index: number): string => String(Math.floor(index / 80)).padStart(2, "0");
    const second = (index: number): number => Math.floor((index % 80) / 10);
    return `${first(row)}${first(column)}${second(row)}${second(column)}${row % 10}${column % 10}`;
  },
};

/** Of mesh squares on the DEM's land, since the basin's own are not known until the drainage is. */
const MAX_CELLS = 1_000_000;

export function checkCellCount(size: CellSize, pixels: Pixels, heightM: Float32Array): void {
  let landM2 = 0;
  for (let pixel = 0; pixel < pixels.count; pixel++) if (!Number.isNaN(heightM[pixel])) landM2 += pixels.areaM2(pixel);
  const count = Math.round(landM2 / (size === "jis-3" ? 1000 : size) ** 2);
  if (count <= MAX_CELLS) return;
  throw new InputError(
    `terrain.cell (${size}) cuts the DEM's land into about ${count} cells, more than the limit of ${MAX_CELLS}. ` +
      `Use cells of ${Math.ceil(Math.sqrt(landM2 / MAX_CELLS))} m or more, clip the DEM, or give terrain.mask.`,
  );
}

export function createMesh(size: CellSize, dem: RasterGrid): Mesh {
  const [lon, lat] = gridToLonLat(dem, dem.width / 2, dem.height / 2);
  const pixelM = Math.max(...groundSizeM(dem));
  if (pixelM > (size === "jis-3" ? 1300 : size * 1.01)) {
    throw new InputError(
      `terrain.cell (${size}) is smaller than the DEM's ${Math.round(pixelM)} m pixels. Use larger cells or a finer DEM.`,
    );
  }
  if (size === "jis-3") {
    if (lon >= 100 && lon < 180 && lat >= 0 && lat < 66) return THIRD_ORDER_MESH;
    throw new InputError(
      `terrain.cell is jis-3, Japan's mesh, but the DEM lies at lon ${lon.toFixed(1)}, lat ${lat.toFixed(1)}. ` +
        "Give a cell size in metres, or set terrain.crs if the DEM's CRS is wrong.",
    );
  }
  // Squares start at the DEM's corner where it is in true metres, so that they hold whole pixels.
  const inMetres = Math.abs(groundSizeM(dem)[0] / dem.pixelWidth - 1) < 0.02;
  const plane = inMetres ? dem.projection : localPlane(Math.round(lon), Math.round(lat));
  const [x0, y0] = inMetres ? [dem.left, dem.top] : [0, 0];
  return {
    fromLonLat(position) {
      const [x, y] = plane.fromLonLat(...position);
      return [(x - x0) / size, (y - y0) / size];
    },
    toLonLat: (x, y) => plane.toLonLat(x0 + x * size, y0 + y * size),
    code: (column, row) => `x${column}y${row}`,
  };
}

function localPlane(lon: number, lat: number): Projection {
  const converter = proj4(`+proj=tmerc +lon_0=${lon} +lat_0=${lat} +ellps=WGS84`);
  return {
    name: "local transverse Mercator",
    toLonLat: (x, y) => converter.inverse([x, y] as [number, number]),
    fromLonLat: (x, y) => converter.forward([x, y] as [number, number]),
  };
}
