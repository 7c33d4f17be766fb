import { quote } from "../../loaders/text.js";
import type { BalanceTarget } from "../../model/analysis/snow/height-correction.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { InputError } from "../../model/core/errors.js";
import { stepsWithin } from "../../model/core/steps.js";
import { average } from "../../model/core/sums.js";
import { addYears, MINUTES_PER_DAY, type Period, parseDate } from "../../model/core/time.js";
import type { Station } from "../../model/weather/forcing.js";
import { listSome } from "../findings.js";
import { describePeriod, scoredPeriod } from "../prepare/period.js";
import type { SnowStudy } from "./keys.js";

/** A year counts if this share of its flow was measured. Its gaps take its mean. */
const LEAST_MEASURED = 0.95;

export interface GaugedBalance extends BalanceTarget {
  gauge: string;
}

export interface FlowRecord {
  id: string;
  cell: number;
  observedM3s: Float64Array;
}

/** What the study's `precipitation_balance` asks for, from whole years of flow that do not touch the validation period. */
export function balanceTarget(
  study: SnowStudy,
  setup: Setup,
  gauges: readonly FlowRecord[],
  rainGauges: readonly Station[],
): GaugedBalance | undefined {
  if (!study.precipitation_balance) return undefined;
  const { gauge: named, evapotranspiration_mm, above_m, start, end } = study.precipitation_balance;
  const candidates = gauges.filter(({ id }) => id === (named ?? id));
  if (candidates.length === 0)
    throw new InputError(
      `precipitation_balance.gauge is ${quote(named ?? "")}, which the gauges file does not list. Choose from ${listSome(gauges.map(({ id }) => quote(id)))}.`,
    );
  const asked = {
    start: start ? parseDate(start) : setup.period.start,
    end: Math.min(setup.period.end, end ? parseDate(end) + MINUTES_PER_DAY : setup.period.end),
  };
  const withheld = scoredPeriod(study.validation);
  const years: Period[] = [];
  for (let i = 0; addYears(asked.start, i + 1) <= asked.end; i++) {
    const year = { start: addYears(asked.start, i), end: addYears(asked.start, i + 1) };
    const isWithheld = withheld && year.start < withheld.end && year.end > withheld.start;
    if (year.start >= setup.period.start && !isWithheld) years.push(year);
  }

  const areaM2 = ({ cell }: FlowRecord): number => setup.cells.upstreamAreaM2[cell];
  for (const gauge of candidates.toSorted((a, b) => areaM2(b) - areaM2(a))) {
    const measured = years.flatMap((year) => {
      const record = gauge.observedM3s.subarray(...stepsWithin(setup, year));
      const flows = record.filter((m3s) => !Number.isNaN(m3s));
      if (flows.length < LEAST_MEASURED * record.length) return [];
      return [{ year, mm: (average(flows) * (year.end - year.start) * 60 * 1000) / areaM2(gauge) }];
    });
    if (measured.length === 0) continue;
    return {
      gauge: gauge.id,
      gaugeCell: gauge.cell,
      years: measured.map(({ year }) => year),
      runoffMm: average(measured.map(({ mm }) => mm)),
      evapotranspirationMm: evapotranspiration_mm,
      aboveM: above_m ?? average(rainGauges.map(({ elevationM }) => elevationM)),
    };
  }
  throw new InputError(
    `precipitation_balance needs a whole year with ${100 * LEAST_MEASURED} % of ${named ? `the flow at ${quote(named)}` : "a gauge's flow"}, within the run (${describePeriod(setup.period)}) and outside the validation period. ` +
      "Add flow records, or change its start and end.",
  );
}
