/** What a run of the aquifer model leaves beside the means of every model. */
import { allocate, type Fields, type Observer } from "../../core/part.js";
import type { Timing } from "../../core/steps.js";
import { addYears, daysIn, MINUTES_PER_DAY, SECONDS_PER_DAY } from "../../core/time.js";
import { type Cells, totalAreaM2 } from "../../terrain/cells.js";
import { SHALLOW_M } from "./momentum.js";
import { aquiferOf, type PlainSetup } from "./plain.js";
import type { NodeFlows } from "./variables.js";

const DAYS_BETWEEN_MAPS = 14;
const DAILY = ["gained_m3s", "lost_m3s", "outflow_m3s", "water_table_depth_m"] as const;
const BY_NODE = ["meanM3s", "peakM3s", "meanDepthM", "gainedM3s", "lostM3s", "dryShare"] as const;

/** Every node at the end of one step. The water table is the mean under its reach's banks. */
export interface Snapshot extends Record<"depthM" | "flowM3s" | "waterTableM", number[]> {
  minute: number;
}

export interface PlainRecord {
  /** Means over the whole plain, or sums over all its drains. */
  days: Record<(typeof DAILY)[number], Float64Array>;
  nodes: Record<(typeof BY_NODE)[number], Float64Array>;
  /** For each calendar month that was run, from 1: each node's mean gain from the aquifer, less its loss. */
  netByMonthM3s: Record<number, number[]>;
  /** Every cell's water table at the end of some days of the last year. */
  maps: { midnight: number; waterTableM: Float64Array }[];
  /** When most and least water leaves the drains. */
  storm?: Snapshot;
  low?: Snapshot;
  /** For each weir that rises, by its node: as the day before its first rise ends, and as that day ends. */
  raised: Record<number, { before: Snapshot; after: Snapshot }>;
}

type Followed = Fields & { drains?: NodeFlows };

export function createPlainRecorder(
  setup: PlainSetup & Timing & { cells: Cells },
): Pick<Observer<Followed>, "onStep"> & { kept: PlainRecord } {
  const { nodes } = aquiferOf(setup);
  const { period, stepMinutes, cells } = setup;
  const dayCount = daysIn(period);
  const stepDays = stepMinutes / MINUTES_PER_DAY;
  const seconds = stepDays * SECONDS_PER_DAY;
  const stepShare = stepDays / dayCount;
  const plainM2 = totalAreaM2(cells);
  const firstMap = Math.max(period.start, addYears(period.end, -1));
  const kept: PlainRecord = {
    days: allocate(DAILY, dayCount),
    nodes: allocate(BY_NODE, nodes.length),
    netByMonthM3s: {},
    maps: [],
    raised: {},
  };
  const stepsByMonth = new Int32Array(13);
  let mostM3s = Number.NEGATIVE_INFINITY;
  let leastM3s = Number.POSITIVE_INFINITY;
  let evening: { snapshot: Snapshot; leapYearDay: number } | undefined;

  const snapshot = ({ drains, fluxes }: Followed, minute: number): Snapshot => ({
    minute: minute + stepMinutes,
    depthM: [...(drains?.depthM ?? [])],
    flowM3s: nodes.map(({ host }) => fluxes.discharge_m3s[host]),
    waterTableM: nodes.map(({ reach, host }) =>
      (reach?.banks ?? [{ cell: host }]).reduce(
        (mean, { cell }, i) => mean + (fluxes.water_table_m[cell] - mean) / (i + 1),
        0,
      ),
    ),
  });

  function closeDay(model: Followed, minute: number, leapYearDay: number): void {
    const now = snapshot(model, minute);
    for (const [node, { reach }] of nodes.entries()) {
      const heightM = reach?.weir?.heightM;
      if (evening && heightM && !kept.raised[node] && heightM[leapYearDay] > heightM[evening.leapYearDay])
        kept.raised[node] = { before: evening.snapshot, after: now };
    }
    evening = { snapshot: now, leapYearDay };
  }

  return {
    kept,
    onStep(model, { minute, midnight, month, leapYearDay }) {
      const { drains, fluxes } = model;
      if (!drains) return;
      const day = (midnight - period.start) / MINUTES_PER_DAY;
      kept.netByMonthM3s[month] ??= nodes.map(() => 0);
      const netM3s = kept.netByMonthM3s[month];
      const steps = ++stepsByMonth[month];
      let outM3s = 0;
      for (const [node, { host, reach }] of nodes.entries()) {
        const flowM3s = fluxes.discharge_m3s[host];
        const depthM = drains.depthM[node];
        const gainedM3s = drains.gainedM3[node] / seconds;
        const lostM3s = drains.lostM3[node] / seconds;
        kept.nodes.meanM3s[node] += stepShare * flowM3s;
        kept.nodes.peakM3s[node] = Math.max(kept.nodes.peakM3s[node], flowM3s);
        kept.nodes.meanDepthM[node] += stepShare * depthM;
        kept.nodes.gainedM3s[node] += stepShare * gainedM3s;
        kept.nodes.lostM3s[node] += stepShare * lostM3s;
        if (reach && depthM < SHALLOW_M) kept.nodes.dryShare[node] += stepShare;
        netM3s[node] += (gainedM3s - lostM3s - netM3s[node]) / steps;
        kept.days.gained_m3s[day] += stepDays * gainedM3s;
        kept.days.lost_m3s[day] += stepDays * lostM3s;
        if (!reach) outM3s += flowM3s;
      }
      kept.days.outflow_m3s[day] += stepDays * outM3s;
      for (let cell = 0; cell < cells.count; cell++)
        kept.days.water_table_depth_m[day] +=
          (stepDays * fluxes.water_table_depth_m[cell] * cells.areaM2[cell]) / plainM2;
      if (outM3s > mostM3s) [mostM3s, kept.storm] = [outM3s, snapshot(model, minute)];
      if (outM3s < leastM3s) [leastM3s, kept.low] = [outM3s, snapshot(model, minute)];
      if (minute + stepMinutes < midnight + MINUTES_PER_DAY) return;
      closeDay(model, minute, leapYearDay);
      if (midnight >= firstMap && ((midnight - firstMap) / MINUTES_PER_DAY) % DAYS_BETWEEN_MAPS === 0)
        kept.maps.push({ midnight, waterTableM: fluxes.water_table_m.slice() });
    },
  };
}
