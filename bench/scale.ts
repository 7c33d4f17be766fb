/** The Seki example on smaller cells or over more years: `scale.ts STUDY CELL_M YEARS` prints the measurement as JSON. */

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createSimulator } from "../model/basin/simulate.js";
import { stepCount } from "../model/core/steps.js";
import type { Raster } from "../model/terrain/geo/raster.js";
import { readDem } from "../pipeline/prepare/basin.js";
import { Inputs } from "../pipeline/prepare/inputs.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import { toGeoTiff } from "../pipeline/results/geotiff.js";
import { readStudy } from "../pipeline/study/study.js";
import { printMeasurement, timed } from "./measurement.js";

const FINER = 4;
const LAST_YEAR = 2007;
/** A short run is repeated up to this much work, so that compiling counts alike in all. */
const LEAST_CELL_DAYS = 14e6;

/** Bilinear, between the pixels' centres. */
function refine(dem: Raster): Raster {
  const [width, height] = [FINER * dem.width, FINER * dem.height];
  const within = (at: number, size: number): number => Math.max(0, Math.min(size - 1.001, (at + 0.5) / FINER - 0.5));
  const values = new Float32Array(width * height).map((_, pixel) => {
    const [x, y] = [within(pixel % width, dem.width), within(Math.floor(pixel / width), dem.height)];
    const across = (first: number): number => dem.values[first] * (1 - (x % 1)) + dem.values[first + 1] * (x % 1);
    const corner = Math.floor(y) * dem.width + Math.floor(x);
    return across(corner) * (1 - (y % 1)) + across(corner + dem.width) * (y % 1);
  });
  return { ...dem, width, height, pixelWidth: dem.pixelWidth / FINER, pixelHeight: dem.pixelHeight / FINER, values };
}

function heldMb(): number {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

const [folder, cellM, years] = process.argv.slice(2);
const study = readStudy(folder);
const dem = join(folder, "finer.tif");
writeFileSync(dem, toGeoTiff(refine(await readDem(study, new Inputs(study, () => {}), () => {}))));
const { setup, parameters } = await prepare({
  ...study,
  terrain: { ...study.terrain, dem: [dem], cell: Number(cellM) },
  period: { start: `${LAST_YEAR + 1 - Number(years)}-01-01`, end: `${LAST_YEAR}-12-31`, warmup_years: 0 },
  snow: undefined,
});

heldMb();
const beforeMb = heldMb();
const simulate = createSimulator(setup);
const cellDays = stepCount(setup) * setup.cells.count;
const runs = Math.ceil(LEAST_CELL_DAYS / cellDays);
let last = simulate(parameters);
const timing = timed(runs * cellDays, () => {
  for (let run = 0; run < runs; run++) last = simulate(parameters);
  return last.balance[0].outflow_mm;
});
heldMb();
printMeasurement({ ...timing, cells: setup.cells.count, heldMb: heldMb() - beforeMb });
// Keeps the model alive until its memory has been counted.
Object.assign(globalThis, { simulate, last });
