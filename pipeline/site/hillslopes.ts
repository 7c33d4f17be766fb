import { compareSlopes, type SlopeReport, TRIED_RAINS_MM } from "../../model/analysis/slope-comparison.js";
import type { Parameters } from "../../model/basin/parameters.js";
import type { SlopeGround } from "../../model/land/hillslope/assemble.js";
import { catchmentWithin } from "../../model/land/hillslope/catchment.js";
import { cached } from "../cache/cache.js";
import { triedStages } from "../hillslope/basin.js";
import type { Prepared } from "../prepare/prepared.js";
import { startWorker } from "../workers.js";
import type { Chapter } from "./chapter.js";

const ABOUT = {
  page: "hillslopes",
  title: "Lumped hillslopes",
  question: "Can one curve stand for the thousands of slopes in a sub-basin? (Ichikawa et al.)",
};
/** More would make the distributed runs take over a minute. */
const MAX_SECTIONS = 300_000;

interface Job {
  ground: SlopeGround;
  parameters: Parameters;
  stages: number[];
}

export async function hillslopeChapter({ study, terrain, parameters }: Prepared): Promise<Chapter> {
  if (!terrain.hillslopes) return { ...ABOUT, needs: "model: hillslope" };
  const job: Job = {
    ground: catchmentWithin(terrain.hillslopes, MAX_SECTIONS),
    parameters,
    stages: triedStages(study),
  };
  const report = await cached("simulations", ["hillslopes", job], () =>
    startWorker<SlopeReport>(new URL("./hillslopes", import.meta.url), job),
  );
  return { ...ABOUT, json: { hillslopes: report } };
}

export default function runInThread({ ground, parameters, stages }: Job): SlopeReport {
  return compareSlopes(ground, parameters, { rainsMm: TRIED_RAINS_MM, stages });
}
