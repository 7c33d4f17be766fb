/** The controls of the what-if page. They edit one `Settings` in place, and then call back. */
import { html } from "htl";
import { LEVERS, type Lever } from "../../model/analysis/what-if/change.js";
import { PARAMETERS, type ParameterName, type Parameters } from "../../model/basin/parameters.js";
import { limitsOf } from "../../model/core/parameter-spec.js";
import type { WhatIfReport } from "../../presentation/what-if.js";
import { withUnit } from "../format.js";
import { leversOf, type Settings } from "./settings.js";

interface Form {
  report: WhatIfReport;
  published: Parameters;
  settings: Settings;
  changed(): void;
}

interface Range {
  label: string;
  range: readonly [number, number];
  step: number;
  value: number;
  text(value: number): string;
  set(value: number): void;
}

const EFFICIENCY = "irrigation_efficiency";

function rangeControl({ label, range: [min, max], step, value, text, set }: Range, form: Form): HTMLElement {
  const input = html`<input type="range" min=${min} max=${max} step=${step} value=${value}>` as HTMLInputElement;
  const shown = html`<span aria-hidden="true"></span>`;
  const show = (now: number): void => {
    shown.textContent = input.ariaValueText = text(now);
  };
  input.addEventListener("input", () => {
    set(input.valueAsNumber);
    show(input.valueAsNumber);
    form.changed();
  });
  show(value);
  return html`<label class="lever"><span>${label}</span>${shown}${input}</label>`;
}

function leverControl(lever: Lever, form: Form): HTMLElement {
  const { unit, unchanged, ...spec } = LEVERS[lever];
  const text = (value: number): string =>
    `${lever === "warming_c" && value > 0 ? "+" : ""}${String(value).replace("-", "−")}\u00a0${unit}`;
  const set = (value: number): void => {
    form.settings[lever] = value;
  };
  return rangeControl({ ...spec, value: form.settings[lever] ?? unchanged, text, set }, form);
}

function setParameter({ settings, published }: Form, name: ParameterName, value: number): void {
  if (value === published[name]) delete settings.parameters[name];
  else settings.parameters[name] = value;
}

function efficiencyControl(form: Form): HTMLElement {
  const value = form.settings.parameters[EFFICIENCY] ?? form.published[EFFICIENCY];
  const set = (now: number): void => setParameter(form, EFFICIENCY, now);
  const { label } = PARAMETERS[EFFICIENCY];
  return rangeControl({ label, range: [0.1, 1], step: 0.01, value, text: (now) => now.toFixed(2), set }, form);
}

function spanControls(form: Form): HTMLElement[] {
  const { settings, report } = form;
  const select = (end: "start" | "end"): HTMLSelectElement =>
    html`<select>${report.years.map((year, index) => (end === "end" || year.canStart ? html`<option value=${index}>${year[end]}</option>` : ""))}</select>` as HTMLSelectElement;
  const [from, to] = [select("start"), select("end")];
  const show = (): void => {
    [from.value, to.value] = [String(settings.first), String(settings.last)];
    for (const option of to.options) option.disabled = Number(option.value) < settings.first;
  };
  const move = (first: number, last: number): void => {
    Object.assign(settings, { first, last: Math.min(last, report.years.length - 1) });
    show();
    form.changed();
  };
  from.addEventListener("input", () => move(Number(from.value), Number(from.value) + settings.last - settings.first));
  to.addEventListener("input", () => move(settings.first, Number(to.value)));
  show();
  return [html`<label>From ${from}</label>`, html`<label>To ${to}</label>`];
}

function parameterControls(form: Form): HTMLElement {
  const { settings, published, report } = form;
  const names = report.parameters.filter((name) => name !== EFFICIENCY);
  const select =
    html`<select>${names.map((name) => html`<option value=${name}>${withUnit(PARAMETERS[name])}</option>`)}</select>` as HTMLSelectElement;
  const input = html`<input type="number" step="any" required>` as HTMLInputElement;
  const [about, list] = [html`<p class="hint"></p>`, html`<ul class="hint"></ul>`];
  const chosen = (): ParameterName => select.value as ParameterName;
  const set = (name: ParameterName, value: number): void => {
    setParameter(form, name, value);
    show();
    form.changed();
  };
  const show = (): void => {
    const name = chosen();
    [input.min, input.max] = limitsOf(PARAMETERS[name]).map(String);
    input.value = String(settings.parameters[name] ?? published[name]);
    about.textContent = `${PARAMETERS[name].description} The published value is ${published[name]}.`;
    const items = names
      .filter((own) => own in settings.parameters)
      .map(
        (own) =>
          html`<li>${withUnit(PARAMETERS[own])}: ${settings.parameters[own]} <button type="button" aria-label=${`Undo ${PARAMETERS[own].label}`} onclick=${() => set(own, published[own])}>Undo</button></li>`,
      );
    list.replaceChildren(...items);
  };
  select.value = names.find((name) => name in settings.parameters) ?? names[0];
  select.addEventListener("input", show);
  input.addEventListener("change", () => input.reportValidity() && set(chosen(), input.valueAsNumber));
  show();
  return html`<div><div class="controls"><label>Parameter ${select}</label><label>Value ${input}</label></div>${about}${list}</div>`;
}

export function whatIfForm(form: Form): HTMLElement {
  const levers = leversOf(form.report).map((lever) => leverControl(lever, form));
  return html`<div>
    <div class="levers">${levers}${form.report.irrigates ? efficiencyControl(form) : ""}</div>
    ${parameterControls(form)}
    <div class="controls">${spanControls(form)}</div>
  </div>`;
}
