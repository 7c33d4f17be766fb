import { greatest, least } from "d3";
import { html } from "htl";
import type { WorksKind } from "../../model/works/irrigation/flows.js";
import type { IrrigationReport } from "../../presentation/irrigation.js";
import type { DateRange, Summary } from "../../presentation/study.js";
import { type Control, choice, typicalYear } from "../controls.js";
import { type Files, type Row, readRows, within, yearsOf } from "../data.js";
import { remark } from "../figure.js";

export type District = IrrigationReport["districts"][number];
export type TimedRow = Row & { time: number };

/** What every figure of the chapter draws on. */
export interface Chapter {
  summary: Summary;
  report: IrrigationReport;
}

export function mainDistrict({ districts }: IrrigationReport): District | undefined {
  return (
    greatest(
      districts.filter(({ cells }) => cells.length > 0),
      ({ paddyHa }) => paddyHa,
    ) ?? districts[0]
  );
}

/** The year in which the reservoirs have most to do. */
export function driestSeason(report: IrrigationReport): string | undefined {
  const whole = report.seasons.filter(
    ({ district, return_ratio }) => district === mainDistrict(report)?.id && Number.isFinite(return_ratio),
  );
  return least(whole, (season) => season.precipitation_mm)?.year.toString();
}

/** A choice among facilities by name, and by id where names repeat. */
export function facilityChoice<Item extends { id: string; name: string }>(
  scope: string,
  label: string,
  items: readonly Item[],
  initial = items[0],
): Control<Item> {
  const nameOf = ({ id, name }: Item): string =>
    items.filter((item) => item.name === name).length > 1 ? `${name} (${id})` : name;
  return choice(scope, label, new Map(items.map((item) => [nameOf(item), item])), nameOf(initial));
}

/** The rice seasons that the run touches, by the year in which they start. */
export function seasonChoice(
  scope: string,
  { summary, report: { season } }: Chapter,
  initial = typicalYear(summary),
): Control<DateRange> {
  const { period } = summary;
  const years = [...yearsOf(period).keys()].map(Number);
  const dateIn = (year: number, day: string): string => `${year}-${day === "02-29" ? "02-28" : day}`;
  const seasons = [years[0] - 1, ...years]
    .map((year): [string, DateRange] => [
      String(year),
      { start: dateIn(year, season.start), end: dateIn(year + Number(season.end < season.start), season.end) },
    ])
    .filter(([, { start, end }]) => start <= period.end && end >= period.start);
  const options = new Map(seasons.length > 0 ? seasons : [["Whole run", period]]);
  return choice(scope, "Season", options, options.has(initial) ? initial : undefined);
}

const fetched = new Map<string, Promise<TimedRow[]>>();

/** One facility's rows within some dates. */
export async function rowsOf(files: Files, kind: WorksKind, index: number, dates: DateRange): Promise<TimedRow[]> {
  const name = `${kind}-${index}.arrows`;
  const rows = fetched.get(name) ?? readRows<TimedRow>(files[name]);
  fetched.set(name, rows);
  rows.catch(() => fetched.delete(name));
  return within(await rows, dates);
}

/** A flow as a depth a day over some paddies. */
export function asMmD(m3s: number, hectares: number): number {
  return (m3s * 8640) / hectares;
}

export function approximateNotice({ approximate }: IrrigationReport): HTMLElement {
  if (!approximate) return remark("");
  return html`<div class="synthetic" role="note"><strong>Approximate facilities.</strong> The places and sizes of this study's dams,
    weirs and districts are estimates, not surveyed data.</div>`;
}
