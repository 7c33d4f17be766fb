import { InputError } from "../../model/core/errors.js";
import { type Period, parseDate } from "../../model/core/time.js";
import type { Pool } from "../../model/works/flood/pool.js";
import type { PoolSeries } from "../../model/works/flood/recorder.js";
import { cached } from "../cache/cache.js";
import type { Step } from "../feature.js";
import { mapAll } from "../findings.js";
import { describePeriod, periodOf } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Run } from "../results/run.js";
import { type Extent, readExtent } from "./extents.js";
import { type FloodGround, plainOf } from "./ground.js";
import type { FloodStudy } from "./keys.js";
import { mainRiverOf, readStages } from "./main-river.js";

export interface Floods extends FloodGround {
  /** Those within the period. */
  extents: Extent[];
  mapDates: string[];
  mapPeriod: Period;
}

export interface FloodPrepared extends Prepared {
  study: FloodStudy;
  floodGround?: FloodGround;
  floods?: Floods;
}

export interface FloodRun extends Run {
  prepared: FloodPrepared;
  pools: PoolSeries[];
}

/** Adds what depends on the period to the flood points' ground. What has problems is left out. */
export async function prepareFloods(draft: FloodPrepared, { inputs, findings }: Step): Promise<void> {
  const { study, setup, floodGround: ground } = draft;
  if (!study.floods || !ground) return;
  const { period, forcing } = setup;
  const { points, stages, extents, map_dates, map_period } = study.floods;
  const { warn } = findings;
  const pools = await findings.attempt(async () => {
    const records = stages && (await readStages(stages, inputs, forcing.period));
    return mapAll(
      ground.points,
      async ({ id, cell, reach, section, groundM, curves: { paddyM2: _, ...curves } }): Promise<Pool> => {
        const [key, settings] = [`floods.points.${id}.main_river`, points[id].main_river];
        const pool = { id, cell, reach, section, groundM, curves };
        if (!settings) return pool;
        if (!records) throw new InputError(`${key} needs its gauges' records. Name them under floods.stages.`);
        return { ...pool, mainRiver: mainRiverOf(key, settings, section, records, warn) };
      },
    );
  });

  const isSimulated = (key: string, date: string): boolean => {
    const inside = parseDate(date) >= period.start && parseDate(date) < period.end;
    if (!inside) warn(`${key} (${date}) lies outside the period, ${describePeriod(period)}, and is left out.`);
    return inside;
  };
  const dated = Object.entries(extents).filter(([id, { date }]) => isSimulated(`floods.extents.${id}`, date));
  const { values: _, reachedM: __, ...grid } = ground.plain;
  const read = await findings.attempt(() =>
    mapAll(dated, ([id, settings]) =>
      cached(
        "floods",
        [inputs.identifyAll({ floods: { extents: { [id]: settings } } }), study.tables, study.terrain.crs, grid],
        (own) => readExtent(id, settings, plainOf(ground), inputs.warning(own)),
        warn,
      ),
    ),
  );
  const mapPeriod = map_period ? periodOf(map_period) : period;
  if (mapPeriod.end <= period.start || mapPeriod.start >= period.end)
    findings.problems.push(
      `floods.map_period lies outside the period, ${describePeriod(period)}. Correct or remove it.`,
    );
  const mapDates = map_dates.filter((date) => isSimulated("A day of floods.map_dates", date));
  draft.floods = { ...ground, extents: read ?? [], mapDates, mapPeriod };
  if (pools) setup.pools = pools;
  if (pools?.some(({ mainRiver }) => mainRiver))
    draft.datedInputs.push({ name: "a flood point's main_river", kind: "flow" });
}
