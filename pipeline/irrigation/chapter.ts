import { asMeasured, score } from "../../model/analysis/scores.js";
import { simulate } from "../../model/basin/simulate.js";
import { ACCOUNT_TERMS } from "../../model/works/irrigation/accounts.js";
import { WorksRecorder } from "../../model/works/irrigation/recorder.js";
import { LOST_AFTER_D, type SeasonAccount } from "../../model/works/irrigation/seasons.js";
import type { Omission } from "../../model/works/irrigation/works.js";
import type { IrrigationReport, ShownSeason } from "../../presentation/irrigation.js";
import type { Prepared } from "../prepare/prepared.js";
import { publishedTable } from "../published.js";
import { tablesOf } from "../results/columns.js";
import { concatenate } from "../results/table.js";
import type { Chapter } from "../site/chapter.js";
import { type Comparison, inThread } from "../site/comparison.js";
import { IRRIGATION_CLAIMS } from "./claims.js";
import type { IrrigationPrepared, IrrigationRun } from "./link.js";
import { RESERVOIR_VARIABLES } from "./records.js";
import { IRRIGATION_TABLES, meanPondsMm, operationScores } from "./tables.js";

const EXPERIMENTS = ["intake", "return_flow", "reservoirs"] as const;

interface Experiment {
  dischargeM3s: Float64Array[];
  /** As the `river_m3s` of the weirs' table. */
  weirFlowM3s: Float64Array;
}

export default function runInThread({ setup, parameters, initialState }: Comparison): Experiment {
  // Districts whose return flow is withheld have no balance to record.
  const recorder = setup.works?.without?.includes("return_flow") ? undefined : new WorksRecorder(setup);
  const { dischargeM3s } = simulate(setup, parameters, {
    initialState,
    onStart: (model) => recorder?.start(model),
    onStep: (model, clock, step) => recorder?.record(model, clock, step),
  });
  return { dischargeM3s, weirFlowM3s: recorder?.series.weirs.river_m3s ?? new Float64Array() };
}

/** The study without each of its parts in turn, as in Yoshida's Figs. 3.9, 3.14 and 3.11. */
async function startExperiments(prepared: Prepared): Promise<Record<Omission, Experiment> | undefined> {
  const { setup, parameters, initialState } = prepared;
  const { works } = setup;
  if (!works || works.districts.length + works.reservoirs.length + (works.ponds?.length ?? 0) === 0) return undefined;
  const runs = EXPERIMENTS.map(async (omission) => {
    const without = [...(works.without ?? []), omission];
    const job = { setup: { ...setup, works: { ...works, without } }, parameters, initialState };
    return [omission, await inThread(new URL("./chapter", import.meta.url), job)];
  });
  return Object.fromEntries(await Promise.all(runs));
}

/** Many districts over many years would make the page heavy, so it gets only what it shows, to seven digits. */
function shown(season: SeasonAccount): ShownSeason {
  const entries = Object.entries(season)
    .filter(([name]) => name === "precipitation_mm" || !(name in ACCOUNT_TERMS))
    .map(([name, value]) => [name, typeof value === "number" ? Number(value.toPrecision(7)) : value]);
  return Object.fromEntries(entries);
}

const ABOUT = {
  page: "irrigation",
  title: "Irrigation",
  question: "How much do the paddies take from the rivers, and how much comes back? (Yoshida, chapter 3)",
  claims: IRRIGATION_CLAIMS,
};

export async function irrigationChapter(
  prepared: IrrigationPrepared,
  running: Promise<IrrigationRun>,
): Promise<Chapter> {
  const [experiments, run] = await Promise.all([startExperiments(prepared), running]);
  const { gauges, irrigation } = prepared;
  if (!irrigation || !experiments)
    return { ...ABOUT, needs: 'a reservoir, or a weir and its district, under "irrigation" in the study' };
  const { layout } = irrigation;
  const { districts, weirs, reservoirs, farm_ponds = {} } = tablesOf(IRRIGATION_TABLES, run);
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
      "farm-ponds": farm_ponds,
      weirs: { ...weirs, unregulated_m3s: experiments.reservoirs.weirFlowM3s },
      experiments: {
        no_intake_m3s: concatenate(experiments.intake.dischargeM3s),
        no_return_m3s: concatenate(experiments.return_flow.dischargeM3s),
      },
    },
    observed: {
      reservoirs: Object.fromEntries(RESERVOIR_VARIABLES.map((name) => [`observed_${name}`, "reservoir_records"])),
      weirs: { observed_intake_m3s: "intake_records" },
    },
    facilities: {
      districts: layout.districts.length,
      reservoirs: layout.reservoirs.length,
      weirs: layout.weirs.length,
    },
    json: {
      irrigation: {
        ...layout,
        demand: irrigation.works.demand ?? "planned",
        releases: irrigation.works.releases ?? "next_day",
        lostAfterD: irrigation.works.lostAfterD ?? LOST_AFTER_D,
        unitPaddies: prepared.setup.hru !== undefined,
        pondMm: meanPondsMm(run),
        operationScores: operationScores(run),
        seasons: run.works.seasons.map(shown),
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
