/** A snow plot's record, winter by winter, and its simulation as one level, open cell. */

import type { Setup } from "../model/basin/basin-model.js";
import type { Methods } from "../model/basin/methods.js";
import type { Parameters } from "../model/basin/parameters.js";
import { createSimulator } from "../model/basin/simulate.js";
import { calendarDay, MINUTES_PER_DAY } from "../model/core/time.js";
import { accumulateAreas, allocateCells } from "../model/terrain/cells.js";
import { FORCING_VARIABLES } from "../model/weather/observations.js";
import { periodOf } from "../pipeline/prepare/period.js";

export type SnowRow = { date: string; [column: string]: number | string | null };

export interface Pack {
  sweMm: Float64Array;
  depthM: Float64Array;
}

export interface Winter extends Pack {
  /** In which it ends. */
  year: number;
  days: SnowRow[];
}

const COL_DE_PORTE = { id: "plot", lon: 5.77, lat: 45.3, elevationM: 1325, windHeightM: 10 };
/** A winter's weather must outlast its snow by this many days, so that late melt can show. */
const DAYS_AFTER_MELT = 10;
const LASTING_DAYS = 30;

export function columnOf(days: readonly SnowRow[], name: string): Float64Array {
  return Float64Array.from(days, (day) => Number(day[name] ?? Number.NaN));
}

/** The first index of the longest run that passes, and the first after it. */
function longestRun<Item>(items: ArrayLike<Item>, passes: (item: Item) => boolean): [number, number] {
  let longest: [number, number] = [0, 0];
  for (let start = 0, end = 1; end <= items.length; end++) {
    if (!passes(items[end - 1])) start = end;
    else if (end - start > longest[1] - longest[0]) longest = [start, end];
  }
  return longest;
}

/** The first bare day after the longest spell of snow. */
export function meltOutDay(depthM: Float64Array): number {
  return longestRun(depthM, (metres) => metres > 0)[1];
}

/** The winters whose unbroken weather starts on bare ground and outlasts the snow. */
export function wintersOf(rows: readonly SnowRow[]): Winter[] {
  const yearOf = ({ date }: SnowRow): number => Number(date.slice(0, 4)) + Number(date.slice(5) >= "08");
  return [...new Set(rows.map(yearOf))].flatMap((year) => {
    const all = rows.filter((row) => yearOf(row) === year);
    const complete = (day: SnowRow): boolean => ![day.precipitation_mm, day.tmin_c, day.tmax_c].includes(null);
    const days = all
      .slice(...longestRun(all, complete))
      .map((day) => ({ ...day, temperature_c: (Number(day.tmin_c) + Number(day.tmax_c)) / 2 }));
    const depthM = columnOf(days, "snow_depth_m");
    const [first, meltOut] = longestRun(depthM, (metres) => metres > 0);
    const usable =
      !(depthM[0] > 0) &&
      depthM[first - 1] === 0 &&
      depthM[meltOut] === 0 &&
      meltOut - first >= LASTING_DAYS &&
      meltOut + DAYS_AFTER_MELT <= days.length;
    return usable ? [{ year, days, depthM, sweMm: columnOf(days, "swe_mm") }] : [];
  });
}

export function packSimulator(days: readonly SnowRow[], methods: Methods): (parameters: Parameters) => Pack {
  const simulator = createSimulator(plotSetup(days, methods));
  return (parameters) => {
    const pack = { sweMm: new Float64Array(days.length), depthM: new Float64Array(days.length) };
    simulator(parameters, {
      onStep({ state, fluxes }, _, day) {
        pack.sweMm[day] = state.snow_mm[0];
        pack.depthM[day] = fluxes.snow_depth_m[0];
      },
    });
    return pack;
  };
}

function plotSetup(days: readonly SnowRow[], methods: Methods): Setup {
  const cells = allocateCells(1);
  const { lon, lat, elevationM } = COL_DE_PORTE;
  const attributes = { lon, lat, elevationM, areaM2: 1e4, channelLengthM: 100, channelSlope: 0.01, channelWidthM: 1 };
  for (const [name, value] of Object.entries(attributes)) cells[name as keyof typeof attributes].fill(value);
  cells.downstream.fill(-1);
  cells.landUse.upland.fill(1);
  accumulateAreas(cells);
  const period = periodOf({ start: days[0].date, end: days[days.length - 1].date });
  const series = FORCING_VARIABLES.filter((name) => name in days[0]).map((name) => [
    name,
    { stepMinutes: MINUTES_PER_DAY, values: columnOf(days, name) },
  ]);
  return {
    model: "tank",
    cells,
    forcing: { period, stations: [COL_DE_PORTE], series: Object.fromEntries(series) },
    period,
    warmupYears: 0,
    stepMinutes: MINUTES_PER_DAY,
    routingSubsteps: 1,
    methods,
    riceSeason: { first: calendarDay(4, 25), last: calendarDay(9, 10) },
    gaugeCells: [],
  };
}
