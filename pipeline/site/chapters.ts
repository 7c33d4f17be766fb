import type { Parameters } from "../../model/basin/parameters.js";
import type { About, OtherSoil, Summary } from "../../presentation/study.js";
import { findCalibration } from "../calibration/report.js";
import type { Prepared } from "../prepare/prepared.js";
import { concatenate, onlyColumns } from "../results/table.js";
import * as tables from "../results/tables.js";
import { type Files, overridesOf } from "../results/write.js";
import { reviewChapter } from "../review/review.js";
import { type Run, runStudy, scoreGauges } from "../run.js";
import { describeScenario, isScenario } from "../scenario/changes.js";
import type { Chapter } from "./chapter.js";
import { coldRegionsChapter } from "./cold-regions.js";
import { startComparison, withOtherSoil } from "./comparison.js";
import { filesOf } from "./files.js";
import { floodChapter, startUnflooded } from "./floods.js";
import { groundwaterChapter, startLinings } from "./groundwater.js";
import { hillslopeChapter } from "./hillslopes.js";
import { interpolationChapter } from "./interpolation.js";
import { irrigationChapter, startExperiments } from "./irrigation.js";
import { type OwnPages, readOwnPages } from "./own-pages.js";
import { paddyMethodsChapter } from "./paddy-methods.js";
import { provenanceChapter } from "./provenance.js";
import { scenarioChapter } from "./scenarios.js";
import { snowChapter } from "./snow.js";
import { sqlChapter } from "./sql.js";
import { stormChapter } from "./storms.js";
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
export async function computeSite(prepared: Prepared): Promise<StudySite> {
  const own = readOwnPages(prepared.study);
  const comparing = cellModelChapter(prepared);
  const experimenting = startExperiments(prepared);
  const unflooding = startUnflooded(prepared);
  const lining = startLinings(prepared);
  const publishing = whatIfChapter(prepared);
  const run = await runStudy(prepared);
  const interpolation = await interpolationChapter(prepared);
  const [cellModel, experiments, unflooded, linings, whatIf] = await Promise.all([
    comparing,
    experimenting,
    unflooding,
    lining,
    publishing,
  ]);

  const chapters: Chapter[] = [
    overviewChapter(run),
    dataChapter(run),
    interpolation,
    cellModel,
    irrigationChapter(run, experiments),
    snowChapter(run),
    floodChapter(run, unflooded),
    await stormChapter(run),
    await coldRegionsChapter(prepared, interpolation),
    await hillslopeChapter(prepared),
    await paddyMethodsChapter(run),
    groundwaterChapter(run, linings),
    calibrationChapter(prepared),
    await scenarioChapter(prepared),
    whatIf,
    sqlChapter(run),
  ];
  chapters.push(reviewChapter(run, chapters), provenanceChapter(prepared));
  const published = chapters.map((chapter) => withhold(chapter, prepared));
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
  const basin = tables.basinTable(run);
  return {
    page: "index",
    title: "Overview",
    question: "How much water does the basin yield, and does the model match the river?",
    tables: {
      flow: tables.flowTable(run),
      rain: onlyColumns(basin, PRECIPITATION),
      melt: onlyColumns(basin, [...PRECIPITATION, "snow_mm", "melt_mm", "outflow_mm"]),
      stores: onlyColumns(basin, STORES_AND_RUNOFF),
      basin,
      cells: tables.cellsTable(run),
    },
    json: { map: run.prepared.terrain.shapes ?? null },
  };
}

function dataChapter(run: Run): Chapter {
  return {
    page: "data",
    title: "Data",
    question: "What was measured, what is missing, and what stands in for it?",
    tables: {
      ...tables.coverageTables(run.prepared),
      ...tables.qualityTables(run.prepared),
    },
  };
}

async function cellModelChapter(prepared: Prepared): Promise<Chapter> {
  const about = {
    page: "cell-model",
    title: "The cell model",
    question: "Where does a cell keep its water through the year? (Yoshida, chapter 2)",
  };
  if (prepared.setup.model !== "grid") return { ...about, needs: "model: grid" };
  const comparison = withOtherSoil(prepared);
  const { dischargeM3s } = await startComparison(comparison);
  const otherSoil: OtherSoil = { soil: comparison.setup.methods.soil, scores: scoreGauges(prepared, dischargeM3s) };
  return {
    ...about,
    tables: { "other-soil": { simulated_m3s: concatenate(dischargeM3s) } },
    json: { "other-soil": otherSoil },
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
