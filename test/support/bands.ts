import { stringify } from "yaml";
import { flowCsv, scratch, weatherCsv, write } from "./studies.js";

export const BANDS = { at: [138.2, 37], area_km2: 100, elevation_m: [0, 500, 1000, 1500, 2000] };

/** A synthetic basin without a DEM, with two water years of weather. */
export function bandStudy(settings = {}, files = {}) {
  const study = {
    name: "Test bands",
    synthetic: true,
    stations: "stations.csv",
    weather: "weather.csv",
    gauges: "gauges.csv",
    flow: "flow.csv",
    ...settings,
    terrain: { ...settings.terrain, bands: { ...BANDS, ...settings.terrain?.bands } },
  };
  return write(scratch(), {
    "study.yaml": stringify(study),
    "stations.csv": "id,lon,lat,elevation\na,138.2,37,1000\n",
    "gauges.csv": "id,lon,lat,area_km2\ng,138.25,37,100\n",
    "weather.csv": weatherCsv(),
    "flow.csv": flowCsv((day) => 4 + (day % 7) / 2),
    ...files,
  });
}
