import { createPlainRecorder } from "../../model/land/aquifer/recorder.js";
import type { Feature } from "../feature.js";
import { aquiferKeys } from "./keys.js";
import { readLevels } from "./levels.js";
import { type AquiferRun, meshPlain } from "./plain.js";
import { AQUIFER_TABLES } from "./tables.js";

export const aquiferFeature: Feature<AquiferRun> = {
  keys: aquiferKeys,
  needs: [{ key: "aquifer", needs: ["mesh"] }],
  after: { aquifer: "paddy" },
  models: {
    aquifer: {
      settings: ({ aquifer }) => ({ aquifer: aquifer && { ...aquifer, levels: undefined } }),
      mesh: meshPlain,
    },
  },
  async prepare({ setup, terrain, datedInputs }, { study: { aquifer }, inputs, findings }) {
    if (!terrain.aquifer || !aquifer) return;
    const records = await findings.attempt(() => readLevels(aquifer, inputs, setup));
    setup.aquifer = { ...terrain.aquifer, records };
    if (records) datedInputs.push({ name: "aquifer.levels", kind: "flow" });
  },
  record({ setup }) {
    const recorder = setup.aquifer && createPlainRecorder(setup);
    return recorder && { onStep: recorder.onStep, finish: () => ({ plain: recorder.kept }) };
  },
  tables: AQUIFER_TABLES,
  chapter: async () => (await import("./chapter.js")).groundwaterChapter,
};
