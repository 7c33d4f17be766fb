import type { ReviewReport } from "../../presentation/study.js";
import type { Run } from "../results/run.js";
import type { Chapter } from "../site/chapter.js";
import { judge } from "./claim.js";

export function reviewChapter(run: Run, chapters: readonly Chapter[]): Chapter {
  const evidence = { run, reports: Object.assign({}, ...chapters.map(({ json }) => json)) };
  const review: ReviewReport = { groups: [], untested: [] };
  for (const { page, title, needs, claims: published = [] } of chapters) {
    const claims = published.flatMap((claim) => {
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
