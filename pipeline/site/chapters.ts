import type { Parameters } from "../../model/basin/parameters.js";
import type { About, Summary } from "../../presentation/study.js";
import { findCalibration } from "../calibration/report.js";
import { scenarioChapter } from "../ensemble/chapter.js";
import { FEATURES, type WholePrepared } from "../features.js";
import type { Prepared } from "../prepare/prepared.js";
import { tablesOf } from "../results/columns.js";
import { recordsOf } from "../results/inputs.js";
import type { Run } from "../results/run.js";
import { type Files, onlyColumns } from "../results/table.js";
import { TABLES } from "../results/tables.js";
import { overridesOf } from "../results/write.js";
import { FLOW_CLAIMS } from "../review/flow.js";
import { reviewChapter } from "../review/review.js";
import { runStudy } from "../run.js";
import { describeScenario, isScenario } from "../scenario/changes.js";
import type { Chapter } from "./chapter.js";
import { filesOf } from "./files.js";
import { type OwnPages, readOwnPages } from "./own-pages.js";
import { provenanceChapter } from "./provenance.js";
import { sqlChapter } from "./sql.js";
import { aboutOf, summarise } from "./summary.js";
import { whatIfChapter } from "./what-if.js";
import { withhold } from "./withhold.js";

/** One study's part of a site. */
export interface StudySite {
  name: string;
  /** `page` names a file of `src/pages`. */
  pages: { page: string; title: string }[];
  overrides: Partial<Parameters>;
  /** What its pages load. */
  data: Files;
  about: About;
  synthetic: boolean;
  hasMap: boolean;
  /** What its scenario changes, if it is one. */
  scenario?: string;
  own: OwnPages;
}

/** Runs a study with the comparisons that its chapters need, and returns the pages that it supports. */
export async function computeSite(prepared: WholePrepared): Promise<StudySite> {
  const own = readOwnPages(prepared.study);
  const chapterMakers = await Promise.all(FEATURES.map((feature) => feature.chapter?.()));
  // The study's own run keeps this thread busy, so it waits until the chapters have started theirs.
  const running = Promise.resolve(prepared).then(runStudy);
  const making = Promise.all([
    whatIfChapter(prepared),
    ...chapterMakers.flatMap((make) => make?.(prepared, running) ?? []),
  ]);
  const [run, [whatIf, ...ofFeatures]] = await Promise.all([running, making]);

  const chapters: Chapter[] = [
    overviewChapter(run),
    dataChapter(run),
    ...ofFeatures,
    calibrationChapter(prepared),
    await scenarioChapter(prepared),
    whatIf,
    sqlChapter(run),
  ];
  chapters.push(reviewChapter(run, chapters), provenanceChapter(prepared));
  const published = chapters.map((chapter) => withhold(chapter, prepared.study.site?.withhold ?? []));
  const summary: Summary = {
    ...summarise(run),
    chapters: chapters.map(({ page, title, question, needs }) => ({ page, title, question, needs })),
    ownPages: own.pages.map(({ page, title }) => ({ page, title })),
  };
  return {
    name: prepared.study.name,
    overrides: overridesOf(run),
    pages: summary.chapters.filter(({ needs }) => !needs),
    data: Object.fromEntries([["summary.json", JSON.stringify(summary)], ...published.flatMap(filesOf)]),
    about: aboutOf(prepared.study),
    synthetic: prepared.study.synthetic,
    hasMap: prepared.terrain.shapes !== undefined,
    scenario: describeScenario(prepared.study),
    own,
  };
}

const PRECIPITATION = ["time", "rain_mm", "snowfall_mm"];
const STORES_AND_RUNOFF = [
  "time",
  "snow_mm",
  "root_zone_mm",
  "unsaturated_mm",
  "deficit_mm",
  "slow_groundwater_mm",
  "pond_mm",
  "baseflow_mm",
  "overland_flow_mm",
  "pond_overflow_mm",
  "canal_return_mm",
  "evapotranspiration_mm",
  "reference_et_mm",
];

/** Its tables serve the other pages too, which load only the columns of `basin` that they draw. */
function overviewChapter(run: Run): Chapter {
  const basin = TABLES.basin.make(run);
  return {
    page: "index",
    title: "Overview",
    question: "How much water does the basin yield, and does the model match the river?",
    tables: {
      flow: TABLES.flow.make(run),
      rain: onlyColumns(basin, PRECIPITATION),
      melt: onlyColumns(basin, [...PRECIPITATION, "snow_mm", "melt_mm", "outflow_mm"]),
      stores: onlyColumns(basin, STORES_AND_RUNOFF),
      basin,
      cells: TABLES.cells.make(run),
    },
    json: { map: run.prepared.terrain.shapes ?? null },
    claims: FLOW_CLAIMS,
  };
}

function dataChapter(run: Run): Chapter {
  const { coverage, gaps, flags, conflicts } = TABLES;
  const kinds = recordsOf(run.prepared).flatMap(([kind, records]) => records.conflicts.map(() => kind));
  return {
    page: "data",
    title: "Data",
    question: "What was measured, what is missing, and what stands in for it?",
    tables: tablesOf({ coverage, gaps, flags, conflicts }, run),
    observed: { conflicts: { kept: kinds, dropped: kinds } },
  };
}

function calibrationChapter({ study }: Prepared): Chapter {
  const calibration = isScenario(study) ? undefined : findCalibration(study);
  return {
    page: "calibration",
    title: "Calibration",
    question: "Which parameters matter, and does the fit hold in other years?",
    ...(calibration
      ? { json: { calibration } }
      : {
          needs: isScenario(study)
            ? "a study that is no scenario"
            : 'flow records, a run of "suiden calibrate", and its parameters.yaml named under "parameters" in the study',
        }),
  };
}
