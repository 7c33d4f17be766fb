import { expect } from "vitest";
import { linesOf } from "../../loaders/geojson.js";
import { load } from "../../loaders/load.js";
import { readSource } from "../../pipeline/files.js";
import { shared, sharedTest } from "../support/shared.js";
import { suiden } from "../support/studies.js";
import { gdal } from "./map-files.js";

for (const file of [
  "esri-ascii/acc_trim.txt",
  "esri-ascii/adem_trim.txt",
  "esri-ascii/adir_trim.txt",
  "geotiff/5339-36.geotiff",
]) {
  sharedTest(`suiden read ${file} gives GDAL's figures`, async () => {
    const path = shared(`formats/${file}`);
    const { size, cornerCoordinates, bands } = JSON.parse(gdal("gdalinfo", ["-json", "-mm", path]));
    const { width, height, bounds, min, max } = JSON.parse((await suiden(["read", path])).stdout);
    expect([width, height]).toEqual(size);
    expect(bounds).toEqual(
      [...cornerCoordinates.lowerLeft, ...cornerCoordinates.upperRight].map((x) => expect.closeTo(x, 6)),
    );
    expect([min, max]).toEqual([bands[0].computedMin, bands[0].computedMax].map((x) => expect.closeTo(x, 2)));
  });
}

sharedTest("the W05 rivers have GDAL's lines and attributes, the latter also from the .dbf alone", async () => {
  const stem = shared("formats/ksj/W05-08_35-g_Stream");
  const flags = ["-f", "GeoJSON", "-oo", "ENCODING=CP932", "/vsistdout/", `${stem}.shp`];
  const theirs = JSON.parse(gdal("ogr2ogr", flags, { maxBuffer: 2 ** 27 })).features;
  const [shapes, table] = await Promise.all(["shp", "dbf"].map((end) => load(readSource(`${stem}.${end}`))));
  const attributes = (features) => features.map(({ properties }) => properties);
  expect(attributes(shapes.features.features)).toEqual(attributes(theirs));
  expect(attributes(table.features.features)).toEqual(attributes(theirs));
  const [ours, expected] = [shapes.features.features, theirs].map((features) => linesOf(features).flat(2));
  expect(ours.length).toBe(expected.length);
  expect(ours.filter((degrees, i) => Math.abs(degrees - expected[i]) > 1e-9)).toEqual([]);
});

sharedTest("the W01 dams are those of the raw text", async () => {
  const source = readSource(shared("formats/ksj/W01-14-g_Dam.geojson"));
  const raw = JSON.parse(source.bytes.toString()).features;
  const { features } = (await load(source)).features;
  expect(features.map(({ properties }) => properties)).toEqual(raw.map(({ properties }) => properties));
  expect(features[0].geometry.coordinates).toEqual(raw[0].geometry.coordinates.map((x) => expect.closeTo(x, 8)));
});
