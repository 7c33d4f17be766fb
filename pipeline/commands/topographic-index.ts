import { existsSync, writeFileSync } from "node:fs";
import { load } from "../../loaders/load.js";
import { placeBands } from "../../loaders/raster-file.js";
import { InputError } from "../../model/core/errors.js";
import { average, sum } from "../../model/core/sums.js";
import { valueRange } from "../../model/terrain/geo/raster.js";
import { displayPath, readSource } from "../files.js";
import { cleanDem } from "../prepare/basin.js";
import { toGeoTiff } from "../results/geotiff.js";
import { indexOf } from "../storms/index-map.js";
import { fixed, printWarning, say } from "./print.js";

export async function topographicIndex(file: string, out: string, { crs }: { crs?: string }): Promise<void> {
  if (existsSync(out)) throw new InputError(`${displayPath(out)} exists, and is left alone. Name a new file.`);
  const loaded = await load(readSource(file), { crs, kinds: ["raster"], warn: printWarning });
  if (loaded.kind !== "raster") throw new InputError(`${displayPath(file)} is no raster. Name a DEM.`);
  if (!loaded.raster.crs)
    throw new InputError(`${displayPath(file)} states no CRS, so its slopes are unknown. Give one with --crs.`);
  const dem = cleanDem(loaded.raster.name, placeBands(loaded.raster)[0], printWarning);
  const { index, filled } = indexOf(dem);
  writeFileSync(out, toGeoTiff({ ...dem, values: index }), { flag: "wx" });
  const known = index.filter((value) => !Number.isNaN(value));
  const mean = average(known);
  say(
    `ln(a / tan β), with a in metres, runs from ${valueRange(known)
      .map((value) => fixed(value, 2))
      .join(" to ")}, and its mean is ${fixed(mean, 2)}.`,
  );
  say(`${sum(filled)} of ${known.length} pixels lie in filled pits or flats. The map is in ${displayPath(out)}`);
}
