import type { Warn } from "../model/core/errors.js";
import type { LonLat } from "../model/terrain/geo/earth.js";

/** A file's content. Its name only labels messages: formats are recognised by content. */
export interface Source {
  name: string;
  bytes: Uint8Array;
  /** The text of a `.prj` file beside it. */
  prj?: string;
  /** A shapefile's attributes, and the text of the `.cpg` file that names their encoding. */
  dbf?: Uint8Array;
  cpg?: string;
}

/** Settles what a file leaves open. */
export interface ReadOptions {
  /** An EPSG code, PROJ string or WKT that replaces the file's own CRS. */
  crs?: string;
  /** The CRS of a raster that states none. */
  defaultCrs?: string;
  /** The one layer to read from a zip file, the one worksheet, or the one NetCDF variable. */
  layer?: string;
  /** Of an archive or workbook that holds several kinds of thing, only these are kept. */
  kinds?: readonly string[];
  encoding?: string;
  dateOrder?: "dmy" | "mdy";
  decimalMark?: "." | ",";
  /** For a table that does not name its one station, or its one variable. */
  station?: string;
  variable?: string;
  /** The variable of such a table if nothing else names it. */
  defaultVariable?: string;
  /** Of a NetCDF grid, only the points that surround these positions are read. */
  around?: readonly LonLat[];
  /** How far the basin's clock is ahead of UTC, for NetCDF's times. */
  utcOffsetMinutes?: number;
  warn?: Warn;
}
