import { resolve } from "node:path";
import { type Table, tableFromIPC } from "apache-arrow";
import { parquetWriteBuffer } from "hyparquet-writer";
import { parquetLayout } from "../../presentation/sql/parquet.js";
import { cellMeansNetcdf } from "../export/cell-means.js";
import { mapsOf } from "../export/maps.js";
import { displayPath } from "../files.js";
import { describeTable, listColumns, typeOf } from "../query/catalogue.js";
import { openResults, type ResultFolder } from "../query/folder.js";
import { checkPublishable, type FolderKind, publishFiles } from "../results/folder.js";
import { SHAPES_FILE } from "../results/shapes.js";
import { type Files, vectorsOf } from "../results/table.js";
import { printWarning, say } from "./print.js";

const EXPORT: FolderKind = { marker: "suiden-export.json", format: "suiden-export", version: 1, contents: "export" };

export async function exportResults(location: string, options: { out?: string }): Promise<void> {
  const folder = openResults(location);
  const out = options.out ?? `${resolve(location)}-export`;
  await checkPublishable(out, EXPORT);
  const tables = folder.tables.map((name): [string, Table] => [name, tableFromIPC(folder.read(`${name}.arrow`))]);
  const files: Files = {
    ...Object.fromEntries(tables.map(([name, table]) => [`${name}.parquet`, toParquet(table)])),
    "columns.csv": listColumns(tables.map(([name, table]) => describeTable(name, table))),
    ...(folder.banded ? {} : await mapFiles(folder, Object.fromEntries(tables))),
  };
  await publishFiles(out, EXPORT, files, { synthetic: folder.synthetic });
  const count = (extension: string): number => Object.keys(files).filter((name) => name.endsWith(extension)).length;
  say(
    folder.banded
      ? `${count(".parquet")} Parquet files are in ${displayPath(out)}. A study with terrain.bands has no map to write.`
      : `${count(".parquet")} Parquet, ${count(".tif")} GeoTIFF, ${count(".nc")} NetCDF and ${count(".geojson")} GeoJSON files are in ${displayPath(out)}`,
  );
}

function toParquet(table: Table): Uint8Array {
  const columns = vectorsOf(table).map(([name, vector]) => ({ name, type: typeOf(vector), values: [...vector] }));
  return new Uint8Array(parquetWriteBuffer(parquetLayout(columns)));
}

async function mapFiles(folder: ResultFolder, tables: Record<string, Table>): Promise<Files> {
  const stored = Object.fromEntries(
    folder.names.filter((name) => name.endsWith(".tif")).map((name) => [name, folder.read(name)]),
  );
  if (!folder.names.includes(SHAPES_FILE)) {
    printWarning(`The folder has no ${SHAPES_FILE}, so the cells are not mapped. "suiden run" writes one.`);
    return stored;
  }
  const shapes = JSON.parse(new TextDecoder().decode(folder.read(SHAPES_FILE)));
  const { vectors, rasters } = mapsOf(shapes, tables);
  const means = await cellMeansNetcdf(shapes, tables.cells, folder.synthetic);
  return { ...vectors, ...rasters, "cells.nc": means, ...stored };
}
