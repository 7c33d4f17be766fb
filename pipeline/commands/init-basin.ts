/** `suiden init --outlet`: downloads what a first study of a real basin needs. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { TileEncoding } from "../../loaders/elevation-tile.js";
import { load } from "../../loaders/load.js";
import { type Place, placesOf } from "../../loaders/places.js";
import { InputError } from "../../model/core/errors.js";
import { formatLonLat, type LonLat } from "../../model/terrain/geo/earth.js";
import { boundsOf } from "../../model/terrain/geo/raster.js";
import { type Catchment, findCatchment } from "../download/catchment.js";
import { Downloader, publicUrl, RESUME_FOLDER } from "../download/downloader.js";
import { downloadLandCover } from "../download/land-cover.js";
import { checkYears, downloadYear, WIND_HEIGHT_M } from "../download/open-meteo.js";
import { stationsNear, weatherPoints } from "../download/points.js";
import { entryOf, RECORD_FILE, RECORD_VERSION, recordText } from "../download/record.js";
import { OPEN_METEO_CREDIT, openMeteoUrl, type TileService, WORLDCOVER_CREDIT } from "../download/services.js";
import { studyText } from "../download/study-text.js";
import { readSource, writeWhole } from "../files.js";
import { listSome } from "../findings.js";
import { toGeoTiff } from "../results/geotiff.js";
import { weatherFile, yearsIn } from "./fetch.js";
import { fixed, note, printTable, printWarning, say } from "./print.js";

const OUR_NAMES = ["study.yaml", RECORD_FILE, "dem.tif", "landcover", "stations.csv", "gauges.csv", "weather"];
const [NEAR_M, STATIONS_SHOWN] = [20_000, 15];
const USUAL_MAX_ZOOM = 14;
/** Beyond this ratio between the found and the stated area, the study would refuse its gauge. */
const WRONG_AREA_RATIO = 2;

export interface BasinOptions {
  outlet: LonLat;
  years?: [first: number, last: number];
  areaKm2?: number;
  paddyShare?: number;
  stations?: string;
  tiles?: string;
  tileEncoding?: TileEncoding;
  maxZoom?: number;
}

function ownTiles({ tiles, tileEncoding, maxZoom }: BasinOptions): TileService | undefined {
  if (tiles === undefined) {
    if (tileEncoding ?? maxZoom) throw new InputError("--tile-encoding and --max-zoom describe --tiles. Add it.");
    return undefined;
  }
  if (
    !/^https?:\/\/[^/@]+\//.test(tiles) ||
    !URL.canParse(tiles) ||
    !["{z}", "{x}", "{y}"].every((part) => tiles.includes(part))
  )
    throw new InputError("--tiles must be an address such as https://example.org/{z}/{x}/{y}.png.");
  if (!tileEncoding) throw new InputError("--tiles needs --tile-encoding, since a tile does not tell its own.");
  const credit = { data: "Terrain, joined from elevation tiles", source: new URL(tiles).host };
  return { template: tiles, encoding: tileEncoding, maxZoom: maxZoom ?? USUAL_MAX_ZOOM, credit };
}

async function readStations(path: string): Promise<Place[]> {
  const loaded = await load(readSource(path), { kinds: ["places"] });
  if (loaded.kind === "places") return placesOf(loaded.table);
  throw new InputError(`${path} is no list of stations. Give one such as JMA's ame_master.csv.`);
}

export async function initBasin(folder: string, options: BasinOptions): Promise<void> {
  const { outlet, years, areaKm2, paddyShare } = options;
  if (!years) throw new InputError("--outlet needs the weather's --years, such as 2015-2024.");
  checkYears(years);
  const tiles = ownTiles(options);
  const stations = options.stations === undefined ? undefined : await readStations(options.stations);
  const refuseToReplace = (): void => {
    const taken = OUR_NAMES.filter((name) => existsSync(join(folder, name)));
    if (taken.length > 0)
      throw new InputError(
        `${folder} already has its own ${listSome(taken, 3)}, and is left alone. Choose a new folder.`,
      );
  };
  refuseToReplace();
  if (existsSync(join(folder, RESUME_FOLDER))) note("Going on from what was downloaded before");

  const downloader = new Downloader(folder, note);
  note("Downloading the terrain");
  const point = { kind: "gauge", id: "outlet", position: outlet, statedAreaKm2: areaKm2 };
  const catchment = await findCatchment(downloader, point, tiles);
  const { dem, snap, service } = catchment;
  if (areaKm2 && Math.abs(Math.log(snap.areaKm2 / areaKm2)) > Math.log(WRONG_AREA_RATIO))
    throw new InputError(
      `--area-km2 is ${areaKm2}, but the best stream near the outlet drains ${fixed(snap.areaKm2, 1)} km². Check both.`,
    );
  const files: Record<string, Uint8Array | string> = { "dem.tif": toGeoTiff(dem) };
  const entries = [entryOf("dem.tif", service.template.replace("{z}", String(catchment.zoom)), service.credit)];

  note("Downloading the land cover");
  const bounds = boundsOf(dem);
  const covers = await downloadLandCover(downloader, bounds, (bounds[2] - bounds[0]) / dem.width);
  if (covers.length === 0) printWarning("WorldCover has no tile here, so all the ground counts as forest.");
  for (const { name, url, raster } of covers) {
    files[`landcover/${name}.tif`] = toGeoTiff(raster);
    entries.push(entryOf(`landcover/${name}.tif`, url, WORLDCOVER_CREDIT));
  }

  const points = weatherPoints(catchment);
  for (const year of yearsIn(years)) {
    note(`Downloading the weather of ${year}`);
    files[weatherFile(year)] = await downloadYear(downloader, points, year, printWarning);
    entries.push(entryOf(weatherFile(year), openMeteoUrl(), OPEN_METEO_CREDIT));
  }
  const rows = points.map(({ id, lon, lat, elevation }) => `${[id, lon, lat, elevation, WIND_HEIGHT_M]}\n`);
  files["stations.csv"] = `id,lon,lat,elevation,wind_height_m\n${rows.join("")}`;
  files["gauges.csv"] = `id,lon,lat,area_km2\noutlet,${outlet},${areaKm2 ?? ""}\n`;
  files[RECORD_FILE] = recordText({
    format: "suiden-downloads",
    version: RECORD_VERSION,
    weather_points: points,
    files: entries,
  });
  files["study.yaml"] = studyText(catchment, { firstYear: years[0], hasCover: covers.length > 0, paddyShare });

  refuseToReplace();
  for (const [name, content] of Object.entries(files)) writeWhole(join(folder, name), content);
  downloader.discard();
  say(
    `The outlet moved ${Math.round(snap.movedM)} m, to a stream at ${formatLonLat(snap.position)} that drains ${fixed(snap.areaKm2, 1)} km².`,
  );
  say(`Wrote ${join(folder, "study.yaml")}. Give that folder to "suiden run" or "suiden preview".`);
  if (tiles)
    printWarning(`Add the credit and terms of ${publicUrl(tiles.template)} to ${RECORD_FILE} before you publish.`);
  printRecordSources(catchment, stations);
}

function printRecordSources(catchment: Catchment, stations: Place[] | undefined): void {
  say("\nThe weather is a reanalysis and the model is not calibrated. Measured records make it far better.");
  if (stations) {
    const near = stationsNear(catchment, stations, NEAR_M).slice(0, STATIONS_SHOWN);
    if (near.length === 0) say(`No station of the list lies within ${NEAR_M / 1000} km of the basin.`);
    else
      printTable(
        ["Station", "Name", "Height (m)", "From the basin (km)"],
        near.map(({ id, name, elevation, awayM }) => [
          id,
          name ?? "",
          fixed(elevation ?? undefined, 0),
          awayM > 0 ? fixed(awayM / 1000, 1) : "inside",
        ]),
        2,
      );
  }
  if (!catchment.inJapan && !stations) {
    say("River flow: the Global Runoff Data Centre, https://grdc.bafg.de/, or the country's own survey.");
    return;
  }
  say("AMeDAS records: https://www.data.jma.go.jp/risk/obsdl/");
  if (!stations)
    say("The list of stations, for --stations: https://www.jma.go.jp/jma/kishou/know/amedas/kaisetsu.html");
  say("River flow in Japan: 水文水質データベース, http://www1.river.go.jp/");
}
