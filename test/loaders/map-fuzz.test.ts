import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { load } from "../../loaders/load.js";
import { InputError } from "../../model/core/errors.js";
import { createRandom } from "../../model/core/random.js";
import { raster } from "../support/basins.js";
import { scratch, write } from "../support/studies.js";
import { gdal, gsiDem, meshLayer, needGdal, numbered, toShapefile } from "./map-files.js";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 300);
const ASCII = "ncols 3\nnrows 2\nxllcorner 138\nyllcorner 37\ncellsize 0.01\nNODATA_value -9999\n1 2 3\n4 -9999 6\n";
const L03 = meshLayer(["00", "01", "10"].map((end) => numbered("L03b", [`55386000${end}`, "0100", "20160101"])));
const SQUARES = meshLayer(["55386000", "55386001"].map((mesh) => ({ mesh, 名: "田", built: "1975-04-01", n: 1.5 })));

function mutate(whole, random) {
  let bytes = Buffer.from(whole);
  for (let edits = 1 + random.index(3); edits > 0 && bytes.length > 0; edits--) {
    const at = random.index(bytes.length);
    const kind = random.index(8);
    if (kind === 0) bytes = bytes.subarray(0, at);
    else if (kind === 1) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + random.index(20))]);
    else if (kind === 2) bytes = Buffer.concat([bytes.subarray(0, at + random.index(20)), bytes.subarray(at)]);
    else if (kind === 3) bytes[at] = [0, 0x7f, 0x80, 0xff][random.index(4)];
    else if (kind === 4) bytes[at] = '0123456789-.,<>"[]{} '.charCodeAt(random.index(21));
    else bytes[at] = random.index(256);
  }
  return bytes;
}

/** Damages one part of a source that reads, again and again. */
async function fuzz(source, part = "bytes") {
  const whole = { name: "f", ...source, bytes: Buffer.from(source.bytes) };
  await load(whole);
  const random = createRandom(5);
  const faults = [];
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const damaged = mutate(whole[part], random);
    await load({ ...whole, [part]: part === "prj" ? damaged.toString() : damaged }).catch((error) => {
      if (error instanceof InputError) refused++;
      else faults.push(`round ${round}: ${error?.stack ?? error}`);
    });
  }
  expect(faults).toEqual([]);
  expect(refused).toBeGreaterThan(0);
}

test.each([
  ["GSI DEM", gsiDem([1, 2, "海水面,-9999.", 4], { start: "1 0" })],
  ["ESRI ASCII grid", ASCII],
  ["GeoJSON layer", SQUARES],
  ["L03-b layer", L03],
  ["GeoTIFF", toGeoTiff([raster(4, 3, (column) => column)])],
])("a damaged %s gives only input errors", (_, bytes) => fuzz({ bytes }));

test.for(["COMPRESS=LZW", "COMPRESS=DEFLATE", "COMPRESS=PACKBITS", "BIGTIFF=YES", "TILED=YES"])(
  "a damaged GeoTIFF with %s gives only input errors",
  async (option, { skip }) => {
    needGdal(skip);
    const cwd = write(scratch(), { "in.asc": ASCII });
    const flags = [option, "BLOCKXSIZE=16", "BLOCKYSIZE=16"].flatMap((flag) => ["-co", flag]);
    gdal("gdal_translate", ["-a_srs", "EPSG:6668", "-ot", "Int16", ...flags, "in.asc", "out.tif"], { cwd });
    await fuzz({ bytes: readFileSync(join(cwd, "out.tif")) });
  },
);

test.for(["bytes", "dbf", "prj"])("a shapefile with damaged %s gives only input errors", async (part, { skip }) => {
  needGdal(skip);
  for (const layer of [SQUARES, L03]) {
    const files = toShapefile(layer, "a", "-t_srs", "EPSG:6676");
    await fuzz({ bytes: files["a.shp"], dbf: files["a.dbf"], prj: files["a.prj"].toString() }, part);
  }
});
