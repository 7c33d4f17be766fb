import type { Feature } from "../feature.js";
import type { Run } from "../results/run.js";
import { type HillslopePrepared, slopesFromTerrain } from "./basin.js";
import { hillslopeKeys } from "./keys.js";

export const hillslopeFeature: Feature<Run & { prepared: HillslopePrepared }> = {
  keys: hillslopeKeys,
  needs: [{ key: "hillslope", needs: ["slopes"] }],
  after: { hillslope: "aquifer" },
  models: {
    hillslope: {
      settings: ({ hillslope }) => ({ hillslope }),
      drainage: ({ hillslope }) => ({
        subbasins: { thresholdM2: hillslope?.threshold_km2 && 1e6 * hillslope.threshold_km2 },
      }),
      cells: slopesFromTerrain,
    },
  },
  prepare({ setup, terrain }) {
    setup.slopes = terrain.hillslopes?.slopes;
  },
  chapter: async () => (await import("./chapter.js")).hillslopeChapter,
};
