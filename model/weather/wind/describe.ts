import { allocate } from "../../core/part.js";
import { formatDate, MINUTES_PER_DAY, type Period } from "../../core/time.js";
import { type Cells, totalAreaM2 } from "../../terrain/cells.js";
import { valueRange } from "../../terrain/geo/raster.js";
import type { Forcing } from "../forcing.js";
import { directionDeg } from "./direction.js";
import { type Divergence, measureDivergence, type SourceWinds } from "./divergence.js";
import { WIND_FIELDS, WindField, type WindFields } from "./field.js";
import type { WindSetup } from "./setup.js";

const QUARTERS = ["north", "east", "south", "west"];

export interface SpeedRange {
  lowestMs: number;
  meanMs: number;
  highestMs: number;
}

/** The mean of all days, or one day. */
export interface WindCase {
  /** "mean", or the date. */
  id: string;
  label: string;
  /** Over the cells, at 2 m. */
  before: SpeedRange;
  after: SpeedRange;
  divergence: Divergence;
}

export interface WindReport {
  days: number;
  anemometers: number;
  hasUpper: boolean;
  spacingM: number;
  cases: WindCase[];
}

export interface WindDescription {
  report: WindReport;
  /** A value in each cell, by case and field: `mean speed`. */
  maps: Record<string, Float64Array>;
}

/** The wind before and after its adjustment: in the mean, and on the windiest day from each quarter. */
export function describeWind(
  { cells, forcing, period }: { cells: Cells; forcing: Forcing; period: Period },
  wind: WindSetup,
): WindDescription {
  const field = new WindField(cells, forcing, wind);
  const { sources } = field;
  const windiest: { midnight: number; speedMs: number }[] = [];
  const midnights: number[] = [];
  for (let midnight = period.start; midnight < period.end; midnight += MINUTES_PER_DAY) {
    if (!sources.read(midnight)) continue;
    midnights.push(midnight);
    // The last source is the upper wind.
    const [east, north] = [sources.eastMs, sources.northMs].map((part) => part.slice(0, -1).reduce((a, b) => a + b));
    const [quarter, speedMs] = [Math.round(directionDeg(east, north) / 90) % 4, Math.hypot(east, north)];
    if (quarter >= 0 && speedMs > (windiest[quarter]?.speedMs ?? 0)) windiest[quarter] = { midnight, speedMs };
  }
  const chosen = [
    ...(midnights.length > 0 ? [{ id: "mean", label: "The mean of all days", ...meanOver(field, midnights) }] : []),
    ...windiest.flatMap(({ midnight }, quarter) => ({
      id: formatDate(midnight),
      label: `${formatDate(midnight)}, the windiest day from the ${QUARTERS[quarter]}`,
      ...meanOver(field, [midnight]),
    })),
  ];
  const divergences = measureDivergence(
    forcing,
    wind,
    chosen.map(({ atSources }) => atSources),
  );
  return {
    report: {
      days: midnights.length,
      anemometers: wind.responses.length - 1,
      hasUpper: wind.upper !== undefined,
      spacingM: wind.lattice.spacingM,
      cases: chosen.map(({ id, label, atCells }, i) => ({
        id,
        label,
        before: rangeOf(atCells.guess, cells),
        after: rangeOf(atCells.speed, cells),
        divergence: divergences[i],
      })),
    },
    maps: Object.fromEntries(
      chosen.flatMap(({ id, atCells }) => WIND_FIELDS.map((name) => [`${id} ${name}`, atCells[name]])),
    ),
  };
}

function meanOver(field: WindField, midnights: readonly number[]): { atCells: WindFields; atSources: SourceWinds } {
  const { fields, sources } = field;
  const atCells = allocate(WIND_FIELDS, fields.speed.length);
  const atSources = allocate(["eastMs", "northMs"], sources.eastMs.length);
  const add = (mean: Float64Array, today: Float64Array): void => {
    for (let i = 0; i < mean.length; i++) mean[i] += today[i] / midnights.length;
  };
  for (const midnight of midnights) {
    field.moveTo(midnight);
    for (const name of WIND_FIELDS) add(atCells[name], fields[name]);
    add(atSources.eastMs, sources.eastMs);
    add(atSources.northMs, sources.northMs);
  }
  return { atCells, atSources };
}

function rangeOf(speedsMs: Float64Array, cells: Cells): SpeedRange {
  const [lowestMs, highestMs] = valueRange(speedsMs);
  const meanMs = speedsMs.reduce((sum, speedMs, cell) => sum + speedMs * cells.areaM2[cell], 0) / totalAreaM2(cells);
  return { lowestMs, meanMs, highestMs };
}
