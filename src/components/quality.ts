import { flatRollup, max, min, sum } from "d3";
import { FLAGS, type Flag, isWithheld, OBSERVED, type ObservedVariable } from "../model/weather/observations.js";
import type { Summary } from "../presentation/study.js";
import { remark, tableFigure } from "./figure.js";
import { capitalised, fixed, short } from "./format.js";

const MAX_ROWS = 60;

interface Subject {
  station: string;
  variable: ObservedVariable;
}

type FlagRun = Subject & { flag: Flag; first: string; last: string; values: number };
type Conflict = Subject & { time: string; kept: number; kept_file: string; dropped: number; dropped_file: string };

function subjectColumns({ stations, gauges }: Summary): { heading: string; value(item: Subject): string }[] {
  return [
    {
      heading: "Station",
      value: ({ station }) => [...stations, ...gauges].find(({ id }) => id === station)?.name || station,
    },
    { heading: "Variable", value: ({ variable }) => OBSERVED[variable].label },
  ];
}

function firstRows(count: number, table: string): string {
  return count > MAX_ROWS
    ? ` These are the first ${MAX_ROWS} of ${fixed(count)} rows; ${table}.csv in the results has all.`
    : "";
}

export function flagTable(summary: Summary, runs: readonly FlagRun[]): HTMLElement {
  if (runs.length === 0) return remark("No value is flagged.");
  const totals = flatRollup(
    runs,
    (own): FlagRun => ({
      ...own[0],
      first: min(own, (run) => run.first) ?? "",
      last: max(own, (run) => run.last) ?? "",
      values: sum(own, (run) => run.values),
    }),
    (run) => `${run.station}\n${run.variable}\n${run.flag}`,
  ).map(([, total]) => total);
  const label = (flag: Flag): string => capitalised(flag.replace("_", " "));
  const meanings = [...new Set(runs.map(({ flag }) => flag))].map(
    (flag) => `${label(flag)}: ${FLAGS[flag].replace(/^./, (letter) => letter.toLowerCase())}.`,
  );
  return tableFigure<FlagRun>(
    totals.slice(0, MAX_ROWS),
    [
      ...subjectColumns(summary),
      { heading: "Flag", value: ({ flag }) => label(flag) },
      { heading: "Used", value: ({ flag }) => (isWithheld(flag) ? "No" : "Yes") },
      { heading: "First", value: ({ first }) => first },
      { heading: "Last", value: ({ last }) => last },
      { heading: "Values", value: ({ values }) => values, format: (values) => fixed(values) },
    ],
    { title: "Flagged values", text: meanings.join(" ") + firstRows(totals.length, "flags") },
  );
}

export function conflictTable(summary: Summary, conflicts: readonly Conflict[]): HTMLElement {
  if (conflicts.length === 0) return remark("No two files disagree on a value.");
  return tableFigure<Conflict>(
    conflicts.slice(0, MAX_ROWS),
    [
      ...subjectColumns(summary),
      { heading: "Time", value: ({ time }) => time },
      { heading: "Kept", value: ({ kept }) => kept, format: short },
      { heading: "From", value: ({ kept_file }) => kept_file },
      { heading: "Dropped", value: ({ dropped }) => dropped, format: short },
      { heading: "Which was in", value: ({ dropped_file }) => dropped_file },
    ],
    {
      title: "Where files disagree",
      text: `A value without a flag beats a provisional one. Otherwise the later download wins, or the later file in the study.${firstRows(conflicts.length, "conflicts")}`,
    },
  );
}
