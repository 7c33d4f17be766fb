import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Table } from "apache-arrow";
import type { MapShapes } from "../../presentation/study.js";
import { withTemporaryFolder } from "../files.js";
import { describeColumn } from "../query/describe.js";
import { toUdunits, writeNetcdf } from "../results/netcdf.js";
import { mappedMeasures } from "./rasters.js";

/** The maps of the cells' GeoTIFFs, in one NetCDF file with their units. */
export async function cellMeansNetcdf(shapes: MapShapes, table: Table, synthetic: boolean): Promise<Uint8Array> {
  const { grid, cells, measures } = mappedMeasures(shapes, [table]);
  const described = measures.map(([name]) => {
    const { unit, meaning } = describeColumn("cells", name);
    return [name, { long_name: meaning, units: toUdunits(unit) }];
  });
  const layout = {
    title: "The cells and their means",
    synthetic,
    grid,
    cells,
    variables: Object.fromEntries(described),
  };
  return withTemporaryFolder("export", async (folder) => {
    await writeNetcdf(join(folder, "cells.nc"), layout, (write) => {
      for (const [name, byCell] of measures) write(name, byCell);
    });
    return readFileSync(join(folder, "cells.nc"));
  });
}
