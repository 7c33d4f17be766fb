import { LATEST_STUDY_VERSION } from "../study/schema.js";
import type { Catchment } from "./catchment.js";
import { RECORD_FILE } from "./record.js";

/** About this share of Japan's farmland is paddy, by the agriculture ministry's survey of cultivated land. */
const JAPAN_PADDY_SHARE = 0.54;

/** The study file of a downloaded basin. It is text, so that it can hold comments. */
export function studyText(
  { cell, inJapan, snap }: Catchment,
  { firstYear, hasCover, paddyShare }: { firstYear: number; hasCover: boolean; paddyShare?: number },
): string {
  const cover = `  file: landcover/*.tif # ESA WorldCover
  classes: { forest: [10, 20, 95], upland: [30, 60, 70, 90, 100], urban: [50], water: [80] }
  cropland: # WorldCover does not tell paddies from other fields, so set their share for your basin
    codes: [40]
    paddy_share: ${paddyShare ?? (inJapan ? JAPAN_PADDY_SHARE : 0)}
`;
  return `# Paths start at this folder. Run "suiden check" after each edit; docs/reference/study.md lists every key.
version: ${LATEST_STUDY_VERSION}
name: Basin above ${snap.position.map((degrees) => degrees.toFixed(3)).join(", ")}
downloads: ${RECORD_FILE} # the sources, which the site credits; "suiden fetch" adds later years
period: { start: ${firstYear}-01-01, warmup_years: 1 } # up to the end of the weather
terrain:
  dem: dem.tif
  clipped: false
  cell: ${cell}
land_use:
${hasCover ? cover : ""}  rest: forest
stations: stations.csv
weather: weather/*.csv # a reanalysis, which misses much of the mountains' rain and snow
station_records: as_given
gauges: gauges.csv # the basin ends at the lowest gauge
# flow: flow/*.csv # gauge, date, discharge_m3s; with it, "suiden calibrate" fits the model
`;
}
