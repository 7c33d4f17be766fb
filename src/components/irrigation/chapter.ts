import { greatest, least } from "d3";
import { html } from "htl";
import type { WorksKind } from "../../model/works/irrigation/flows.js";
import type { IrrigationReport, ShownSeason } from "../../presentation/irrigation.js";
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
  const whole = report.seasons.filter((season) => season.district === mainDistrict(report)?.id && season.whole);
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

/** A district's seasons by name: the year in which each starts, with the date if a year has several. */
export function seasonsByName({ seasons }: IrrigationReport, district?: { id: string }): Map<string, ShownSeason> {
  const own = seasons.filter((season) => season.district === district?.id);
  const isAlone = own.every(({ year }, index) => own[index - 1]?.year !== year);
  return new Map(own.map((season) => [isAlone ? String(season.year) : season.start, season]));
}

/** Among the main district's seasons, or the run's years if it has none. */
export function seasonChoice(
  scope: string,
  { summary, report }: Chapter,
  year = typicalYear(summary),
): Control<DateRange> {
  const seasons = seasonsByName(report, mainDistrict(report));
  const options: Map<string, DateRange> = seasons.size > 0 ? seasons : yearsOf(summary.period);
  return choice(
    scope,
    "Season",
    options,
    [...options.keys()].find((name) => name.startsWith(year)),
  );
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
