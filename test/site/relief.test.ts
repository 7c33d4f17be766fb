import { expect, test } from "vitest";
import { boundsOf, groundSizeM } from "../../model/terrain/geo/raster.js";
import { shadeRelief } from "../../pipeline/maps/relief.js";
import { RELIEF_LEVELS } from "../../presentation/study.js";
import { raster } from "../support/basins.js";

test("a plane is lit by Lambert's law from the north-west", () => {
  const [eastM, southM] = groundSizeM(raster(20, 20, () => 0));
  const lightOf = (eastward, southward) => {
    const dem = raster(20, 20, (column, row) => 5000 + eastward * eastM * column + southward * southM * row);
    const { width, height, light } = shadeRelief(dem, boundsOf(dem));
    return (2 * RELIEF_LEVELS.indexOf(light[(height >> 1) * width + (width >> 1)])) / (RELIEF_LEVELS.length - 1);
  };
  // Any plane is stretched to about 26°, so the sun stands 71° or 19° above it.
  const ratio = (degrees) => Math.sin((degrees * Math.PI) / 180) / Math.SQRT1_2;
  expect(lightOf(0, 0)).toBe(1);
  expect(lightOf(0.1, 0.1)).toBeCloseTo(ratio(71), 1);
  expect(lightOf(-0.1, -0.1)).toBeCloseTo(ratio(19), 1);
});
