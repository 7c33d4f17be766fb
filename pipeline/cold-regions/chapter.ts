import { score } from "../../model/analysis/scores.js";
import { meansUpstream } from "../../model/basin/catchments.js";
import { type HeatBalance, structureOf } from "../../model/basin/methods.js";
import { offersOf } from "../../model/basin/presets.js";
import { daysIn } from "../../model/core/time.js";
import type { CatchmentBalance, ColdReport } from "../../presentation/cold-regions.js";
import type { Prepared } from "../prepare/prepared.js";
import { publishedTable } from "../published.js";
import { scoreGauges } from "../results/run.js";
import { concatenate, dayStamps, repeatIds } from "../results/table.js";
import type { Chapter } from "../site/chapter.js";
import { inThread } from "../site/comparison.js";
import type { SnowPrepared } from "../snow/maps.js";
import { COLD_CLAIMS } from "./claims.js";
import type { HeatTrace, Traceable } from "./trace.js";

const ABOUT = {
  page: "cold-regions",
  title: "Cold regions",
  question:
    "Do the heat balances of canopy and ground explain the snow, the evaporation and the flow? (Usutani et al.)",
  claims: COLD_CLAIMS,
};
/** A year with less of its flow measured gives no water balance. */
const LEAST_GAUGED = 0.95;

type Traces = Record<HeatBalance, HeatTrace>;

/** Runs the study under both heat balances. */
export async function coldRegionsChapter(prepared: SnowPrepared): Promise<Chapter> {
  const { setup, parameters, initialState } = prepared;
  const own = setup.methods.heat_balance ?? "single_layer";
  if (own !== "two_layer" && !offersOf(structureOf(setup)).has("tanks"))
    return { ...ABOUT, needs: "methods.heat_balance: two_layer, or model: tank" };
  const sites = prepared.snow.depthStations
    .filter(({ depthM }) => depthM.some((metres) => metres > 0))
    .map(({ station, cell, depthM }) => ({ ...station, cell, observedM: depthM }));
  const start = (heat_balance: HeatBalance): Promise<HeatTrace> =>
    inThread(new URL("./trace", import.meta.url), {
      setup: { ...setup, methods: { ...setup.methods, heat_balance } },
      parameters,
      initialState: heat_balance === own ? initialState : undefined,
      depthCells: sites.map(({ cell }) => cell),
    } satisfies Traceable);
  const [single_layer, two_layer] = await Promise.all([start("single_layer"), start("two_layer")]);
  const otherFlow = (own === "two_layer" ? single_layer : two_layer).dischargeM3s;
  const report: ColdReport = {
    catchments: catchmentBalances(prepared, { single_layer, two_layer }),
    paper: publishedTable("usutani-table-4") as unknown as ColdReport["paper"],
    depthSites: sites.map(({ id, name, cell, elevationM, observedM }, site) => ({
      id,
      name: name ?? id,
      elevationM,
      cellElevationM: setup.cells.elevationM[cell],
      nse: {
        two_layer_m: score(two_layer.depthM[site], observedM).nse,
        single_layer_m: score(single_layer.depthM[site], observedM).nse,
      },
    })),
    otherScores: scoreGauges(prepared, otherFlow),
    worstResidualWm2: two_layer.worstResidualWm2,
  };
  return {
    ...ABOUT,
    json: { "cold-regions": report },
    observed: { "snow-depth": { observed_m: "weather" } },
    tables: {
      "other-heat": { simulated_m3s: concatenate(otherFlow) },
      evaporation: {
        time: dayStamps(setup.period),
        ...two_layer.dailyMm,
        single_layer_mm: single_layer.dailyMm.evapotranspiration_mm,
      },
      "snow-depth": {
        station: repeatIds(sites, daysIn(setup.period)),
        time: dayStamps(setup.period, sites.length),
        observed_m: concatenate(sites.map(({ observedM }) => observedM)),
        two_layer_m: concatenate(two_layer.depthM),
        single_layer_m: concatenate(single_layer.depthM),
      },
    },
  };
}

/** Usutani's Table 4 for each gauge, over its gauged years, or over all years if it has none. */
export function catchmentBalances({ setup, gauges }: Prepared, traces: Traces): CatchmentBalance[] {
  const { cells, stepMinutes } = setup;
  const [elevationM, forest] = [cells.elevationM, cells.landUse.forest].map((values) => meansUpstream(cells, values));
  return gauges.flatMap(({ name, cell, observedM3s }, gauge) => {
    const years = traces.two_layer.years.map(({ steps, values }, year): Record<string, number> => {
      const flows = observedM3s.subarray(...steps).filter((m3s) => !Number.isNaN(m3s));
      const gaugedShare = flows.length / (steps[1] - steps[0]);
      const volumeM3 = (flows.reduce((sum, m3s) => sum + m3s, 0) * 60 * stepMinutes) / gaugedShare;
      return {
        ...values[gauge],
        runoff_mm: gaugedShare >= LEAST_GAUGED ? (1000 * volumeM3) / cells.upstreamAreaM2[cell] : Number.NaN,
        single_layer_et_mm: traces.single_layer.years[year].values[gauge].evapotranspiration_mm,
      };
    });
    if (years.length === 0) return [];
    const gauged = years.filter(({ runoff_mm }) => !Number.isNaN(runoff_mm));
    const used = gauged.length > 0 ? gauged : years;
    const mean = (column: string): number => used.reduce((sum, year) => sum + year[column], 0) / used.length;
    return {
      river: name,
      years: used.length,
      area_km2: cells.upstreamAreaM2[cell] / 1e6,
      elevation_m: elevationM[cell],
      forest_pct: 100 * forest[cell],
      temperature_c: mean("temperature_c"),
      wind_ms: mean("wind_ms"),
      rain_mm: mean("rain_mm"),
      snowfall_mm: mean("snowfall_mm"),
      runoff_mm: mean("runoff_mm"),
      balance_et_mm: mean("rain_mm") + mean("snowfall_mm") - mean("runoff_mm"),
      model_et_mm: mean("evapotranspiration_mm") - mean("condensation_mm"),
      single_layer_et_mm: mean("single_layer_et_mm"),
    };
  });
}
