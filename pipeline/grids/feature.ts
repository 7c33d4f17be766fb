import { join } from "node:path";
import type { Feature } from "../feature.js";
import type { Run } from "../results/run.js";
import type { StudyWith } from "../study/settings.js";
import { problemsOfGrids } from "./check.js";
import { gridsSchema } from "./keys.js";

const GRIDS_FILE = "grids.nc";
const keys = { grids: gridsSchema.optional() };

export const gridsFeature: Feature<Run & { prepared: { study: StudyWith<typeof keys> } }> = {
  keys,
  needs: [{ key: "grids", needs: ["squares", "dem"] }],
  prepare({ setup }, { study, findings }) {
    findings.problems.push(...problemsOfGrids(study.grids, setup));
  },
  async write(folder, run) {
    const { grids } = run.prepared.study;
    if (grids) await (await import("./write.js")).writeGrids(join(folder, GRIDS_FILE), run, grids);
    return grids ? [GRIDS_FILE] : [];
  },
};
