import { INDICATORS, type IndicatorSpec, REGIMES } from "../../model/analysis/ensemble/indicators.js";
import type { Band, EnsembleResult, MemberRow } from "../../model/analysis/ensemble/result.js";
import { MINUTES_PER_DAY, parseDate } from "../../model/core/time.js";
import { column, days, number, table, text, whole } from "../results/columns.js";
import { concatenate, Stamps } from "../results/table.js";

const SPECS: Record<string, IndicatorSpec> = { ...REGIMES, ...INDICATORS };

type Named = { name: MemberRow };

const SCENARIO = "The scenario's name. base changes nothing, and surface is a point of the response surface";
const CLIMATE = "The climate's name. observed is the study's own weather";
const UNIT = "The indicator's unit";
const ONE_IN_TEN = "exceeded in one season of ten, by Weibull's plotting position. Missing with fewer than 9 seasons";
const OVER_SETS = "of the day's flow over the manifest's parameter sets. Missing without any";

/** Each row names its member in full, so that most queries need no join. */
function named<Row extends { member: number }>(members: readonly MemberRow[], rows: readonly Row[]): (Row & Named)[] {
  return rows.map((row) => ({ ...row, name: members[row.member - 1] }));
}

const MEMBER = {
  member: whole(({ name }: Named) => name.member, "The member's number, from 1"),
  scenario: text(({ name }: Named) => name.scenario, SCENARIO),
  climate: text(({ name }: Named) => name.climate, CLIMATE),
  parameter_set: text(
    ({ name }: Named) => name.parameter_set,
    "A parameter file, a calibration's run, or study for the study's own values",
  ),
};

const MEASURED = {
  ...MEMBER,
  indicator: text((row: { indicator: string }) => row.indicator, "What is measured: see the table indicators"),
  place: text((row: { place: string }) => row.place, "The id of a gauge, reservoir or district, or basin"),
  unit: text((row: { indicator: string }) => SPECS[row.indicator].unit, UNIT),
};

function repeated(name: "scenario" | "climate" | "gauge"): (bands: readonly Band[]) => string[] {
  return (bands) => bands.flatMap((band) => Array<string>(band.simulated_m3s.length).fill(band[name]));
}

function joined(name: "simulated_m3s" | "p05_m3s" | "p50_m3s" | "p95_m3s"): (bands: readonly Band[]) => Float64Array {
  return (bands) => concatenate(bands.map((band) => band[name]));
}

export const ENSEMBLE_TABLES = {
  members: table(
    { meaning: "Each run of an ensemble", from: (all: EnsembleResult) => named(all.members, all.members) },
    {
      ...MEMBER,
      baseline: whole((row) => row.baseline, "The member that its changes are measured from"),
      temperature_c: number((row) => row.temperature_c, "On the response surface, the warming"),
      precipitation_pct: number(
        (row) => row.precipitation_pct,
        "On the response surface, precipitation as a share of the observed",
      ),
      first_day: days((row) => parseDate(row.start), "Of its period"),
      last_day: days((row) => parseDate(row.end), "Of its period"),
    },
  ),
  indicators: table(
    { meaning: "What an ensemble measures", from: (_: EnsembleResult) => Object.entries(SPECS) },
    {
      indicator: text(([name]) => name, "Its name in years, months and summary"),
      place_kind: text(([, spec]) => spec.of, "basin, gauge, reservoir or district"),
      unit: text(([, spec]) => spec.unit, UNIT),
      meaning: text(([, spec]) => spec.meaning, "Over a water year, a district's rice season, or a month"),
    },
  ),
  summary: table(
    {
      meaning: "Each member's mean indicators, and their change from its baseline",
      from: (all: EnsembleResult) => named(all.members, all.summary),
    },
    {
      ...MEASURED,
      years: whole((row) => row.years, "How many have a value"),
      mean: number((row) => row.mean, "Over those years, in the row's unit"),
      baseline_mean: number((row) => row.baseline_mean, "The same of its baseline"),
      change: number((row) => row.change, "The mean less the baseline's, in the row's unit"),
      change_pct: number(
        (row) => row.change_pct,
        "As a share of the baseline's. Missing for a day or a share, and from 0",
      ),
    },
  ),
  shortages: table(
    {
      meaning: "Each district's 1-in-10-year shortage in each member",
      from: (all: EnsembleResult) => named(all.members, all.shortages),
    },
    {
      ...MEMBER,
      district: text((row) => row.district, "The district's id"),
      seasons: whole((row) => row.seasons, "The whole rice seasons in the period"),
      shortage_1_in_10_m3: number((row) => row.shortage_1_in_10_m3, `The shortage ${ONE_IN_TEN}`),
      shortage_1_in_10_pct: number(
        (row) => row.shortage_1_in_10_pct,
        `The shortage's share of the demand ${ONE_IN_TEN}`,
      ),
      baseline_1_in_10_m3: number((row) => row.baseline_1_in_10_m3, "The same volume in its baseline"),
      baseline_1_in_10_pct: number((row) => row.baseline_1_in_10_pct, "The same share in its baseline"),
      dry_1_in_10_ha_d: number((row) => row.dry_1_in_10_ha_d, `The hectare-days of rice without water ${ONE_IN_TEN}`),
      baseline_dry_1_in_10_ha_d: number((row) => row.baseline_dry_1_in_10_ha_d, "The same in its baseline"),
    },
  ),
  years: table(
    {
      meaning: "Each member's indicators in each whole water year, and for districts in each whole rice season",
      arrowOnly: true,
      from: (all: EnsembleResult) => named(all.members, all.years),
    },
    {
      ...MEASURED,
      year: whole((row) => row.year, "That which holds most of the water year, or in which the season starts"),
      value: number((row) => row.value, "In the row's unit"),
    },
  ),
  months: table(
    {
      meaning: "Each member's mean year",
      arrowOnly: true,
      from: (all: EnsembleResult) => named(all.members, all.months),
    },
    {
      ...MEASURED,
      month: whole((row) => row.month, "1 to 12"),
      value: number((row) => row.value, "In the row's unit, as the mean over the period's whole months"),
    },
  ),
  band: table(
    {
      meaning: "Each gauge's daily flow under each scenario and climate, with its spread over parameter sets",
      arrowOnly: true,
      from: (all: EnsembleResult) => all.bands,
    },
    {
      scenario: column(repeated("scenario"), SCENARIO),
      climate: column(repeated("climate"), CLIMATE),
      gauge: column(repeated("gauge")),
      time: column((bands) => {
        const minutes = bands.map(({ start, simulated_m3s }) =>
          simulated_m3s.map((_, day) => start + day * MINUTES_PER_DAY),
        );
        return new Stamps(concatenate(minutes), MINUTES_PER_DAY);
      }),
      simulated_m3s: column(joined("simulated_m3s"), "The day's mean flow with the study's own parameters"),
      p05_m3s: column(joined("p05_m3s"), `The 5 % quantile ${OVER_SETS}`),
      p50_m3s: column(joined("p50_m3s"), `The median ${OVER_SETS}`),
      p95_m3s: column(joined("p95_m3s"), `The 95 % quantile ${OVER_SETS}`),
    },
  ),
};
