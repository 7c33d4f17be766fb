import { METRICS } from "../../model/analysis/scores.js";
import { formatDateTime, MS_PER_MINUTE } from "../../model/core/time.js";
import { listSome } from "../findings.js";
import { isTree } from "../study/yaml-file.js";
import type { Snapshot, Stored } from "./snapshot.js";

/** A heading, and the lines under it. */
export type Section = [heading: string, lines: string[]];

/** A change in a yearly total below this is rounding. */
const NOTABLE_MM = 0.005;

/** The keys whose values differ, with both. A value that is absent is undefined. */
function differences<Value>(
  before: Record<string, Value>,
  after: Record<string, Value>,
): [key: string, before?: Value, after?: Value][] {
  const [old, now] = [before, after].map((record) => new Map(Object.entries(record)));
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((key) =>
    Object.is(old.get(key), now.get(key)) ? [] : [[key, old.get(key), now.get(key)]],
  );
}

export function inputChanges(before: Snapshot["inputs"], after: Snapshot["inputs"]): string[] {
  const changes = differences(before, after).map(([file, old, now]) => [
    old === undefined ? "added" : now === undefined ? "removed" : "changed",
    file,
  ]);
  return ["added", "changed", "removed"].flatMap((verb) => {
    const files = changes.filter(([kind]) => kind === verb).map(([, file]) => file);
    return files.length > 0 ? [`${verb}: ${listSome(files, 30)}`] : [];
  });
}

/** By dotted key. Lists of files are left to the inputs, and the period has its own line. */
function flatten(tree: Record<string, unknown>, inputs: Snapshot["inputs"], prefix = ""): Record<string, string> {
  const entries = Object.entries(tree).flatMap(([key, value]): [string, string][] => {
    if (isTree(value)) return Object.entries(flatten(value, inputs, `${prefix}${key}.`));
    const isFiles = Array.isArray(value) && value.length > 0 && value.every((item) => Object.hasOwn(inputs, item));
    return isFiles || /^period\.(start|end)$/.test(prefix + key) ? [] : [[prefix + key, JSON.stringify(value)]];
  });
  return Object.fromEntries(entries);
}

function valueChanges<Value>(before: Record<string, Value>, after: Record<string, Value>): string[] {
  return differences(before, after).map(([key, old, now]) => `${key}: ${old ?? "none"} → ${now ?? "none"}`);
}

function scoreChanges(before: Snapshot, after: Snapshot): string[] {
  const [old, now] = [before, after].map(({ scores }) =>
    Object.fromEntries(
      scores().map(({ gauge, period, metric, value }) => [
        `${gauge}, ${period}, ${METRICS[metric]?.label ?? metric}`,
        value?.toFixed(METRICS[metric]?.unit === "%" ? 2 : 4),
      ]),
    ),
  );
  return valueChanges(old, now);
}

function yearChanges(before: Snapshot, after: Snapshot): string[] {
  const [old, now] = [before, after].map(({ balance }) => new Map(balance().map((row) => [row.year, row])));
  return [...new Set([...old.keys(), ...now.keys()])].sort().flatMap((year) => {
    const [was, is] = [old.get(year), now.get(year)];
    const terms = Object.keys({ ...was, ...is }).filter(
      (term) =>
        term !== "residual_mm" && term !== "year" && Math.abs((is?.[term] ?? 0) - (was?.[term] ?? 0)) >= NOTABLE_MM,
    );
    if (!is) return [`${year} removed`];
    if (!was) return [`${year} added: ${terms.map((term) => `${term} ${is[term].toFixed(1)}`).join(", ")}`];
    return terms.length > 0
      ? [
          `${year}: ${terms.map((term) => `${term} ${(was[term] ?? 0).toFixed(2)} → ${(is[term] ?? 0).toFixed(2)}`).join(", ")}`,
        ]
      : [];
  });
}

/** For each gauge of both, over the steps of both. */
function flowChanges(before: Snapshot, after: Snapshot): { line: string; changed: boolean }[] {
  const earlier = new Map(before.flow().map((row) => [`${row.time} ${row.gauge}`, row.simulated_m3s]));
  const gauges = new Map<string, { shared: number; changed: number; first: number; largest: number }>();
  for (const { gauge, time, simulated_m3s } of after.flow()) {
    const was = earlier.get(`${time} ${gauge}`);
    if (was === undefined) continue;
    const sums = gauges.get(gauge) ?? { shared: 0, changed: 0, first: 0, largest: 0 };
    gauges.set(gauge, sums);
    sums.shared++;
    if (was === simulated_m3s) continue;
    if (sums.changed++ === 0) sums.first = time;
    sums.largest = Math.max(sums.largest, Math.abs(simulated_m3s - was));
  }
  return [...gauges].map(([gauge, { shared, changed, first, largest }]) => ({
    changed: changed > 0,
    line:
      changed === 0
        ? `${gauge}: the same in all ${shared} steps that both have`
        : `${gauge}: differs in ${changed} of ${shared} steps, from ${formatDateTime(first / MS_PER_MINUTE).replace("T00:00", "")}, by up to ${Number(largest.toPrecision(3))} m³/s`,
  }));
}

function studyChanges(before: Snapshot, after: Snapshot): Section[] {
  const [was, is] = [before, after].map(({ period, version }) => ({
    period: `${period.start} to ${period.end}`,
    "suiden's version": version,
  }));
  const settings =
    before.settings && after.settings
      ? valueChanges(flatten(before.settings, before.inputs), flatten(after.settings, after.inputs))
      : [];
  const flow = flowChanges(before, after);
  const sections: Section[] = [
    ["Inputs", inputChanges(before.inputs, after.inputs)],
    ["Settings", [...valueChanges(was, is), ...settings]],
    ["Parameters", valueChanges(before.parameters, after.parameters)],
    ["Yearly totals", yearChanges(before, after)],
    ["Scores", scoreChanges(before, after)],
  ];
  const changed = sections.filter(([, lines]) => lines.length > 0);
  return changed.length > 0 || flow.some((gauge) => gauge.changed)
    ? [...changed, ["Simulated flow", flow.map(({ line }) => line)]]
    : [];
}

/** The studies of two sites are paired by name, and else in their order. */
export function changesBetween(before: Stored, after: Stored): Section[] {
  const unpaired = before.studies.filter(({ name }) => !after.studies.some((study) => study.name === name));
  const several = before.studies.length + after.studies.length > 2;
  const sections = after.studies.flatMap((study, index): Section[] => {
    const twin =
      before.studies[index]?.name === study.name
        ? before.studies[index]
        : before.studies.find(({ name }) => name === study.name);
    const earlier = twin ?? unpaired.shift();
    if (!earlier) return [["Studies", [`added: ${study.name}`]]];
    return studyChanges(earlier, study).map(([heading, lines]) => [
      several ? `${study.name}: ${heading}` : heading,
      lines,
    ]);
  });
  return [...sections, ...unpaired.map(({ name }): Section => ["Studies", [`removed: ${name}`]])];
}
