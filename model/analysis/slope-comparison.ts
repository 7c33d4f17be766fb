/** The lumped runs against the distributed one, as the page and `suiden slopes` report them. */
import type { Parameters } from "../basin/parameters.js";
import type { SlopeGround } from "../land/hillslope/assemble.js";
import { storageCurves } from "../land/hillslope/curves.js";
import { topsoilOf } from "../land/hillslope/equations.js";
import { lumpElements } from "../land/hillslope/lumps.js";
import { designStorm, RAIN_H, runDistributed, runLumped, type StormRun } from "../land/hillslope/storm.js";
import { totalAreaM2 } from "../terrain/cells.js";
import { score } from "./scores.js";

/** Ichikawa 4.1: the wettest day of each storm, and how much faster the lumped run was (10 minutes to 4.5 hours). */
export const DAIDO = { rainsMm: [235, 126], speedUp: 27 };
export const TRIED_RAINS_MM = [...DAIDO.rainsMm, 50, 20];
export const TRIED_STAGES = [1, 3, 10];

export interface ComparedRun extends Pick<StormRun, "stores" | "solves"> {
  /** 0 for the distributed run, which the others are scored against. */
  stages: number;
  flowM3s: number[];
  peakM3s: number;
  nse: number;
  /** The root mean square gap on the day of rain and on the next, in % of the distributed peak. */
  gapDuringPct: number;
  gapAfterPct: number;
  seconds?: number;
}

export interface ComparedStorm {
  rainMm: number;
  hourlyMm: number[];
  /** The distributed run comes first. */
  runs: ComparedRun[];
}

export interface SlopeReport {
  areaKm2: number;
  elements: number;
  /** Each as the paper lumps it, with its storage at each of `RAINS_MM_H`. */
  subbasins: { areaKm2: number; storageMm: number[] }[];
  storms: ComparedStorm[];
}

export interface Trial {
  rainsMm: readonly number[];
  stages: readonly number[];
  /** Seconds. Without it no run is timed, and the report is the same on every machine. */
  clock?(): number;
}

function scoreAgainst(reference: Float64Array, { flowM3s, stores, solves }: StormRun): Omit<ComparedRun, "stages"> {
  const gapPct = (first: number): number => {
    const gaps = flowM3s.slice(first, first + RAIN_H).map((m3s, hour) => m3s - reference[first + hour]);
    return (100 * Math.hypot(...gaps)) / Math.sqrt(RAIN_H) / Math.max(...reference);
  };
  return {
    stores,
    solves,
    flowM3s: [...flowM3s],
    peakM3s: Math.max(...flowM3s),
    nse: score(flowM3s, reference).nse,
    gapDuringPct: gapPct(0),
    gapAfterPct: gapPct(RAIN_H),
  };
}

export function compareSlopes(
  ground: SlopeGround,
  parameters: Parameters,
  { rainsMm, stages, clock }: Trial,
): SlopeReport {
  const { elements, subbasins } = ground;
  const lumpings = new Map([...new Set([1, ...stages])].map((count) => [count, lumpElements(elements, count).slopes]));
  const [whole] = lumpings.values();
  // A lumped run takes less time than compiling it does.
  if (clock) for (const slopes of lumpings.values()) runLumped(slopes, subbasins, parameters, designStorm(rainsMm[0]));
  const storms = rainsMm.map((rainMm): ComparedStorm => {
    const hourlyMm = designStorm(rainMm);
    let reference: Float64Array | undefined;
    const runs = [0, ...stages].map((count): ComparedRun => {
      const [slopes, started] = [lumpings.get(count), clock?.() ?? 0];
      const run = slopes
        ? runLumped(slopes, subbasins, parameters, hourlyMm)
        : runDistributed(ground, parameters, hourlyMm);
      const timed = clock && { seconds: clock() - started };
      reference ??= run.flowM3s;
      return { stages: count, ...scoreAgainst(reference, run), ...timed };
    });
    return { rainMm, hourlyMm: [...hourlyMm], runs };
  });
  return {
    areaKm2: totalAreaM2(subbasins) / 1e6,
    elements: elements.count,
    subbasins: storageCurves(whole, topsoilOf(parameters)).map((curveMm, lump) => ({
      areaKm2: whole.lumps[lump].areaM2 / 1e6,
      storageMm: [...curveMm],
    })),
    storms,
  };
}

export function runLabel(stages: number): string {
  return ["Distributed", "Lumped"][stages] ?? `${stages} stages`;
}

export type HydrographRow = Record<"storm_mm" | "hour" | "rain_mm" | "discharge_m3s", number> & { run: string };

/** An hour is stamped at its end. */
export function hydrographRows({ storms }: Pick<SlopeReport, "storms">): HydrographRow[] {
  return storms.flatMap(({ rainMm, hourlyMm, runs }) =>
    runs.flatMap(({ stages, flowM3s }) =>
      flowM3s.map((m3s, hour) => ({
        storm_mm: rainMm,
        run: runLabel(stages),
        hour: hour + 1,
        rain_mm: hourlyMm[hour],
        discharge_m3s: m3s,
      })),
    ),
  );
}
