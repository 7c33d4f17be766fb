import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { type Scores, score } from "../model/analysis/scores.js";
import type { Setup } from "../model/basin/basin-model.js";
import type { Structure } from "../model/basin/methods.js";
import type { Parameters } from "../model/basin/parameters.js";
import { simulate } from "../model/basin/simulate.js";
import { stepsWithin } from "../model/core/steps.js";
import type { Period } from "../model/core/time.js";
import type { Calibratable } from "../pipeline/calibration/plan.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import { readStudy } from "../pipeline/study/study.js";
import { type LumpedBasin, readRows, withLumpedStudy } from "./lumped-basin.js";

export interface Peer {
  model: string;
  nse: number;
  kge?: number;
}

/** The best standard model's validation scores, by folder. docs/evidence/validation.md gives their sources. */
const PEERS: Record<string, Peer> = {
  seki: { model: "GR4J", nse: 0.787, kge: 0.808 },
  moselle: { model: "GR4J", nse: 0.857, kge: 0.915 },
  sagehen: { model: "GSFLOW", nse: 0.74 },
};

export interface Basin {
  name: string;
  /** The collection of lumped basins that it belongs to, if any. */
  collection?: string;
  peer?: Peer;
  /** With another model or other methods than its own, if given. */
  load(variant?: Variant): Promise<Calibratable>;
}

export type Variant = Partial<Pick<Structure, "model" | "soil" | "heat_balance">>;

function varied<Whole extends Pick<Setup, "model" | "methods">>(whole: Whole, variant: Variant = {}): Whole {
  const { model = whole.model, ...methods } = variant;
  return { ...whole, model, methods: { ...whole.methods, ...methods } };
}

/** Every subfolder with a `study.yaml`, and every basin of each subfolder with a `basins.csv`. */
export function findBasins(root: string): Basin[] {
  return readdirSync(root)
    .sort()
    .flatMap((name): Basin[] => {
      const folder = join(root, name);
      if (existsSync(join(folder, "study.yaml")))
        return [{ name, peer: PEERS[name], load: (variant) => prepare(varied(readStudy(folder), variant)) }];
      if (!existsSync(join(folder, "basins.csv"))) return [];
      return readRows<LumpedBasin>(join(folder, "basins.csv")).map((basin) => ({
        name: `${name}/${basin.id}`,
        collection: name,
        peer: { model: "GR4J", nse: basin.val_nse, kge: basin.val_kge },
        load: (variant) => withLumpedStudy(folder, basin, (study) => prepare(varied(readStudy(study), variant))),
      }));
    });
}

/** Runs the whole record once, and scores any period of it at the gauge with the largest catchment. */
export function scoreRun(
  { setup, parameters, gauges, initialState }: Calibratable,
  fitted: Partial<Parameters>,
): (period: Period) => Scores {
  const { dischargeM3s } = simulate(setup, { ...parameters, ...fitted }, { initialState });
  const areas = gauges.map(({ cell }) => setup.cells.upstreamAreaM2[cell]);
  const gauge = areas.indexOf(Math.max(...areas));
  return (period) => {
    const steps = stepsWithin(setup, period);
    return score(dischargeM3s[gauge].subarray(...steps), gauges[gauge].observedM3s.subarray(...steps));
  };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
