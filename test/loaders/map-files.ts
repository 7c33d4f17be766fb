/** Small files in the layouts of GSI and 国土数値情報. */
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "../../loaders/load.js";
import { scratch, write } from "../support/studies.js";

const hasGdal = spawnSync("ogr2ogr", ["--version"]).status === 0;

export const needGdal = (skip) => skip(!hasGdal && !process.env.CI, "needs GDAL");

export const gdal = (tool, args, options = {}) =>
  execFileSync(tool, args, { encoding: "utf8", stdio: "pipe", ...options });

export const read = (content, options = {}, name = "f") => load({ name, bytes: Buffer.from(content) }, options);

export const valuesOf = ({ bands }, band = 0) => [...bands[band]].map((value) => (Number.isNaN(value) ? null : value));

/** A DEM tile whose points are `seconds` apart. A point is a height, or "kind,height". */
export function gsiDem(points, settings = {}) {
  const { width = 3, height = 2, west = 138, south = 37, seconds = 0.2, start = "0 0" } = settings;
  const { datum = "jgd2011", type = "5mメッシュ（標高）", encoding = "UTF-8" } = settings;
  const corner = (columns, rows) =>
    `${(south + (rows * seconds) / 3600).toFixed(9)} ${(west + (columns * seconds) / 3600).toFixed(9)}`;
  return `<?xml version="1.0" encoding="${encoding}"?>
<Dataset xmlns:gml="http://www.opengis.net/gml/3.2" xmlns="http://fgd.gsi.go.jp/spec/2008/FGD_GMLSchema">
<DEM gml:id="a"><type>${type}</type><coverage gml:id="b">
<gml:boundedBy><gml:Envelope srsName="fguuid:${datum}.bl">
<gml:lowerCorner>${corner(0, 0)}</gml:lowerCorner><gml:upperCorner>${corner(width, height)}</gml:upperCorner>
</gml:Envelope></gml:boundedBy>
<gml:gridDomain><gml:Grid dimension="2"><gml:limits><gml:GridEnvelope>
<gml:low>0 0</gml:low><gml:high>${width - 1} ${height - 1}</gml:high>
</gml:GridEnvelope></gml:limits></gml:Grid></gml:gridDomain>
<gml:rangeSet><gml:DataBlock><gml:tupleList>
${points.map((point) => (typeof point === "number" ? `地表面,${point.toFixed(2)}` : point)).join("\n")}
</gml:tupleList></gml:DataBlock></gml:rangeSet>
<gml:coverageFunction><gml:GridFunction>
<gml:sequenceRule order="+x-y">Linear</gml:sequenceRule><gml:startPoint>${start}</gml:startPoint>
</gml:GridFunction></gml:coverageFunction>
</coverage></DEM>
</Dataset>
`;
}

/** The outline of a 1 km or 100 m square, summed from the seconds that JIS X 0410 gives each digit. */
function outline(code) {
  const digit = (at, length = 1) => Number(code.slice(at, at + length));
  const south = digit(0, 2) * 2400 + digit(4) * 300 + digit(6) * 30 + digit(8) * 3;
  const west = (100 + digit(2, 2)) * 3600 + digit(5) * 450 + digit(7) * 45 + digit(9) * 4.5;
  const [east, north] = code.length === 8 ? [west + 45, south + 30] : [west + 4.5, south + 3];
  const ring = [west, west, east, east, west].map((x, i) => [x / 3600, (i === 1 || i === 2 ? north : south) / 3600]);
  return { type: "Polygon", coordinates: [ring] };
}

/** GeoJSON of mesh squares. The first attribute of a row is its code. */
export const meshLayer = (rows, crs = "urn:ogc:def:crs:EPSG::6668") =>
  JSON.stringify({
    type: "FeatureCollection",
    crs: { type: "name", properties: { name: crs } },
    features: rows.map((row) => ({ type: "Feature", properties: row, geometry: outline(Object.values(row)[0]) })),
  });

/** Attributes named as 国土数値情報 numbers them. */
export const numbered = (prefix, values) =>
  Object.fromEntries(values.map((value, i) => [`${prefix}_${String(i + 1).padStart(3, "0")}`, value]));

/** The Shift_JIS shapefile that GDAL writes for some GeoJSON, without a .cpg, by file name. */
export function toShapefile(geojson, stem = "a", ...flags) {
  const cwd = write(scratch(), { "in.json": geojson });
  gdal("ogr2ogr", ["-lco", "ENCODING=CP932", ...flags, `${stem}.shp`, "in.json"], { cwd });
  const names = readdirSync(cwd).filter((name) => /\.(shp|shx|dbf|prj)$/.test(name));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, name))]));
}
