import type { Feature } from "../feature.js";
import { planSnow, readSnowFiles } from "./inputs.js";
import { snowKeys } from "./keys.js";
import { fitMaps, heldParameters, type SnowRun } from "./maps.js";
import { printMaps, printSnowDates } from "./print.js";
import { readSnowSurveys } from "./surveys.js";
import { SNOW_TABLES } from "./tables.js";
import { recordSnow } from "./watch.js";

export const snowFeature: Feature<SnowRun> = {
  keys: snowKeys,
  needs: [
    { key: "snow", needs: ["squares"] },
    { key: "precipitation_balance", needs: ["squares"] },
  ],
  after: { snow_surveys: "ratings", snow: "ratings", precipitation_balance: "ratings" },
  inspect: readSnowFiles,
  async prepare(draft, step) {
    const { study, findings } = step;
    const files = await readSnowFiles(step, draft.terrain);
    draft.snowSurveys = (await findings.attempt(() => readSnowSurveys(step, draft.setup))) ?? [];
    draft.snow = { ...(await planSnow(study, files, draft, findings)), fits: [] };
    for (const [name, reason] of heldParameters(draft.snow)) draft.held.set(name, reason);
  },
  fit: fitMaps,
  underScenario: ({ snow }) => ({ snowSurveys: [], snow: { ...snow, images: [], depthStations: [] } }),
  record: recordSnow,
  tables: SNOW_TABLES,
  printCheck: printSnowDates,
  printRun: ({ prepared }) => printMaps(prepared),
  chapter: async () => (await import("./chapter.js")).snowChapter,
  starters: [
    {
      title: "The model's error at each snow survey site",
      needs: "snow_surveys.observed_swe_mm",
      sql: `SELECT site, count(observed_swe_mm) AS surveys,
  round(avg(simulated_swe_mm - observed_swe_mm)) AS bias_mm
FROM snow_surveys
GROUP BY site
ORDER BY site`,
    },
  ],
  observations: { snow_surveys: "the snow surveys" },
  reveals: { weather: { snow_dates: /./ }, snow_surveys: { snow_surveys: /./ } },
};
