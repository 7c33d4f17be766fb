import type { Feature } from "../feature.js";
import type { SnowRun } from "../snow/maps.js";

export const coldRegionsFeature: Feature<SnowRun> = {
  chapter: async () => (await import("./chapter.js")).coldRegionsChapter,
};
