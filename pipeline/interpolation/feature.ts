import type { Feature } from "../feature.js";
import type { Run } from "../results/run.js";
import type { StudyWith } from "../study/settings.js";
import { checkInterpolation } from "./check.js";
import { interpolationOf, interpolationSchema } from "./keys.js";

const keys = { interpolation: interpolationSchema.optional() };

export const interpolationFeature: Feature<Run & { prepared: { study: StudyWith<typeof keys> } }> = {
  keys,
  after: { interpolation: "normals" },
  prepare({ setup, initialState }, { study, findings }) {
    setup.interpolation = study.interpolation && interpolationOf(study.interpolation);
    checkInterpolation(setup, initialState !== undefined, findings);
  },
  chapter: async () => (await import("./chapter.js")).interpolationChapter,
};
