import * as Inputs from "@observablehq/inputs";
import { html } from "htl";
import type { DateRange, PointReport, Summary } from "../presentation/study.js";
import { yearsOf } from "./data.js";

export type Control<Value> = HTMLElement & { value: Value };

/** What readers chose, by figure and label. A figure is rebuilt whenever the window's width changes. */
const remembered = new Map<string, unknown>();

export function choice<Value>(
  scope: string,
  label: string,
  options: Map<string, Value>,
  initial?: string,
): Control<Value> {
  const key = `${scope} ${label}`;
  const control = Inputs.select(options, { label, key: remembered.get(key) ?? initial ?? options.keys().next().value });
  control.addEventListener("input", () =>
    remembered.set(key, [...options].find(([, value]) => value === control.value)?.[0]),
  );
  control.style.display = options.size > 1 ? "" : "none";
  return control;
}

export function toggle(scope: string, label: string, initial = false): Control<boolean> {
  const key = `${scope} ${label}`;
  const control = Inputs.toggle({ label, value: remembered.get(key) ?? initial });
  control.addEventListener("input", () => remembered.set(key, control.value));
  return control;
}

/** A choice among ordered values. */
export function slider(scope: string, label: string, values: readonly string[], initial: string): Control<string> {
  const key = `${scope} ${label}`;
  const value = (remembered.get(key) as string | undefined) ?? initial;
  const input = html`<input type="range" min="0" max=${values.length - 1} aria-label=${label}>` as HTMLInputElement;
  const output = html`<output></output>`;
  const control = Object.assign(html`<label class="slider">${label} ${input} ${output}</label>`, { value });
  const read = (): void => {
    control.value = output.textContent = input.ariaValueText = values[input.valueAsNumber];
    remembered.set(key, control.value);
  };
  input.valueAsNumber = values.indexOf(value);
  input.addEventListener("input", read);
  read();
  return control;
}

/** The gauge with the largest catchment among those with scores. */
export function mainGauge({ gauges, scores }: Summary): PointReport {
  const scored = gauges.filter(({ id }) => scores.some(({ gauge }) => gauge === id));
  return (scored.length > 0 ? scored : gauges).reduce((largest, gauge) =>
    gauge.areaKm2 > largest.areaKm2 ? gauge : largest,
  );
}

export function gaugeChoice(scope: string, summary: Summary, initial = mainGauge(summary)): Control<PointReport> {
  const label = ({ id, name }: PointReport): string =>
    summary.gauges.filter((gauge) => gauge.name === name).length > 1 ? `${name} (${id})` : name;
  return choice(scope, "Gauge", new Map(summary.gauges.map((gauge) => [label(gauge), gauge])), label(initial));
}

/** The last whole year of the validation period, else of the run. */
export function typicalYear({ validation, period }: Summary): string {
  const years = [...yearsOf(period)].filter(([year]) => !validation || year <= validation.end.slice(0, 4));
  return (years.findLast(([year, { start, end }]) => start === `${year}-01-01` && end === `${year}-12-31`) ??
    years.at(-1) ?? [period.end.slice(0, 4)])[0];
}

export function periodChoice(scope: string, summary: Summary, initial = typicalYear(summary)): Control<DateRange> {
  const named = { "Whole run": summary.period, Calibration: summary.calibration, Validation: summary.validation };
  const periods = Object.entries(named).filter((entry): entry is [string, DateRange] => entry[1] !== undefined);
  return choice(scope, "Period", new Map([...periods, ...yearsOf(summary.period)]), initial);
}
