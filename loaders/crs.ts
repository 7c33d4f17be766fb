import { createRequire } from "node:module";
import proj4 from "proj4";
import { InputError } from "../model/core/errors.js";
import { gridToLonLat, LON_LAT, type Projection, type RasterGrid } from "../model/terrain/geo/raster.js";
import { japaneseEpsg } from "./gsi/crs-names.js";
import type { ReadOptions } from "./source.js";
import { quote } from "./text.js";

const require = createRequire(import.meta.url);
const EPSG_CODE =
  /^(?:epsg: ?|urn:ogc:def:crs:epsg:[\d.]*:|https?:\/\/www.opengis.net\/def\/crs\/epsg\/0\/)?(\d{4,6})$/i;
/** The projection library has a coarser shift of its own for the Tokyo datum in WKT2, so the code is used. */
const TOKYO_WKT2_CODE = /^(?:PROJ|GEOG)CRS\["Tokyo.*ID\["EPSG", ?(\d+)\]\s*\]$/s;

/** Metres from the Tokyo datum's centre to WGS84's, as GDAL takes them. */
export const TOKYO_SHIFT_M = "-146.414,507.337,680.507";

export interface Crs extends Projection {
  /** Gives this CRS again when passed to `parseCrs`. */
  definition: string;
  inDegrees: boolean;
}

/** A CRS from an EPSG code, a Japanese datum or zone by name, a PROJ string or WKT. `file` labels the messages. */
export function parseCrs(definition: string, file: string, options: ReadOptions = {}): Crs {
  const text = definition.trim();
  const code = epsgOf(text);
  if (code === 4326) return { ...LON_LAT, definition, inDegrees: true };
  const name = code ? `EPSG:${code}` : (/^\w+\["([^"]+)"/.exec(text)?.[1] ?? text);
  try {
    let proj: string = code ? require(`epsg-index/s/${code}.json`).proj4 : withDatumShift(text);
    if (/\+nadgrids=[^@]/.test(proj)) {
      options.warn?.(
        `${file}: ${name} needs a datum grid that suiden lacks, so positions may be off by up to about 200 m.`,
      );
      proj = proj.replace(/\+nadgrids=\S+/, "");
    }
    const converter = proj4(proj, "WGS84");
    if (!code && lacksDatumShift(proj))
      options.warn?.(
        `${file}: ${name} gives no shift to WGS84, so positions may be off by some 100 m. Give its EPSG code as the CRS.`,
      );
    const convert =
      (direction: "forward" | "inverse") =>
      (x: number, y: number): [number, number] =>
        (Number.isFinite(x + y) ? converter[direction]([x, y] as [number, number]) : null) ?? [Number.NaN, Number.NaN];
    const inDegrees = proj4.Proj(proj).names.includes("longlat");
    return { name, definition, inDegrees, toLonLat: convert("forward"), fromLonLat: convert("inverse") };
  } catch {
    throw new InputError(
      `${file}: the CRS ${quote(name)} is unknown. Give an EPSG code such as EPSG:6677, a name such as JGD2011 or "Tokyo zone 9", a PROJ string or WKT.`,
    );
  }
}

function epsgOf(text: string): number | undefined {
  if (/crs:?84$|^wgs ?84$/i.test(text)) return 4326;
  const code = (EPSG_CODE.exec(text) ?? TOKYO_WKT2_CODE.exec(text))?.[1];
  return code ? Number(code) : japaneseEpsg(text);
}

/** ESRI's WKT names a datum without its shift. Tokyo's, which old Japanese layers use, moves a place by about 450 m. */
function withDatumShift(wkt: string): string {
  if (/TOWGS84/i.test(wkt)) return wkt;
  return wkt.replace(
    /DATUM\["(?:D_)?Tokyo",\s*SPHEROID\[[^[\]]*(?:\[[^\]]*\])?\]/i,
    `$&,TOWGS84[${TOKYO_SHIFT_M},0,0,0,0]`,
  );
}

/** A datum on an older ellipsoid than GRS80 cannot be WGS84's. */
function lacksDatumShift(proj: string): boolean {
  const { datum, a, b } = proj4.Proj(proj) as unknown as { datum: { datum_params?: number[] }; a: number; b: number };
  return !datum.datum_params && a !== b && Math.abs(a - 6_378_137) > 3;
}

type Extent = Omit<RasterGrid, "projection">;

function looksLikeDegrees({ left, top, pixelWidth, pixelHeight, width, height }: Extent): boolean {
  return (
    pixelWidth < 0.1 &&
    left >= -181 &&
    left + width * pixelWidth <= 181 &&
    top <= 91 &&
    top - height * pixelHeight >= -91
  );
}

/** The raster's CRS: the user's, else the file's, else the default. Undefined if none is known. */
export function rasterCrs(
  file: string,
  extent: Extent,
  own: string | undefined,
  options: ReadOptions,
): Crs | undefined {
  let definition = options.crs ?? own ?? options.defaultCrs;
  if (options.crs === undefined && own === undefined && looksLikeDegrees(extent)) {
    if (definition === undefined || !parseCrs(definition, file).inDegrees) {
      options.warn?.(`${file} states no CRS. Its coordinates look like degrees, and were read as WGS84.`);
      definition = "EPSG:4326";
    }
  }
  if (definition === undefined) return undefined;
  const crs = parseCrs(definition, file, options);
  const corners = [
    gridToLonLat({ ...extent, projection: crs }, 0, 0),
    gridToLonLat({ ...extent, projection: crs }, extent.width, extent.height),
  ];
  const onEarth = corners.every(([lon, lat]) => Math.abs(lon) <= 181 && Math.abs(lat) <= 91);
  if (onEarth && (crs.inDegrees || !looksLikeDegrees(extent))) return crs;
  throw new InputError(
    `${file}: the CRS ${crs.name} is in ${crs.inDegrees ? "degrees" : "metres or feet"}, which does not fit a corner at ` +
      `(${extent.left}, ${extent.top}) and pixels of ${extent.pixelWidth}. Assign the right CRS in a GIS, or for a DEM set terrain.crs (--crs).`,
  );
}
