import { runStorms } from "../../model/analysis/events/runs.js";
import { meansUpstream } from "../../model/basin/catchments.js";
import { paddyShareOf } from "../../model/land/paddy/fields.js";
import type { Cells } from "../../model/terrain/cells.js";
import type { StormReport } from "../../presentation/storms.js";
import { cached } from "../cache/cache.js";
import { terraceTables } from "../published.js";
import { tablesOf } from "../results/columns.js";
import type { Chapter } from "../site/chapter.js";
import { STORM_CLAIMS } from "./claims.js";
import type { StormPrepared } from "./prepare.js";
import { type GaugeStorm, planStorms, type StormRun, type Storms } from "./run.js";
import { describeStorm, STORM_TABLES } from "./tables.js";

const ABOUT = {
  page: "storms",
  title: "Storms",
  question: "Do abandoned terraces raise a small basin's floods? (Yoshida, chapter 6)",
  claims: STORM_CLAIMS,
};
const ABANDONED_SHARES = [0, 0.25, 0.5, 0.75, 1];

export async function stormChapter({ setup, gauges }: StormPrepared, running: Promise<StormRun>): Promise<Chapter> {
  const run = await running;
  if (!run.storms) return { ...ABOUT, needs: 'rain for every hour or finer, and "storms: {}" in the study' };
  const { cells } = setup;
  const { paddy, rainfed_paddy, abandoned_paddy, forest } = cells.landUse;
  const shares = [paddy.map((share, cell) => share + rainfed_paddy[cell]), abandoned_paddy, forest].map((share) =>
    meansUpstream(cells, share),
  );
  const report: StormReport = {
    stepMinutes: run.storms.stepMinutes,
    catchments: gauges.map(({ id, name, cell }) => {
      const area_km2 = cells.upstreamAreaM2[cell] / 1e6;
      const [cultivated_km2, abandoned_km2, forest_km2] = shares.map((share) => share[cell] * area_km2);
      return { id, name, area_km2, cultivated_km2, abandoned_km2, forest_km2 };
    }),
    abandonment: await abandonmentPeaks(run, run.storms),
    thesis: terraceTables(),
  };
  const tables = Object.entries(tablesOf(STORM_TABLES, run)).map(([name, table]) => [name.replace("_", "-"), table]);
  return { ...ABOUT, json: { "storm-report": report }, tables: Object.fromEntries(tables) };
}

/** The storm after the wettest week, and of the drier third the one with the most similar rain. */
function wetAndDry(storms: readonly GaugeStorm[]): GaugeStorm[] {
  const sorted = storms.filter(({ antecedentMm }) => antecedentMm >= 0).sort((a, b) => a.antecedentMm - b.antecedentMm);
  const wet = sorted.pop();
  if (!wet) return [];
  const unlike = ({ rainMm, intensityMmH }: GaugeStorm): number =>
    Math.abs(Math.log(rainMm / wet.rainMm)) + Math.abs(Math.log(intensityMmH / wet.intensityMmH));
  return [
    wet,
    ...sorted
      .slice(0, Math.ceil(sorted.length / 3))
      .sort((a, b) => unlike(a) - unlike(b))
      .slice(0, 1),
  ];
}

/** Each cell's paddies, with a share of them abandoned. */
function withAbandoned(cells: Cells, share: number): Cells {
  const all = paddyShareOf(cells);
  const rainfed = cells.landUse.rainfed_paddy.map((own, cell) =>
    own > 0 ? own / (own + cells.landUse.paddy[cell]) : 0,
  );
  const part = (of: (cell: number) => number): Float64Array => all.map((paddies, cell) => paddies * of(cell));
  const paddies = {
    paddy: part((cell) => (1 - share) * (1 - rainfed[cell])),
    rainfed_paddy: part((cell) => (1 - share) * rainfed[cell]),
    abandoned_paddy: part(() => share),
  };
  return { ...cells, landUse: { ...cells.landUse, ...paddies } };
}

/** Runs the whole period again for each share, so that the stores before a storm are that land use's own. */
async function abandonmentPeaks(
  { prepared, parameters }: StormRun,
  { storms, stepMinutes }: Storms,
): Promise<StormReport["abandonment"]> {
  const { setup, gauges, stormRecords } = prepared;
  const paddies = meansUpstream(setup.cells, paddyShareOf(setup.cells));
  // A district's demand and outline belong to the paddies that it has.
  if (!stormRecords || setup.works?.districts.length) return [];
  const chosen = gauges.flatMap(({ cell }, gauge) =>
    paddies[cell] > 0 ? wetAndDry(storms.filter((storm) => storm.gauge === gauge)) : [],
  );
  const rows: StormReport["abandonment"] = [];
  for (const share of chosen.length > 0 ? ABANDONED_SHARES : []) {
    const varied = {
      ...prepared,
      setup: { ...setup, cells: withAbandoned(setup.cells, share) },
      initialState: undefined,
    };
    const plan = planStorms(varied, stormRecords.fine, parameters, chosen);
    const { windows } = await cached("storms", plan, () => runStorms(plan));
    for (const storm of chosen) {
      const { gauge, days, first, end, rainMm, antecedentMm } = storm;
      const offset = (days.start - setup.period.start) / stepMinutes;
      const flowM3s = windows[plan.windows.findIndex(({ start }) => start === days.start)][gauge].flow_m3s.subarray(
        first - offset,
        end - offset,
      );
      rows.push({
        gauge: gauges[gauge].id,
        start: String(describeStorm(storm, setup.period.start, stepMinutes).start),
        rain_mm: rainMm,
        antecedent_mm: antecedentMm,
        abandoned_pct: 100 * share,
        peak_m3s_km2:
          (1e6 * flowM3s.reduce((most, m3s) => Math.max(most, m3s))) / setup.cells.upstreamAreaM2[gauges[gauge].cell],
      });
    }
  }
  return rows;
}
