import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { createHruRecorder } from "../../model/land/hru/recorder.js";
import type { Feature } from "../feature.js";
import { movesOf } from "../scenario/changes.js";
import { type HruRun, hruSettings, unitsFromTables, unitsFromTerrain } from "./basin.js";
import { hruKeys } from "./keys.js";
import { printLoads } from "./print.js";
import { readDeliveries } from "./records.js";
import { HRU_TABLES } from "./results.js";

export const hruFeature: Feature<HruRun> = {
  keys: hruKeys,
  needs: [
    { key: "hru", needs: ["units"] },
    { key: "sediment", needs: ["units"] },
  ],
  after: { hru: "paddy" },
  models: {
    hru: {
      settings: (study) => ({
        hru: { ...study.hru, deliveries: undefined },
        moves: movesOf(study),
        season: study.paddy.season,
      }),
      tables: { key: ["hru", "subbasins"], cells: unitsFromTables },
      drainage: ({ hru }) => ({ subbasins: { thresholdM2: hru?.threshold_km2 && 1e6 * hru.threshold_km2 } }),
      cells: unitsFromTerrain,
    },
  },
  async prepare({ setup, terrain, datedInputs }, { study, inputs, findings }) {
    if (!terrain.hru) return;
    const deliveries = await findings.attempt(() => readDeliveries(hruSettings(study), inputs, setup));
    setup.hru = { ...terrain.hru, deliveries };
    if (study.methods.runoff === "green_ampt" && setup.forcing.series.precipitation_mm?.stepMinutes === MINUTES_PER_DAY)
      findings.problems.push(
        "methods.runoff: green_ampt needs rain and a time_step_min shorter than a day, since a day's mean rain all soaks in. Give both, or remove the method.",
      );
    if (!study.hru?.deliveries && setup.hru.covers.some(({ irrigated }) => irrigated))
      findings.warn("Irrigated covers draw on hru.deliveries, and there are none. Only paddies draw on the reaches.");
    if (deliveries) datedInputs.push({ name: "hru.deliveries" });
  },
  record({ setup }) {
    const recorder = setup.hru && createHruRecorder(setup);
    return recorder && { ...recorder, finish: () => ({ hru: recorder.finish() }) };
  },
  tables: HRU_TABLES,
  printRun: printLoads,
  chapter: async () => (await import("./chapter.js")).paddyMethodsChapter,
  reveals: { weather: { paddies: /./ }, flow: { loads: /^observed_/ } },
};
