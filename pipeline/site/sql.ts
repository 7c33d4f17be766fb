import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { zipSync } from "fflate";
import type { QueryReport } from "../../presentation/sql/catalogue.js";
import { mapsOf, VECTOR_MEANINGS } from "../export/maps.js";
import { OBSERVATIONS } from "../features.js";
import { dependencyFolder } from "../package.js";
import { describeTable } from "../query/catalogue.js";
import { startersFor } from "../query/starters.js";
import { withholding } from "../query/withheld.js";
import { tablesOf } from "../results/columns.js";
import type { Run } from "../results/run.js";
import { shapesOf } from "../results/shapes.js";
import { toArrow } from "../results/table.js";
import { RESULT_TABLES, resultMaps } from "../results/write.js";
import type { Chapter } from "./chapter.js";

const WORKER = "dist/duckdb-browser-eh.worker.js";
const RASTERS = "Terrain, land use, yearly means and any floods, as a GeoTIFF each";
/** Zip stores the local clock's reading, which this gives alike in every time zone. */
const ZIP_TIME = "2000-01-01T12:00";

export function sqlChapter(run: Run): Chapter {
  const { study, gauges } = run.prepared;
  const withheld = Object.keys(OBSERVATIONS).filter((kind) => study.site?.withhold.includes(kind));
  // In double precision, so that a query answers here as it does on the command line.
  const streams = Object.entries(withholding(tablesOf(RESULT_TABLES, run), withheld)).map(
    ([name, table]) => [name, toArrow(table)] as const,
  );
  const parsed = streams.map(([name, bytes]) => [name, tableFromIPC(bytes)] as const);
  const tables = parsed.map(([name, table]) => describeTable(name, table));
  const shapes = shapesOf(run.prepared);
  const drawn = shapes && mapsOf(shapes, Object.fromEntries(parsed));
  const maps: Record<string, Uint8Array> = drawn
    ? {
        ...drawn.vectors,
        "geotiff.zip": zipSync({ ...drawn.rasters, ...resultMaps(run) }, { level: 0, mtime: ZIP_TIME }),
      }
    : {};
  const ungauged = gauges.every(({ observedM3s }) => observedM3s.every(Number.isNaN));
  const report: QueryReport = {
    tables,
    starters: startersFor(tables, ungauged ? ["flow.observed_m3s"] : []),
    withheld,
    maps: Object.entries(maps).map(([file, { length }]) => ({
      file,
      bytes: length,
      meaning: VECTOR_MEANINGS[file] ?? RASTERS,
    })),
  };
  return {
    page: "sql",
    title: "Query and download",
    question: "What else do the tables say?",
    json: { sql: report },
    onDemand: Object.fromEntries([
      ...streams.map(([name, bytes]) => [`${name}.arrows`, bytes]),
      // For a name that ends in .zip, Framework would fetch a library to read it.
      ...Object.entries(maps).map(([name, bytes]) => [`${name}.bin`, bytes]),
      // As a plain file it is copied. As an import it would be bundled again in every build.
      ["duckdb.worker.js", readFileSync(join(dependencyFolder("@duckdb/duckdb-wasm"), WORKER))],
    ]),
  };
}
