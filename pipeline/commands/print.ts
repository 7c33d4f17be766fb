import { stripVTControlCharacters } from "node:util";
import { METRICS, type Metric } from "../../model/analysis/scores.js";
import { SIMULATED } from "../../model/basin/simulated.js";
import type { YearBalance } from "../../model/core/balance.js";
import { DAYS_PER_YEAR, daysIn, type Period } from "../../model/core/time.js";
import { SUBSTANCES, type Substance } from "../../model/core/variables.js";
import { totalAreaM2 } from "../../model/terrain/cells.js";
import type { Fallback } from "../../model/weather/fallbacks.js";
import { tally } from "../cache/cache.js";
import type { BasinTerrain } from "../prepare/basin-terrain.js";
import type { Run } from "../results/run.js";
import { describeScenario } from "../scenario/changes.js";
import type { Study } from "../study/settings.js";

export const SYNTHETIC_NOTICE = "The input is synthetic: its scores are no evidence of accuracy.";

/** Users' text stays text: a name cannot steer the terminal. */
export function say(text = ""): void {
  process.stdout.write(`${stripVTControlCharacters(text)}\n`);
}

export function note(text: string): void {
  process.stderr.write(`${stripVTControlCharacters(text)}\n`);
}

export function printWarning(message: string): void {
  note(`Warning: ${message}`);
}

export function printResumed(runs: number): void {
  note(`Resuming after ${runs} finished runs.`);
}

/** What the cache saved since this was last called, and what had to be done. */
export function printReuse(): void {
  const shown = (["terrain", "files", "simulations"] as const).flatMap((step) => {
    const { reused = 0, computed = 0 } = tally.get(step) ?? {};
    return reused + computed > 0 ? [`${step} ${computed} of ${reused + computed}`] : [];
  });
  if ([...tally.values()].some(({ reused }) => reused > 0))
    note(`Computed anew: ${shown.join(", ")}. The rest came from the cache.`);
  tally.clear();
}

/** The first `textColumns` are aligned left, and the rest right. */
export function printTable(headings: readonly string[], rows: readonly (readonly string[])[], textColumns = 1): void {
  if (rows.length === 0) return;
  const lines = [headings, ...rows];
  const widths = headings.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  say();
  for (const line of lines) {
    say(
      line
        .map((cell, column) => (column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column])))
        .join("  ")
        .trimEnd(),
    );
  }
}

export function fixed(value: number | undefined, digits: number): string {
  return value === undefined || Number.isNaN(value) ? "-" : value.toFixed(digits);
}

export function printTerrain({ cells, points, description }: BasinTerrain): void {
  say(`${description}, ${fixed(totalAreaM2(cells) / 1e6, 2)} km²`);
  printTable(
    ["Point", "Kind", "Moved (m)", "Area (km²)", "Stated (km²)", "Difference"],
    points.map(({ id, kind, cell, snap, statedAreaKm2 }) => [
      id,
      kind,
      fixed(snap.movedM, 0),
      fixed(cells.upstreamAreaM2[cell] / 1e6, 2),
      fixed(statedAreaKm2, 2),
      statedAreaKm2 ? `${fixed(100 * (cells.upstreamAreaM2[cell] / 1e6 / statedAreaKm2 - 1), 1)} %` : "-",
    ]),
    2,
  );
}

export function printFallbacks(fallbacks: readonly Fallback[]): void {
  printTable(
    ["Missing", "Fallback", "Days"],
    fallbacks.map(({ variable, method, days }) => [variable, method, String(days)]),
    2,
  );
}

export function printScores({ scores, prepared }: Run): void {
  const metrics = Object.keys(METRICS) as Metric[];
  const rows = scores
    .filter(({ metric }) => metric === metrics[0])
    .map(({ gauge, period }) => {
      const own = scores.filter((row) => row.gauge === gauge && row.period === period);
      return [gauge, period, ...own.map(({ metric, value }) => fixed(value, METRICS[metric].unit === "%" ? 1 : 3))];
    });
  const labels = metrics.map((metric) =>
    METRICS[metric].unit ? `${METRICS[metric].label} (${METRICS[metric].unit})` : METRICS[metric].label,
  );
  printTable(["Gauge", "Period", ...labels], rows, 2);
  if (rows.length > 0) say("PBIAS is positive when the model is too low.");
  printScenario(prepared.study);
  if (prepared.study.synthetic) say(SYNTHETIC_NOTICE);
}

export function printScenario(study: Study): void {
  const description = describeScenario(study);
  if (description) say(`\nScenario. ${description}`);
}

export function printBalance(substance: Substance, balance: readonly YearBalance[], period: Period): void {
  const { unit, suffix } = SUBSTANCES[substance];
  const days = daysIn(period);
  // Less than a year says nothing about a year.
  const years = days < 365 ? 1 : days / DAYS_PER_YEAR;
  const perYear = (name: string): string =>
    fixed(balance.reduce((sum, row) => sum + row[name], 0) / years, substance === "sediment" ? 3 : 1);
  const terms = Object.entries(SIMULATED).flatMap(([name, spec]) =>
    spec.role === "flux" && spec.boundary && balance.some((row) => row[name])
      ? [[`${spec.boundary === "in" ? "+" : "-"} ${spec.label}`, perYear(name)]]
      : [],
  );
  const worst = Math.max(...balance.map((row) => Math.abs(row[`residual_${suffix}`])));
  printTable(
    [
      `${substance[0].toUpperCase()}${substance.slice(1)} balance`,
      days < 365 ? `${unit} in ${days} days` : `${unit} a year`,
    ],
    [
      ...terms,
      ["= Change in storage", perYear(`storage_change_${suffix}`)],
      ["  Largest residual", worst.toExponential(1)],
    ],
  );
}
