import type { Place } from "../../loaders/places.js";
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { formatDate, formatDateTime, MINUTES_PER_DAY, parseDate, SECONDS_PER_DAY } from "../../model/core/time.js";
import { dischargeFromCurves, dischargeFromTable } from "../../model/river/rating.js";
import { listSome } from "../findings.js";
import type { Rating } from "../study/records-schema.js";
import type { Study } from "../study/settings.js";
import { nearestWord } from "../study/validate.js";
import { fillFrom, type Records } from "./records.js";

export interface ObservedFlow {
  /** At each step; NaN where it was not measured. */
  observedM3s: Float64Array;
  /** How many steps each observation spans, if any spans several. */
  spans?: Uint16Array;
  /** On each day, if any was measured. */
  observedSedimentT?: Float64Array;
}

/** Each gauge's discharge at the simulation's step: as measured, or else from its stage. */
export function observedFlow(
  records: Records,
  gauges: readonly Place[],
  study: Study,
  warn: Warn,
): Map<string, ObservedFlow> {
  const ids = gauges.map(({ id }) => id);
  const strangers = [...records.stations.keys()].filter((id) => !ids.includes(id));
  if (strangers.length > 0) {
    const message = `The flow files have gauges with no position: ${listSome(strangers.map(quote))}.`;
    if (strangers.length === records.stations.size)
      throw new InputError(`${message} List them in the gauges file, by that id or by their name.`);
    warn(`${message} They are ignored.`);
  }
  for (const [key, ratings] of Object.entries(study.ratings)) {
    const gauge = gauges.find(({ id }) => id === key) ?? gauges.find(({ name }) => name === key);
    if (!gauge) throw new InputError(`ratings.${key} is no gauge. Did you mean ${quote(nearestWord(key, ids))}?`);
    applyRatings(records, gauge.id, ratings, warn);
  }
  return new Map(
    ids.map((id) => {
      const has = records.variablesOf(id);
      const fix = has.includes("stage_m") ? ` Its stage becomes flow once ratings.${id} gives a rating curve.` : "";
      if (!has.includes("discharge_m3s"))
        warn(`Gauge ${quote(id)} has no discharge_m3s in the period, and gets no scores.${fix}`);
      const observedM3s = records.resample(id, "discharge_m3s", study.time_step_min);
      const spans = records.spans(id, "discharge_m3s", study.time_step_min);
      return [id, { observedM3s, spans, observedSedimentT: observedSedimentT(records, id) }];
    }),
  );
}

/** Each stage is converted before any are averaged, since a rating is not linear. */
function applyRatings(records: Records, gauge: string, ratings: readonly Rating[], warn: Warn): void {
  const parts = ratings
    .map(({ start, end, points, a = 0, b = 0, exponent, up_to_m: upToM }) => ({
      start: start ? parseDate(start) : Number.NEGATIVE_INFINITY,
      end: end ? parseDate(end) + MINUTES_PER_DAY : Number.POSITIVE_INFINITY,
      upToM: upToM ?? points?.at(-1)?.[0] ?? Number.MAX_VALUE,
      convert: (stageM: number) =>
        points ? dischargeFromTable(points, stageM) : dischargeFromCurves([{ a, b, exponent, upToM }], stageM),
    }))
    .sort((x, y) => x.upToM - y.upToM);
  const twice = parts.find((x, i) =>
    parts.some((y, j) => j > i && x.upToM === y.upToM && x.start < y.end && y.start < x.end),
  );
  if (twice) {
    const when = Number.isFinite(twice.start) ? ` from ${formatDate(twice.start)}` : "";
    throw new InputError(
      `ratings.${gauge} has two curves for the same stages${when}. Give each its start and end, or its up_to_m.`,
    );
  }
  const uncovered = { count: 0, first: "" };
  records.derive(gauge, "stage_m", "discharge_m3s", (stageM, minute) => {
    const m3s =
      parts.find(({ start, end, upToM }) => minute >= start && minute < end && stageM <= upToM)?.convert(stageM) ??
      Number.NaN;
    if (Number.isNaN(m3s) && uncovered.count++ === 0) uncovered.first = `${stageM} m from ${formatDateTime(minute)}`;
    return m3s;
  });
  if (uncovered.count > 0)
    warn(
      `No rating of ${quote(gauge)} covers ${uncovered.count} of its stages, first ${uncovered.first}. They give no discharge.`,
    );
}

/** Each day's load: as given, or else the day's mean concentration times its mean discharge. Undefined without any. */
function observedSedimentT(flow: Records, gauge: string): Float64Array | undefined {
  const [loadT, gPerL, m3s] = (["sediment_t", "sediment_g_per_l", "discharge_m3s"] as const).map((variable) =>
    flow.resample(gauge, variable, MINUTES_PER_DAY),
  );
  fillFrom(
    loadT,
    gPerL.map((concentration, day) => (concentration * m3s[day] * SECONDS_PER_DAY) / 1000),
  );
  return loadT.every(Number.isNaN) ? undefined : loadT;
}
