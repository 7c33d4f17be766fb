import type { Feature } from "../feature.js";
import { indexShares } from "./index-map.js";
import { stormKeys } from "./keys.js";
import { prepareStorms, shiftStorms } from "./prepare.js";
import { printStorms } from "./print.js";
import { type StormRun, simulateStorms } from "./run.js";
import { STORM_TABLES } from "./tables.js";

export const stormFeature: Feature<StormRun> = {
  keys: stormKeys,
  needs: [{ key: "storms", needs: ["squares"] }],
  ground: {
    settings: ({ storms }) => ({ storms: storms !== undefined }),
    plan: ({ study }) => study.storms && { link: ({ fine, dem }) => ({ indexShares: indexShares(fine, dem) }) },
  },
  async prepare(draft, step) {
    draft.stormRecords = await prepareStorms(draft, step);
    if (draft.stormRecords) draft.shortStepMinutes = draft.stormRecords.fine.stepMinutes;
  },
  underScenario({ stormRecords }, { climate, shift }) {
    if (!stormRecords) return {};
    return climate
      ? { stormRecords: undefined, shortStepMinutes: undefined }
      : { stormRecords: shiftStorms(stormRecords, shift) };
  },
  simulate: async (prepared, parameters) => ({ storms: await simulateStorms(prepared, parameters) }),
  warnings: ({ storms }) => storms?.warnings ?? [],
  tables: STORM_TABLES,
  printRun: printStorms,
  chapter: async () => (await import("./chapter.js")).stormChapter,
  starters: [
    {
      title: "The runoff of the largest storms",
      needs: "storms.rain_mm",
      sql: `SELECT gauge, start, round(rain_mm, 1) AS rain_mm,
  round(simulated_runoff_ratio_pct) AS simulated_runoff_ratio_pct
FROM storms
ORDER BY rain_mm DESC
LIMIT 20`,
    },
  ],
  reveals: {
    weather: { storms: /./, storm_flow: /^rain_mm$/ },
    flow: { storms: /^observed_|^relative_error/, storm_flow: /^observed_/ },
  },
};
