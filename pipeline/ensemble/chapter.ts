import type { Band, EnsembleResult } from "../../model/analysis/ensemble/result.js";
import { mean } from "../../model/analysis/ensemble/statistics.js";
import { casesOf, labelOf } from "../../model/analysis/scenario/cases.js";
import { describeMelt } from "../../model/analysis/scenario/melt-timing.js";
import { MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import type { ScenarioReport } from "../../presentation/scenarios.js";
import type { IrrigationPrepared } from "../irrigation/link.js";
import { datesOf } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";
import { dayStamps, type ResultTable, tableOf } from "../results/table.js";
import type { Chapter } from "../site/chapter.js";
import { tableFile } from "../site/files.js";
import { filtered, withoutValues } from "../site/withhold.js";
import { ensembleOf } from "./index.js";

const ABOUT = {
  page: "scenarios",
  title: "Scenarios",
  question: "What would a changed climate, or changed farming, do to snow, low flow and irrigation?",
};
const DRAWN_REGIMES = ["snow_mm", "melt_mm", "mean_flow_m3s", "storage_m3"];

export async function scenarioChapter(prepared: IrrigationPrepared): Promise<Chapter> {
  const { study } = prepared;
  if (!study.ensemble) return { ...ABOUT, needs: 'a manifest of runs, named under "ensemble" in the study' };
  const ensemble = await ensembleOf(study);
  const { summary, months, shortages, bands } = ensemble;
  return {
    ...ABOUT,
    json: { scenarios: reportOf(ensemble, prepared) },
    tables: {
      "scenario-changes": tableOf(summary),
      "scenario-months": tableOf(months.filter(({ indicator }) => DRAWN_REGIMES.includes(indicator))),
      "scenario-shortages": tableOf(shortages),
    },
    onDemand: Object.fromEntries(
      bands.map((band, index) => {
        const isStudy = band.scenario === bands[0].scenario && band.climate === bands[0].climate;
        return tableFile(
          `band-${index}`,
          filtered(bandTable(band, isStudy ? prepared : undefined), study.site?.withhold ?? []),
        );
      }),
    ),
  };
}

function reportOf(ensemble: EnsembleResult, { study, gauges, irrigation }: IrrigationPrepared): ScenarioReport {
  const { members, waterYearMonth, bands, warnings } = ensemble;
  const names = (places: readonly { id: string; name: string }[] = []): [string, string][] =>
    places.map(({ id, name }) => [id, name]);
  const { reservoirs, districts } = irrigation?.layout ?? {};
  return {
    members,
    cases: casesOf(members),
    melt: describeMelt(
      ensemble,
      gauges.reduce((a, b) => (b.snap.areaKm2 > a.snap.areaKm2 ? b : a)),
    ),
    waterYearMonth,
    names: { gauge: names(gauges), reservoir: names(reservoirs), district: names(districts) },
    bands: bands.map((band) => ({
      label: labelOf(band),
      gauge: band.gauge,
      sets: band.sets,
      period: datesOf(periodOf(band)),
    })),
    warnings: study.site?.withhold.length ? warnings.map(withoutValues) : warnings,
  };
}

function periodOf({ start, simulated_m3s }: Band): Period {
  return { start, end: start + simulated_m3s.length * MINUTES_PER_DAY };
}

/** Only the study as it stands was `observed`. A day counts if all its steps were measured. */
function bandTable(band: Band, observed: Prepared | undefined): ResultTable {
  const { simulated_m3s, p05_m3s, p95_m3s } = band;
  const steps = observed?.gauges.find(({ id }) => id === band.gauge)?.observedM3s;
  const observed_m3s = simulated_m3s.map((_, day) => {
    const perDay = (steps?.length ?? 0) / simulated_m3s.length;
    const own = steps?.subarray(day * perDay, (day + 1) * perDay);
    return own?.every(Number.isFinite) ? mean(own) : Number.NaN;
  });
  return { time: dayStamps(periodOf(band)), simulated_m3s, p05_m3s, p95_m3s, observed_m3s };
}
