import { offsetM } from "../../model/terrain/geo/earth.js";
import { groundSizeM, type Raster, smoothValueAt } from "../../model/terrain/geo/raster.js";
import { type MapShapes, RELIEF_LEVELS } from "../../presentation/study.js";

const MAX_PIXELS = 240;
/** Slopes are stretched until their root mean square is this, so that plains and mountains both show their shape. */
const SHOWN_SLOPE = 0.45;
const MAX_STRETCH = 20;

/** The DEM lit from the north-west at 45°, on a grid in degrees over `bounds`. */
export function shadeRelief(dem: Raster, [west, south, east, north]: MapShapes["bounds"]): MapShapes["relief"] {
  const [acrossM, downM] = offsetM([west, south], [east, north]);
  const pixelM = Math.max(Math.max(acrossM, downM) / MAX_PIXELS, ...groundSizeM(dem));
  const [width, height] = [acrossM, downM].map((metres) => Math.max(1, Math.round(metres / pixelM)));
  const heightAt = (column: number, row: number): number =>
    smoothValueAt(dem, [west + ((east - west) * column) / width, north - ((north - south) * row) / height]);
  const corners = Array.from({ length: height + 1 }, (_, row) =>
    Float64Array.from({ length: width + 1 }, (_, column) => heightAt(column, row)),
  );
  const slopes = corners.slice(1).flatMap((below, row) =>
    Array.from({ length: width }, (_, column) => {
      const [nw, ne, sw, se] = [corners[row][column], corners[row][column + 1], below[column], below[column + 1]];
      return [(ne + se - nw - sw) / (2 * pixelM) || 0, (nw + ne - sw - se) / (2 * pixelM) || 0];
    }),
  );
  const meanSquare = slopes.reduce((sum, [x, y]) => sum + x * x + y * y, 0) / slopes.length;
  const stretch = Math.min(MAX_STRETCH, SHOWN_SLOPE / Math.sqrt(meanSquare));
  const letters = slopes.map(([eastward, northward]) => {
    const [x, y] = [stretch * eastward, stretch * northward];
    // Lambert's law, as a ratio to level ground.
    const light = (1 + Math.SQRT1_2 * (x - y)) / Math.hypot(1, x, y);
    return RELIEF_LEVELS[Math.round((Math.min(2, Math.max(0, light)) / 2) * (RELIEF_LEVELS.length - 1))];
  });
  return { width, height, light: letters.join("") };
}
