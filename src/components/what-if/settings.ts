/** The page's settings, and their form in its address. */

import { type Change, LEVERS, type Lever, settingOf } from "../../model/analysis/what-if/change.js";
import { type ParameterName, type Parameters, resolveParameters } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import type { WhatIfReport } from "../../presentation/what-if.js";
import type { Span } from "./runner.js";

export interface Settings extends Span, Change {
  parameters: Partial<Parameters>;
}

/** Those that can make a difference in this basin. */
export function leversOf({ reservoirs, hasPaddies }: WhatIfReport): Lever[] {
  const absent = { capacity_pct: reservoirs === 0, abandoned_pct: !hasPaddies } as Record<Lever, boolean>;
  return (Object.keys(LEVERS) as Lever[]).filter((lever) => !absent[lever]);
}

export function toQuery({ first, last, parameters, ...levers }: Settings, { years }: WhatIfReport): string {
  const moved = Object.entries(levers).filter(([lever, value]) => value !== LEVERS[lever as Lever].unchanged);
  const entries = [["from", years[first].start], ["to", years[last].end], ...moved, ...Object.entries(parameters)];
  return new URLSearchParams(entries.map(([key, value]) => [String(key), String(value)])).toString();
}

/** What cannot be used is left out and named, so that no link quietly shows another run than its author saw. */
export function fromQuery(query: string, report: WhatIfReport, year: number): { settings: Settings; faults: string[] } {
  const settings: Settings = { first: year, last: -1, parameters: {} };
  const faults: string[] = [];
  for (const [key, text] of new URLSearchParams(query)) {
    try {
      set(settings, key, text, report);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(`${key}=${text} was left out. ${error.message}`);
    }
  }
  if (settings.last >= 0 && settings.last < settings.first)
    faults.push("The run ended before its start, so it is one year long.");
  return { settings: { ...settings, last: Math.max(settings.first, settings.last) }, faults };
}

function set(settings: Settings, key: string, text: string, report: WhatIfReport): void {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (key === "from" || key === "to") {
    const index = report.years.findIndex(({ start, end, canStart }) =>
      key === "to" ? end === text : canStart && start === text,
    );
    if (index < 0) throw new InputError(`No run can ${key === "to" ? "end" : "start"} on that day.`);
    settings[key === "to" ? "last" : "first"] = index;
  } else if (leversOf(report).includes(key as Lever)) {
    settings[key as Lever] = settingOf({ [key]: value }, key as Lever);
  } else if (report.parameters.includes(key as ParameterName)) {
    settings.parameters[key as ParameterName] = resolveParameters({ [key]: value })[key as ParameterName];
  } else throw new InputError("This study has no such setting.");
}
