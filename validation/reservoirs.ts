/** The rule of `suiden reservoir` on real reservoirs: fitted on the first 60 % of each record, and run freely on the rest. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { load } from "../loaders/load.js";
import { seriesOf } from "../loaders/series/table.js";
import { MINUTES_PER_DAY, type Period } from "../model/core/time.js";
import { fixed, printTable } from "../pipeline/commands/print.js";
import { readSource } from "../pipeline/files.js";
import { learnFromRecords } from "../pipeline/irrigation/learn.js";
import { Records, spanOf } from "../pipeline/prepare/records.js";
import { median } from "./basins.js";

const FITTED_SHARE = 0.6;
const COLUMNS = ["release", "releaseByMean", "storage", "storageByMean"] as const;

export type ReservoirScore = { id: string } & Record<(typeof COLUMNS)[number], number>;

export async function scoreReservoirs(folder: string): Promise<ReservoirScore[]> {
  const paths = readdirSync(folder).map((name) => join(folder, name, "reservoir_records.csv"));
  const results: ReservoirScore[] = [];
  for (const path of paths.filter(existsSync)) {
    const loaded = await load(readSource(path));
    const series = loaded.kind === "series" ? loaded.tables.map(seriesOf) : [];
    const records = new Records(series, spanOf(series, ["inflow_m3s"]) as Period);
    for (const id of records.stations.keys()) {
      const inflowM3s = records.resample(id, "inflow_m3s", MINUTES_PER_DAY);
      const first = inflowM3s.findIndex(Number.isFinite);
      const fittedDays = Math.floor(FITTED_SHARE * (inflowM3s.findLastIndex(Number.isFinite) + 1 - first));
      const fitEnd = records.period.start + (first + fittedDays) * MINUTES_PER_DAY;
      const { scores } = await learnFromRecords(records, id, { fitEnd }, () => {});
      const nse = (record: string, method: string): number =>
        scores.find((row) => row.period === "validation" && row.record === record && row.method === method)?.nse ??
        Number.NaN;
      results.push({
        id,
        release: nse("release", "rule"),
        releaseByMean: nse("release", "days_mean"),
        storage: nse("storage", "rule"),
        storageByMean: nse("storage", "days_mean"),
      });
    }
  }
  return results;
}

export async function printReservoirs(folder: string): Promise<void> {
  const results = await scoreReservoirs(folder);
  printTable(
    ["Reservoir", "NSE of release", "by the day's mean", "NSE of storage", "by the day's mean"],
    [
      ...results.map((result) => [result.id, ...COLUMNS.map((name) => fixed(result[name], 3))]),
      ["Median", ...COLUMNS.map((name) => fixed(median(results.map((result) => result[name])), 3))],
    ],
  );
}
