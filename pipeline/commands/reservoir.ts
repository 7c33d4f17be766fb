/** `suiden reservoir`: learns each reservoir's rule from its records, and tests it on the later ones. */
import { basename, join } from "node:path";
import { Document, isMap, visit } from "yaml";
import { load } from "../../loaders/load.js";
import { seriesOf } from "../../loaders/series/table.js";
import type { ReadOptions } from "../../loaders/source.js";
import { quote } from "../../loaders/text.js";
import { wholeDays } from "../../model/analysis/events/runs.js";
import { METRICS } from "../../model/analysis/scores.js";
import { InputError } from "../../model/core/errors.js";
import { MINUTES_PER_DAY, parseDate } from "../../model/core/time.js";
import { namesOf } from "../../model/core/variables.js";
import { displayPath, readSource, sha256 } from "../files.js";
import { listSome, mapAll } from "../findings.js";
import { keysOf, type Learnt, learnFromRecords } from "../irrigation/learn.js";
import { reportConflicts } from "../prepare/plausible.js";
import { Records, spanOf } from "../prepare/records.js";
import { checkPublishable, type FolderKind, publishFiles } from "../results/folder.js";
import { concatenate, type ResultTable, Stamps, tableOf, toCsv } from "../results/table.js";
import { fixed, printTable, printWarning, say } from "./print.js";

const RULES: FolderKind = {
  marker: "manifest.json",
  format: "suiden-reservoir",
  version: 1,
  contents: "reservoir rules",
};
const KEYS_FILE = "rules.yaml";

interface Options extends Pick<ReadOptions, "encoding" | "dateOrder" | "decimalMark"> {
  fitUntil: string;
  out: string;
  reservoir?: string;
  capacityM3?: number;
}

export async function reservoir(file: string, options: Options): Promise<void> {
  const { fitUntil, out, reservoir: named, capacityM3, ...reading } = options;
  const fitEnd = parseDate(fitUntil) + MINUTES_PER_DAY;
  if (Number.isNaN(fitEnd))
    throw new InputError(`--fit-until is ${quote(fitUntil)}, but must be a date that exists, written YYYY-MM-DD.`);
  await checkPublishable(out, RULES);
  const source = readSource(file);
  const loaded = await load(source, { ...reading, kinds: ["series"], warn: printWarning });
  const series = loaded.kind === "series" ? loaded.tables.map(seriesOf) : [];
  const span = spanOf(series, ["inflow_m3s"]);
  if (!span || !spanOf(series, ["storage_m3"]) || !spanOf(series, ["release_m3s"]))
    throw new InputError(
      `${displayPath(file)} needs a date, storage_m3, inflow_m3s and release_m3s. Turn any levels into storage first. "suiden read" shows how a file is understood.`,
    );
  const records = new Records(series, wholeDays(span));
  reportConflicts(records, printWarning);
  const all = [...records.stations.keys()];
  if (named !== undefined && !all.includes(named))
    throw new InputError(`${displayPath(file)} has no reservoir ${quote(named)}. It has ${listSome(all.map(quote))}.`);
  const ids = named === undefined ? all : [named];
  if (capacityM3 && ids.length > 1)
    throw new InputError("--capacity-m3 is that of one reservoir. Choose it with --reservoir.");
  const learnt = await mapAll(ids, (id) => learnFromRecords(records, id, { fitEnd, capacityM3 }, printWarning));

  const scores = learnt.flatMap(({ id, scores: own }) =>
    own.flatMap(({ period, record, method, ...values }) =>
      namesOf(METRICS).map((metric) => ({ reservoir: id, period, record, method, metric, value: values[metric] })),
    ),
  );
  const files = {
    "reservoirs.csv": toCsv(runsOf(learnt)),
    "scores.csv": toCsv(tableOf(scores)),
    [KEYS_FILE]: keysText(learnt, fitUntil),
  };
  await publishFiles(out, RULES, files, { fit_until: fitUntil, inputs: { [basename(file)]: sha256(source.bytes) } });
  printScores(learnt);
  say(
    `\nResults are in ${displayPath(out)}. Copy the keys of ${displayPath(join(out, KEYS_FILE))} into a study, and add each reservoir's position.`,
  );
}

function runsOf(learnt: readonly Learnt[]): ResultTable {
  const joined = (values: (one: Learnt) => Float64Array): Float64Array => concatenate(learnt.map(values));
  const eachDay = <Value>(value: (one: Learnt, day: number) => Value): Value[] =>
    learnt.flatMap((one) => Array.from(one.observed.days, (_, day) => value(one, day)));
  return {
    reservoir: eachDay(({ id }) => id),
    time: new Stamps(Float64Array.from(eachDay(({ start }, day) => start + day * MINUTES_PER_DAY)), MINUTES_PER_DAY),
    period: eachDay(({ fittedDays }, day) => (day < fittedDays ? "calibration" : "validation")),
    inflow_m3s: joined(({ observed }) => observed.inflowM3s),
    outflow_m3s: joined(({ simulated }) => simulated.releaseM3s),
    storage_m3: joined(({ simulated }) => simulated.storageM3),
    observed_release_m3s: joined(({ observed }) => observed.releaseM3s),
    observed_storage_m3: joined(({ observed }) => observed.storageM3),
  };
}

function keysText(learnt: readonly Learnt[], fitUntil: string): string {
  const document = new Document({
    irrigation: { reservoirs: Object.fromEntries(learnt.map((one) => [one.id, keysOf(one)])) },
  });
  document.commentBefore = ` Learnt by "suiden reservoir" from the records up to ${fitUntil}. docs/guides/reservoirs.md explains each key.`;
  visit(document, {
    Map(_, node) {
      node.flow = node.items.every(({ value }) => !isMap(value));
    },
  });
  return document.toString({ lineWidth: 0 });
}

function printScores(learnt: readonly Learnt[]): void {
  const rows = learnt.flatMap(({ id, scores }) =>
    [...new Set(scores.map(({ period }) => period))].map((period) => {
      const nse = (record: string, method: string): string =>
        fixed(scores.find((row) => row.period === period && row.record === record && row.method === method)?.nse, 3);
      return [
        id,
        period,
        nse("release", "rule"),
        nse("release", "days_mean"),
        nse("storage", "rule"),
        nse("storage", "days_mean"),
      ];
    }),
  );
  printTable(
    ["Reservoir", "Period", "NSE of release", "by the day's mean", "NSE of storage", "by the day's mean"],
    rows,
    2,
  );
  say("Each period is one free run, from its first storage and the recorded inflow.");
}
