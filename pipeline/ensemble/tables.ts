import { INDICATORS, type IndicatorSpec, REGIMES } from "../../model/analysis/ensemble/indicators.js";
import type { Band, EnsembleResult, MemberRow } from "../../model/analysis/ensemble/result.js";
import { MINUTES_PER_DAY, parseDate } from "../../model/core/time.js";
import { columnsOf, concatenate, type ResultTable, Stamps, toArrow } from "../results/table.js";
import { asArrowAndCsv, type Files } from "../results/write.js";

const SPECS: Record<string, IndicatorSpec> = { ...REGIMES, ...INDICATORS };

type Kind = "text" | "whole" | "number";

/** The kinds are stated, so that a table without rows has the same columns as any other. */
function columns<Row>(rows: readonly Row[], kinds: Partial<Record<keyof Row, Kind>>): ResultTable {
  const makers = columnsOf(rows);
  return Object.fromEntries(
    Object.entries(kinds).map(([name, kind]) => [name, makers[kind as Kind]((row) => row[name as keyof Row] as never)]),
  );
}

/** Each row names its member in full, so that most queries need no join. */
function memberColumns(members: readonly MemberRow[], rows: readonly { member: number }[]): ResultTable {
  const named = rows.map(({ member }) => members[member - 1]);
  return columns(named, { member: "whole", scenario: "text", climate: "text", parameter_set: "text" });
}

function indicatorColumns(rows: readonly { indicator: string; place: string }[]): ResultTable {
  return {
    ...columns(rows, { indicator: "text", place: "text" }),
    unit: rows.map(({ indicator }) => SPECS[indicator].unit),
  };
}

function bandTable(bands: readonly Band[]): ResultTable {
  const repeated = (name: "scenario" | "climate" | "gauge"): string[] =>
    bands.flatMap((band) => Array<string>(band.simulated_m3s.length).fill(band[name]));
  const days = bands.map(({ start, simulated_m3s }) => simulated_m3s.map((_, day) => start + day * MINUTES_PER_DAY));
  const flows = ["simulated_m3s", "p05_m3s", "p50_m3s", "p95_m3s"] as const;
  return {
    scenario: repeated("scenario"),
    climate: repeated("climate"),
    gauge: repeated("gauge"),
    time: new Stamps(concatenate(days), MINUTES_PER_DAY),
    ...Object.fromEntries(flows.map((name) => [name, concatenate(bands.map((band) => band[name]))])),
  };
}

export function ensembleFiles({ members, years, months, summary, shortages, bands }: EnsembleResult): Files {
  const dates = (name: "start" | "end"): Stamps =>
    new Stamps(
      Float64Array.from(members, (row) => parseDate(row[name])),
      MINUTES_PER_DAY,
    );
  const indicators = Object.entries(SPECS).map(([indicator, { of, unit, meaning }]) => ({
    indicator,
    place_kind: of,
    unit,
    meaning,
  }));
  const small = {
    members: {
      ...memberColumns(members, members),
      ...columns(members, { baseline: "whole", temperature_c: "number", precipitation_pct: "number" }),
      first_day: dates("start"),
      last_day: dates("end"),
    },
    indicators: columns(indicators, { indicator: "text", place_kind: "text", unit: "text", meaning: "text" }),
    summary: {
      ...memberColumns(members, summary),
      ...indicatorColumns(summary),
      ...columns(summary, {
        years: "whole",
        mean: "number",
        baseline_mean: "number",
        change: "number",
        change_pct: "number",
      }),
    },
    shortages: {
      ...memberColumns(members, shortages),
      ...columns(shortages, {
        district: "text",
        seasons: "whole",
        shortage_1_in_10_m3: "number",
        shortage_1_in_10_pct: "number",
        baseline_1_in_10_m3: "number",
        baseline_1_in_10_pct: "number",
      }),
    },
  };
  return {
    ...asArrowAndCsv(small),
    "years.arrow": toArrow({
      ...memberColumns(members, years),
      ...indicatorColumns(years),
      ...columns(years, { year: "whole", value: "number" }),
    }),
    "months.arrow": toArrow({
      ...memberColumns(members, months),
      ...indicatorColumns(months),
      ...columns(months, { month: "whole", value: "number" }),
    }),
    "band.arrow": toArrow(bandTable(bands)),
  };
}
