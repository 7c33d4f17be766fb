/** `suiden events`: the analysis of Yoshida 6.2.3 on two files, without a study. */
import { load } from "../../loaders/load.js";
import { type Series, seriesOf } from "../../loaders/series/table.js";
import type { ReadOptions } from "../../loaders/source.js";
import { quote } from "../../loaders/text.js";
import {
  analyseStorm,
  asDepthMm,
  RUNOFF_COLUMNS,
  retentionEnvelope,
  windowOf,
} from "../../model/analysis/events/analyse.js";
import { wholeDays } from "../../model/analysis/events/runs.js";
import { findStorms, type StormRules } from "../../model/analysis/events/storms.js";
import { InputError } from "../../model/core/errors.js";
import { average } from "../../model/core/sums.js";
import { formatStamp, MINUTES_PER_DAY, stampOf } from "../../model/core/time.js";
import { displayPath, readSource } from "../files.js";
import { listSome } from "../findings.js";
import { reportConflicts } from "../prepare/plausible.js";
import { Records, spanOf } from "../prepare/records.js";
import { tableOf, toCsv } from "../results/table.js";
import { describeStorm, STORM_COLUMNS } from "../storms/tables.js";
import { flowGapWarning, leftOutWarning, shortRecessionWarning } from "../storms/warnings.js";
import { fixed, note, printWarning, say } from "./print.js";

type Variable = "precipitation_mm" | "discharge_m3s";

interface Options extends StormRules, Pick<ReadOptions, "encoding" | "dateOrder" | "decimalMark"> {
  areaKm2: number;
  station?: string;
  gauge?: string;
  hydrographs?: boolean;
}

async function readSeries(path: string, variable: Variable, options: Options): Promise<Series[]> {
  const { encoding, dateOrder, decimalMark } = options;
  const loaded = await load(readSource(path), {
    encoding,
    dateOrder,
    decimalMark,
    defaultVariable: variable,
    kinds: ["series"],
    warn: printWarning,
  });
  const series = loaded.kind === "series" ? loaded.tables.map(seriesOf) : [];
  if (spanOf(series, [variable])) return series;
  throw new InputError(
    `${displayPath(path)} has no ${variable}. Name the rain first and the flow second; "suiden read" shows how a file is understood.`,
  );
}

/** The stations that have a variable, or the one of them that an option names. */
function stationsOf(records: Records, variable: Variable, option: string, named?: string): string[] {
  const all = [...records.stations.keys()].filter((id) => records.variablesOf(id).includes(variable));
  if (all.length === 0)
    throw new InputError(`There is no ${variable} on the days of the rain. Check that the two files overlap.`);
  if (named === undefined ? variable === "precipitation_mm" || all.length === 1 : all.includes(named))
    return named === undefined ? all : [named];
  throw new InputError(`Choose whose ${variable} is meant with ${option}: ${listSome(all.map(quote))}.`);
}

export async function events(rainFile: string, flowFile: string, options: Options): Promise<void> {
  const rainSeries = await readSeries(rainFile, "precipitation_mm", options);
  const flowSeries = await readSeries(flowFile, "discharge_m3s", options);
  const period = wholeDays(spanOf(rainSeries, ["precipitation_mm"]) ?? { start: 0, end: 0 });
  const [rain, flow] = [rainSeries, flowSeries].map((series) => new Records(series, period));
  for (const records of [rain, flow]) reportConflicts(records, printWarning);
  const stations = stationsOf(rain, "precipitation_mm", "--station", options.station);
  const [gauge] = stationsOf(flow, "discharge_m3s", "--gauge", options.gauge);
  const finest = (records: Records, id: string, variable: Variable): number =>
    Math.min(...records.intervalsOf(id, variable));
  const stepMinutes = Math.max(
    finest(flow, gauge, "discharge_m3s"),
    ...stations.map((id) => finest(rain, id, "precipitation_mm")),
  );
  const gauged = stations.map((id) => rain.resampleFine(id, "precipitation_mm", stepMinutes, stepMinutes));
  const meanMm = gauged[0].map((_, step) => {
    const known = gauged.map((values) => values[step]).filter((mm) => mm >= 0);
    return average(known);
  });
  // The rest of the record's last day is no gap.
  const rainMm = meanMm.subarray(0, meanMm.findLastIndex((mm) => mm >= 0) + 1);
  const flowM3s = flow.resampleFine(gauge, "discharge_m3s", stepMinutes, stepMinutes);
  const flowMm = asDepthMm(flowM3s, options.areaKm2, stepMinutes);
  const found = findStorms(rainMm, stepMinutes, options);
  const storms = found.storms.map((storm) => ({
    storm,
    about: describeStorm(storm, period.start, stepMinutes),
    ...analyseStorm(storm, rainMm.subarray(...windowOf(storm)), flowMm.subarray(...windowOf(storm)), stepMinutes),
  }));

  const timeOf = (step: number): string =>
    formatStamp(stampOf(period.start + step * stepMinutes, stepMinutes), stepMinutes);
  const hydrographs = storms.flatMap(({ storm, about, baseMm }) =>
    Array.from(baseMm, (base_mm, i) => {
      const step = windowOf(storm)[0] + i;
      return { start: about.start, time: timeOf(step), rain_mm: rainMm[step], flow_mm: flowMm[step], base_mm };
    }),
  );
  const table = options.hydrographs
    ? tableOf(hydrographs, ["start", "time", "rain_mm", "flow_mm", "base_mm"])
    : tableOf(
        storms.map(({ about, runoff }) => ({ ...about, ...runoff })),
        Object.keys({ ...STORM_COLUMNS, ...RUNOFF_COLUMNS }),
      );
  say(toCsv(table).trimEnd());

  const measured = storms.filter(({ runoff }) => Number.isFinite(runoff.direct_mm));
  const envelope = retentionEnvelope(measured.map(({ storm, runoff }) => [storm.rainMm, runoff.retention_mm]));
  note(
    `${storms.length} storms in steps of ${stepMinutes} minutes, ${measured.length} of them with flow. Rain is from ${listSome(stations.map(quote))}.`,
  );
  if (measured.length > 0)
    note(
      `The envelope of retention, as rain: retention in mm, is ${envelope.map((point) => point.map((mm) => fixed(mm, 1)).join(": ")).join(", ")}.`,
    );
  if (stepMinutes === MINUTES_PER_DAY)
    printWarning(
      "Daily records give no intensity, concentration time or peak coefficient, so storms are chosen by their totals alone.",
    );
  for (const message of shortRecessionWarning("--recession-h", options.recessionH, stepMinutes)) printWarning(message);
  const finer = stations.filter((id) => finest(rain, id, "precipitation_mm") < stepMinutes);
  if (finer.length > 0 && finer.length < stations.length && finest(flow, gauge, "discharge_m3s") < stepMinutes)
    printWarning(
      `The coarsest rain gauge sets the step. For a shorter one, choose from ${listSome(finer.map(quote))} with --station.`,
    );
  const recorded = rainMm.findIndex((mm) => mm >= 0);
  const gaps = [...rainMm.keys()].filter((step) => step > recorded && Number.isNaN(rainMm[step]));
  if (gaps.length > 0)
    printWarning(
      `The rain lacks ${gaps.length} of its steps, first at ${timeOf(gaps[0])}. A storm may be hidden there.`,
    );
  const steps = { origin: period.start, stepMinutes };
  const broken = storms
    .filter(
      ({ storm, runoff }) =>
        Number.isNaN(runoff.direct_mm) && flowMm.subarray(...windowOf(storm)).some(Number.isFinite),
    )
    .map(({ storm }) => storm.first);
  for (const message of [
    ...leftOutWarning(listSome(stations.map(quote)), found.leftOut, steps),
    ...flowGapWarning(quote(gauge), broken, steps),
  ])
    printWarning(message);
  if (measured.some(({ runoff }) => runoff.runoff_ratio_pct > 100))
    printWarning(
      "Some storms have more direct runoff than rain. Check --area-km2 and the units, and whether snow was melting.",
    );
}
