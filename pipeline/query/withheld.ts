import type { Revealing } from "../feature.js";
import { FEATURES } from "../features.js";
import type { ResultTable } from "../results/table.js";

const ALL = /./;

/** A basin with one station has that station's weather as its mean, and its stores and fluxes add up to the rain, so no column of `basin` can stay. */
const SHARED: Revealing = {
  weather: {
    weather: ALL,
    weather_steps: ALL,
    conflicts: ALL,
    basin: ALL,
  },
  flow: {
    flow: /^observed_/,
    stage: ALL,
    conflicts: ALL,
  },
};

export function withholding(
  tables: Record<string, ResultTable>,
  kinds: readonly string[],
): Record<string, ResultTable> {
  const rules = [SHARED, ...FEATURES.map(({ reveals }) => reveals)].flatMap((own) => kinds.map((kind) => own?.[kind]));
  return Object.fromEntries(
    Object.entries(tables).flatMap(([name, table]) => {
      const kept = Object.entries(table).filter(([column]) => !rules.some((rule) => rule?.[name]?.test(column)));
      return kept.length > 0 ? [[name, Object.fromEntries(kept)]] : [];
    }),
  );
}
