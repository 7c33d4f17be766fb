import { asMeasured, score } from "../../model/analysis/scores.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import type { Omission } from "../../model/works/irrigation/works.js";
import type { IrrigationReport } from "../../presentation/irrigation.js";
import type { Prepared } from "../prepare/prepared.js";
import { publishedTable } from "../published.js";
import { irrigationTables } from "../results/irrigation.js";
import { concatenate } from "../results/table.js";
import type { Run } from "../run.js";
import type { Chapter } from "./chapter.js";
import { type Compared, startComparison } from "./comparison.js";

const EXPERIMENTS = ["intake", "return_flow", "reservoirs"] as const;
type Experiments = Record<Omission, Compared>;

/** The study without each of its parts in turn, as in Yoshida's Figs. 3.9, 3.14 and 3.11. */
export async function startExperiments({
  setup,
  parameters,
  initialState,
}: Prepared): Promise<Experiments | undefined> {
  const { works } = setup;
  if (!works || works.districts.length + works.reservoirs.length === 0) return undefined;
  const runs = EXPERIMENTS.map(async (omission) => {
    const without = [...(works.without ?? []), omission];
    return [
      omission,
      await startComparison({ setup: { ...setup, works: { ...works, without } }, parameters, initialState }),
    ];
  });
  return Object.fromEntries(await Promise.all(runs));
}

const ABOUT = {
  page: "irrigation",
  title: "Irrigation",
  question: "How much do the paddies take from the rivers, and how much comes back? (Yoshida, chapter 3)",
};

export function irrigationChapter(run: Run, experiments: Experiments | undefined): Chapter {
  const { gauges, study, irrigation } = run.prepared;
  if (!irrigation || !experiments)
    return { ...ABOUT, needs: 'a reservoir, or a weir and its district, under "irrigation" in the study' };
  const { layout } = irrigation;
  const { districts, weirs, reservoirs } = irrigationTables(run);
  const inSeason = (values: Float64Array): Float64Array =>
    Float64Array.from(run.works.steps.districts, (step) => values[step]);
  const flows = [
    ["none", run.simulation] as const,
    ...EXPERIMENTS.map((omission) => [omission, experiments[omission]] as const),
  ];
  return {
    ...ABOUT,
    tables: {
      districts,
      reservoirs,
      weirs: { ...weirs, unregulated_m3s: experiments.reservoirs.weirFlowM3s },
      experiments: {
        no_intake_m3s: concatenate(experiments.intake.dischargeM3s),
        no_return_m3s: concatenate(experiments.return_flow.dischargeM3s),
      },
    },
    facilities: {
      districts: layout.districts.length,
      reservoirs: layout.reservoirs.length,
      weirs: layout.weirs.length,
    },
    json: {
      irrigation: {
        ...layout,
        means: districtMeans(run),
        season: study.paddy.season,
        seasons: run.works.seasons,
        seasonScores: gauges.flatMap(({ id, spans, observedM3s }, gauge) =>
          flows.map(([without, { dischargeM3s }]) => ({
            gauge: id,
            without,
            ...score(inSeason(asMeasured(dischargeM3s[gauge], spans)), inSeason(observedM3s)),
          })),
        ),
        thesis: publishedTable("yoshida-table-3-1"),
      } satisfies IrrigationReport,
    },
  };
}

function districtMeans({ prepared: { setup }, works }: Run): IrrigationReport["means"] {
  const steps = works.steps.districts.length;
  const years = (setup.period.end - setup.period.start) / MINUTES_PER_DAY / 365.25;
  const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
  return (setup.works?.districts ?? []).map((_, index) => {
    const [intake, pond, shortage, demand] = ["intake_m3s", "pond_mm", "shortage_m3s", "demand_m3s"].map((name) =>
      works.series.districts[name].subarray(index * steps, (index + 1) * steps),
    );
    const shortSteps = shortage.filter((m3s, step) => m3s > 0.01 * demand[step]).length;
    return {
      intakeM3s: total(intake) / steps,
      pondMm: total(pond) / steps,
      shortagePct: (100 * total(shortage)) / total(demand),
      shortDays: (shortSteps * setup.stepMinutes) / MINUTES_PER_DAY / years,
    };
  });
}
