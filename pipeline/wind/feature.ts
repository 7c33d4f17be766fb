import type { Feature } from "../feature.js";
import type { Run } from "../results/run.js";
import { type WindStudy, windKeys } from "./keys.js";
import { prepareWind } from "./prepare.js";

export const windFeature: Feature<Run & { prepared: { study: WindStudy } }> = {
  keys: windKeys,
  needs: [{ key: "wind.method", needs: ["dem"], plain: "interpolated" }],
  after: { wind: "normals" },
  async prepare({ setup, datedInputs }, step) {
    if (step.study.wind?.method === "mass_consistent") datedInputs.push({ name: "wind.method: mass_consistent" });
    setup.wind = await prepareWind(setup, step);
  },
};
