import type { Parameters } from "../../model/registry/parameters.js";
import type { Summary } from "../../model/report.js";
import { COMPARED_STATIONS } from "../../model/weather/interpolation/network.js";
import { findCalibration } from "../calibration/report.js";
import { compareInterpolation } from "../interpolation.js";
import type { Prepared } from "../prepare/prepare.js";
import { concatenate, type ResultTable, toArrow } from "../results/table.js";
import * as tables from "../results/tables.js";
import { type Files, overridesOf } from "../results/write.js";
import { runStudy, scoreGauges } from "../run.js";
import { startComparison, withOtherSoil } from "./comparison.js";
import { irrigationData, startExperiments } from "./irrigation.js";
import { summarise } from "./summary.js";

/** One study's part of a site. */
export interface StudySite {
  name: string;
  /** `page` names a file of `src/pages`. */
  pages: { page: string; title: string }[];
  overrides: Partial<Parameters>;
  /** What its pages load. */
  data: Files;
}

/** Runs a study with the comparisons that its chapters need, and returns the pages that it supports. */
export async function computeSite(prepared: Prepared): Promise<StudySite> {
  const otherSoil = withOtherSoil(prepared);
  const comparing = startComparison(otherSoil);
  const { irrigation } = prepared;
  const hasWorks = irrigation && irrigation.works.districts.length + irrigation.works.reservoirs.length > 0;
  const experimenting = hasWorks ? startExperiments(prepared, irrigation) : undefined;
  const run = await runStudy(prepared);
  const { groups, maps } = await compareInterpolation(prepared);
  const compared = groups.length > 0;
  const [{ dischargeM3s: otherFlow }, experiments] = await Promise.all([comparing, experimenting]);
  const irrigated = irrigation && experiments && irrigationData(run, irrigation, experiments);

  const calibration = findCalibration(prepared.study);
  const chapters: Summary["chapters"] = [
    {
      page: "index",
      title: "Overview",
      question: "How much water does the basin yield, and does the model match the river?",
    },
    { page: "data", title: "Data", question: "What was measured, what is missing, and what stands in for it?" },
    {
      page: "interpolation",
      title: "Interpolation",
      question: "Which method best carries the weather from the stations to the cells? (Usutani et al.)",
      needs: compared ? undefined : `${COMPARED_STATIONS} stations that measure one variable`,
    },
    {
      page: "cell-model",
      title: "The cell model",
      question: "Where does a cell keep its water through the year? (Yoshida, chapter 2)",
    },
    {
      page: "irrigation",
      title: "Irrigation",
      question: "How much do the paddies take from the rivers, and how much comes back? (Yoshida, chapter 3)",
      needs: irrigated ? undefined : 'a reservoir, or a weir and its district, under "irrigation" in the study',
    },
    {
      page: "calibration",
      title: "Calibration",
      question: "Which parameters matter, and does the fit hold in other years?",
      needs: calibration
        ? undefined
        : 'flow records, a run of "suiden calibrate", and its parameters.yaml named under "parameters" in the study',
    },
  ];
  const basin = tables.basinTable(run);
  const arrow: Record<string, ResultTable> = {
    flow: tables.flowTable(run),
    rain: { time: basin.time, rain_mm: basin.rain_mm, snowfall_mm: basin.snowfall_mm },
    basin,
    cells: tables.cellsTable(run),
    "other-soil": { simulated_m3s: concatenate(otherFlow) },
    ...tables.coverageTables(prepared),
    ...tables.qualityTables(prepared),
    "snow-surveys": tables.snowSurveysTable(run),
    ...irrigated?.tables,
    ...(compared && { interpolated: maps }),
  };
  const json = {
    summary: {
      ...summarise(run),
      chapters,
      otherSoil: { soil: otherSoil.setup.methods.soil, scores: scoreGauges(prepared, otherFlow) },
    } satisfies Summary,
    map: prepared.terrain.shapes,
    ...(compared && { interpolation: groups }),
    ...(calibration && { calibration }),
    ...(irrigated && { irrigation: irrigated.report }),
  };
  return {
    name: prepared.study.name,
    overrides: overridesOf(run),
    pages: chapters.filter(({ needs }) => !needs),
    data: Object.fromEntries([
      // The extension of Arrow streams. With .arrow, Framework would fetch its own copy of the library.
      ...Object.entries(arrow).map(([name, table]) => [`${name}.arrows`, toArrow(table, "single")]),
      ...Object.entries(json).map(([name, value]) => [`${name}.json`, JSON.stringify(value)]),
    ]),
  };
}
