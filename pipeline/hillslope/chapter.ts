import { compareSlopes, type SlopeReport, TRIED_RAINS_MM } from "../../model/analysis/slope-comparison.js";
import type { Parameters } from "../../model/basin/parameters.js";
import type { SlopeGround } from "../../model/land/hillslope/assemble.js";
import { catchmentWithin } from "../../model/land/hillslope/catchment.js";
import type { Chapter } from "../site/chapter.js";
import { inThread } from "../site/comparison.js";
import { type HillslopePrepared, triedStages } from "./basin.js";
import { HILLSLOPE_CLAIMS } from "./claims.js";

const ABOUT = {
  page: "hillslopes",
  title: "Lumped hillslopes",
  question: "Can one curve stand for the thousands of slopes in a sub-basin? (Ichikawa et al.)",
  claims: HILLSLOPE_CLAIMS,
};
/** More would make the distributed runs take over a minute. */
const MAX_SECTIONS = 300_000;

interface Job {
  ground: SlopeGround;
  parameters: Parameters;
  stages: number[];
}

export async function hillslopeChapter({ study, terrain, parameters }: HillslopePrepared): Promise<Chapter> {
  if (!terrain.hillslopes) return { ...ABOUT, needs: "model: hillslope" };
  const job: Job = {
    ground: catchmentWithin(terrain.hillslopes, MAX_SECTIONS),
    parameters,
    stages: triedStages(study),
  };
  const report = await inThread<SlopeReport>(new URL("./chapter", import.meta.url), job);
  return { ...ABOUT, json: { hillslopes: report } };
}

export default function runInThread({ ground, parameters, stages }: Job): SlopeReport {
  return compareSlopes(ground, parameters, { rainsMm: TRIED_RAINS_MM, stages });
}
