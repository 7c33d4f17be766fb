import type { ReviewReport } from "../../presentation/study.js";
import type { Run } from "../run.js";
import type { Chapter } from "../site/chapter.js";
import { type Claim, judge } from "./claim.js";
import { COLD_CLAIMS } from "./cold-regions.js";
import { FLOOD_CLAIMS } from "./floods.js";
import { FLOW_CLAIMS } from "./flow.js";
import { HILLSLOPE_CLAIMS } from "./hillslopes.js";
import { IRRIGATION_CLAIMS } from "./irrigation.js";
import { PADDY_CLAIMS } from "./paddy-methods.js";
import { SNOW_CLAIMS } from "./snow.js";
import { STORM_CLAIMS } from "./storms.js";

/** By the page of their chapter. */
const CLAIMS: Record<string, Claim[]> = {
  index: FLOW_CLAIMS,
  irrigation: IRRIGATION_CLAIMS,
  snow: SNOW_CLAIMS,
  floods: FLOOD_CLAIMS,
  storms: STORM_CLAIMS,
  "cold-regions": COLD_CLAIMS,
  hillslopes: HILLSLOPE_CLAIMS,
  "paddy-methods": PADDY_CLAIMS,
};

export function reviewChapter(run: Run, chapters: readonly Chapter[]): Chapter {
  const evidence = { run, reports: Object.assign({}, ...chapters.map(({ json }) => json)) };
  const review: ReviewReport = { groups: [], untested: [] };
  for (const { page, title, needs } of chapters) {
    const claims = (CLAIMS[page] ?? []).flatMap((claim) => {
      const measured = claim.measure(evidence);
      if (measured && Number.isFinite(measured.value)) return judge(claim, measured, run.prepared.study);
      review.untested.push({ claim: claim.claim, source: claim.source });
      return [];
    });
    if (claims.length > 0)
      review.groups.push({ title: page === "index" ? "River flow" : title, page: needs ? undefined : page, claims });
  }
  return {
    page: "review",
    title: "Review",
    question: "Which of the papers' claims does this site bear out?",
    json: { review },
  };
}
