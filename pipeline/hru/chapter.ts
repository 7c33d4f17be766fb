import { findingsOf, type PaddyMethod, percolationOf, runoffOf } from "../../model/analysis/paddy-findings.js";
import { chosenMethod, METHODS } from "../../model/basin/methods.js";
import { paddyAreasM2 } from "../../model/land/hru/recorder.js";
import type { HruSetup } from "../../model/land/hru/setup.js";
import { type Cells, totalAreaM2 } from "../../model/terrain/cells.js";
import { ARATA } from "../../presentation/claims.js";
import type { PaddyReport } from "../../presentation/paddy-methods.js";
import { datesOf } from "../prepare/period.js";
import { tablesOf } from "../results/columns.js";
import { scoreGauges } from "../results/run.js";
import { concatenate, dayStamps, onlyColumns } from "../results/table.js";
import type { Chapter } from "../site/chapter.js";
import { type HruPrepared, type HruRun, hruSettings } from "./basin.js";
import { PADDY_CLAIMS } from "./claims.js";
import { HRU_TABLES, scoreSediment } from "./results.js";
import { rankParameters, startRuns, trialPeriod, trySpread, tryValues } from "./trials.js";

const ABOUT = {
  page: "paddy-methods",
  title: "Paddy methods and sediment",
  question: "Which way of treating a paddy gets its water right, and what soil leaves with it? (Sakaguchi)",
  claims: PADDY_CLAIMS,
};
const PADDY_METHODS = Object.keys(METHODS.paddy) as PaddyMethod[];
const TRIED_SPREAD = { days: 5, depthMm: 10 };
const DRAWN = [
  "ponded_share",
  "pond_mm",
  "rain_mm",
  "irrigation_mm",
  "evapotranspiration_mm",
  "baseflow_mm",
  "percolation_mm",
];
const LOADS = ["overflow_load_t_ha", "puddling_load_t_ha", "erosion_t_ha"];

function describeCovers({ units, covers, soils }: HruSetup, { areaM2 }: Cells): PaddyReport["covers"] {
  return covers.flatMap(({ id, curveNumber, landUse }, cover) => {
    const own = [...units.keys()].filter((unit) => units[unit].cover === cover);
    const isWater = landUse === "water";
    const areaHa = own.reduce((sum, unit) => sum + areaM2[unit] / 1e4, 0);
    const on = isWater ? [] : [...new Set(own.map((unit) => soils[units[unit].soil].id))].sort();
    return own.length > 0
      ? { cover: id, units: own.length, areaHa, curveNumber: isWater ? Number.NaN : curveNumber, soils: on }
      : [];
  });
}

export async function paddyMethodsChapter(prepared: HruPrepared, running: Promise<HruRun>): Promise<Chapter> {
  const run = await running;
  const { parameters, simulation } = run;
  const { setup, initialState, gauges, study } = prepared;
  if (!setup.hru || !run.hru) return { ...ABOUT, needs: "model: hru" };
  const paddyM2 = [...paddyAreasM2(setup).values()].reduce((sum, m2) => sum + m2, 0);
  const own = chosenMethod(setup.methods, "paddy");
  const others = paddyM2 > 0 ? PADDY_METHODS.filter((method) => method !== own) : [];
  const recorded = gauges.filter(({ observedM3s }) => observedM3s.some((m3s) => m3s >= 0));
  const gauge = (recorded.length > 0 ? recorded : gauges).reduce((largest, next) =>
    next.snap.areaKm2 > largest.snap.areaKm2 ? next : largest,
  );
  const { days, depth_mm: depthMm } = hruSettings(study).spread;
  const isOwn = days + depthMm > 0;
  const depths = paddyM2 > 0 ? [0, 5, 10, 15, 20, 25, 30] : [];

  const [rivals, percolationTrials, airTrials, spread, sensitivity] = await Promise.all([
    startRuns(
      others.map((paddy) => ({ setup: { ...setup, methods: { ...setup.methods, paddy } }, parameters, initialState })),
    ),
    tryValues(
      prepared,
      gauge,
      "potential_percolation_mm_d",
      depths.map((mm) => [mm, mm]),
      { paddy: "module" },
    ),
    tryValues(
      prepared,
      gauge,
      "topsoil_conductivity_factor",
      ARATA.air.map(({ factor }) => [factor, factor * parameters.topsoil_conductivity_factor]),
    ),
    paddyM2 > 0 ? trySpread(prepared, isOwn ? undefined : TRIED_SPREAD) : undefined,
    rankParameters(prepared),
  ]);
  const runs = [
    { method: own, ...simulation, paddies: run.hru.paddies },
    ...others.map((method, i) => ({ method, ...rivals[i] })),
  ].sort((a, b) => PADDY_METHODS.indexOf(a.method) - PADDY_METHODS.indexOf(b.method));
  const report: PaddyReport = {
    own,
    hasPaddies: paddyM2 > 0,
    paddyShare: paddyM2 / totalAreaM2(setup.cells),
    hasDeliveries: setup.hru.deliveries !== undefined,
    methods: runs.map(({ method, paddies, dischargeM3s, sedimentT }) => ({
      method,
      findings: findingsOf(setup, paddies, method),
      scores: scoreGauges(prepared, dischargeM3s),
      sedimentScores: scoreSediment(prepared, sedimentT),
    })),
    trialDates: datesOf(trialPeriod(prepared)),
    trialGauge: gauge.name,
    percolationTrials,
    airTrials,
    sensitivity,
    spread: { ...(isOwn ? { days, depthMm } : TRIED_SPREAD), isOwn },
    loadBalances: simulation.loadBalances,
    covers: describeCovers(setup.hru, setup.cells),
  };
  const { loads, soils } = tablesOf(HRU_TABLES, run);
  const spreadDays =
    spread &&
    Object.entries(spread).flatMap(([name, own]) => [
      [`${name}_pond_mm`, own.pond_mm],
      [`${name}_runoff_mm`, runoffOf(own)],
    ]);
  return {
    ...ABOUT,
    tables: {
      "method-flow": Object.fromEntries(
        runs.map(({ method, dischargeM3s }) => [`${method}_m3s`, concatenate(dischargeM3s)]),
      ),
      "paddy-spread": { time: dayStamps(trialPeriod(prepared)), ...Object.fromEntries(spreadDays ?? []) },
      ...Object.fromEntries(
        PADDY_METHODS.map((method) => {
          const { paddies } = runs.find((candidate) => candidate.method === method) ?? runs[0];
          const series = { infiltration_mm: percolationOf(paddies, method), runoff_mm: runoffOf(paddies) };
          return [
            `paddies-${method}`,
            { time: dayStamps(setup.period), ...onlyColumns(paddies, [...DRAWN, ...LOADS]), ...series },
          ];
        }),
      ),
      loads,
      soils,
    },
    json: { "paddy-methods": report },
  };
}
