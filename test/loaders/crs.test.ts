import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseCrs } from "../../loaders/crs.js";
import { distanceM } from "../../model/terrain/geo/earth.js";
import { scratch, write } from "../support/studies.js";
import { gdal, needGdal, read } from "./map-files.js";

const byGdal = (code, point) =>
  gdal("gdaltransform", ["-s_srs", `EPSG:${code}`, "-t_srs", "EPSG:4326"], { input: `${point.join(" ")}\n` })
    .split(" ")
    .map(Number);
const POINT = [12_000, -34_000];

test.for([
  ["JGD2024", 6669, 6668],
  ["JGD2000", 2443, 4612],
  ["Tokyo", 30161, 4301],
])("the 19 zones of %s agree with GDAL, by code and by name", ([datum, first, geographic], { skip }) => {
  needGdal(skip);
  const transform = (from, to, input) => gdal("gdaltransform", ["-s_srs", from, "-t_srs", to], { input });
  const codes = Array.from({ length: 19 }, (_, i) => first + i);
  const onDatum = codes.map((code) => transform(`EPSG:${code}`, `EPSG:${geographic}`, `${POINT.join(" ")}\n`)).join("");
  // GDAL picks a shift by the area that it is meant for, and outside any applies none.
  const shifted = "+proj=longlat +ellps=bessel +towgs84=-146.414,507.337,680.507";
  const lines = (datum === "Tokyo" ? transform(shifted, "EPSG:4326", onDatum) : onDatum).split("\n");
  for (const [i, code] of codes.entries()) {
    const theirs = lines[i].split(" ").map(Number);
    for (const name of [`EPSG:${code}`, `${datum} zone ${i + 1}`])
      expect(distanceM(parseCrs(name, "f").toLonLat(...POINT), theirs), name).toBeLessThan(0.01);
  }
});

test.for([4301, 4612, 6668, 6697, 30169, 2450, 6677])(
  "EPSG:%i agrees with GDAL as WKT, in GeoTIFF keys and in GeoJSON",
  async (code, { skip }) => {
    needGdal(skip);
    const point = [4301, 4612, 6668, 6697].includes(code) ? [138.2, 37.1] : POINT;
    const theirs = byGdal(code, point);
    const texts = ["wkt_esri", "wkt1", "wkt2"].map((form) => gdal("gdalsrsinfo", ["-o", form, `EPSG:${code}`]));
    const positions = texts.map((text) => parseCrs(text, "f").toLonLat(...point));

    const size = point === POINT ? 10 : 0.001;
    const grid = `ncols 1\nnrows 1\nxllcorner ${point[0]}\nyllcorner ${point[1]}\ncellsize ${size}\n5\n`;
    const cwd = write(scratch(), { "in.asc": grid });
    // Without its authority, a CRS is written as user-defined keys.
    const anonymous = texts[1]
      .trim()
      .replace(/,\s*AUTHORITY\[[^\]]*\]/g, "")
      .replace(/^\s*PROJCS\["[^"]*"/, 'PROJCS["own"');
    for (const crs of [`EPSG:${code}`, anonymous]) {
      gdal("gdal_translate", ["-a_srs", crs, "in.asc", "out.tif"], { cwd });
      const { raster } = await read(readFileSync(join(cwd, "out.tif")));
      positions.push(raster.crs.toLonLat(raster.left, raster.top - size));
    }
    const crs = { type: "name", properties: { name: `urn:ogc:def:crs:EPSG::${code}` } };
    const { features } = await read(JSON.stringify({ type: "Point", coordinates: point, crs }));
    positions.push(features.features[0].geometry.coordinates);
    expect(positions.map((position) => distanceM(position, theirs))).toEqual(positions.map(() => expect.closeTo(0, 1)));
  },
);

test.each([
  ["JGD2024", 6668],
  ["JGD2000 / (B, L)", 4612],
  ["日本測地系", 4301],
  ["日本測地系２０１１", 6668],
  ["JGD2011 / Japan Plane Rectangular CS XIX", 6687],
  ["JGD2000 平面直角座標系 第8系", 2450],
  ["JGD2011 / 9 (X, Y)", 6677],
  ["http://www.opengis.net/def/crs/EPSG/0/6676", 6676],
])("the name %s is EPSG:%i", (name, code) => {
  expect(parseCrs(name, "f").name).toBe(`EPSG:${code}`);
});

test.each(["JGD2011 zone 20", "JGD2011 / UTM zone 54N", "JGD2030", "zone 9"])("%s is not guessed at", (name) => {
  expect(() => parseCrs(name, "f")).toThrow(/unknown/);
});
