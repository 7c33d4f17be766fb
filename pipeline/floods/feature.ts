import { createFloodRecorder } from "../../model/works/flood/recorder.js";
import type { Feature } from "../feature.js";
import { deriveFloodGround } from "./ground.js";
import { floodKeys } from "./keys.js";
import { floodFacilities } from "./places.js";
import { type FloodRun, prepareFloods } from "./prepare.js";
import { printFloodPoints, printFloods } from "./print.js";
import { floodMaps, floodWarnings } from "./results.js";
import { FLOOD_TABLES } from "./tables.js";

export const floodFeature: Feature<FloodRun> = {
  keys: floodKeys,
  needs: [{ key: "floods", needs: ["nodes", "dem"] }],
  ground: {
    settings({ floods }) {
      const { points, dem, crs, benchmarks } = floods ?? {};
      return { floods: floods && { points, dem, crs, benchmarks } };
    },
    plan: ({ study: { floods, terrain }, gauges }) =>
      floods && {
        sites: floodFacilities(floods, gauges, terrain.outlet),
        link: async (step) => ({ floodGround: await deriveFloodGround(floods, step) }),
      },
  },
  prepare: prepareFloods,
  underScenario: ({ floods, setup }, { climate }) => ({
    floods: floods && { ...floods, extents: [], ...(climate && { mapDates: [], mapPeriod: setup.period }) },
  }),
  record({ setup }) {
    const { record, kept } = createFloodRecorder(setup);
    return { onStep: record, finish: () => ({ pools: kept }) };
  },
  warnings: floodWarnings,
  tables: FLOOD_TABLES,
  maps: floodMaps,
  printCheck: ({ floodGround }) => floodGround && printFloodPoints(floodGround),
  printRun: printFloods,
  chapter: async () => (await import("./chapter.js")).floodChapter,
  starters: [
    {
      title: "The largest floods",
      needs: "flood_events.peak_area_km2",
      sql: `SELECT point, start, days, round(peak_area_km2, 2) AS peak_area_km2
FROM flood_events
ORDER BY peak_area_km2 DESC
LIMIT 20`,
    },
  ],
  reveals: { flow: { flood_flow: /^main_river_m$/ } },
};
