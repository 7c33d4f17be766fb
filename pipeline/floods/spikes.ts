/** Stages that a river cannot have had. One such value would flood or drain a whole plain. */
import { quote } from "../../loaders/text.js";
import type { Warn } from "../../model/core/errors.js";
import { formatStamp, MINUTES_PER_DAY, stampOf } from "../../model/core/time.js";
import { listSome } from "../findings.js";
import type { Records } from "../prepare/records.js";

/** A leap from the last sound stage that no river makes, and what each day between the two adds to that. */
const [IMPOSSIBLE_M, PER_DAY_M] = [10, 1];
/** A lone value this far beyond both its neighbours is doubtful, but a flashy river's day can be. */
const DOUBTFUL_M = 3;

interface Reading {
  /** From the records' start. */
  minute: number;
  minutes: number;
  stageM: number;
}

/** Each stage once, at the interval that it was measured at, since a mean would dilute a spike. */
function readingsOf(records: Records, station: string): Reading[] {
  const finest = Math.min(...records.intervalsOf(station, "stage_m"));
  const spans = records.spans(station, "stage_m", finest);
  const readings: Reading[] = [];
  records.resample(station, "stage_m", finest).forEach((stageM, step) => {
    const span = spans?.[step] ?? 1;
    if (!Number.isNaN(stageM) && step % span === 0)
      readings.push({ minute: step * finest, minutes: span * finest, stageM });
  });
  return readings;
}

/** Walks both ways from the median stage, so that a run of bad values, or one at an end, is found too. */
function impossibleAmong(readings: readonly Reading[]): Set<Reading> {
  const median = readings.indexOf(readings.toSorted((a, b) => a.stageM - b.stageM)[readings.length >> 1]);
  const impossible = new Set<Reading>();
  for (const walk of [readings.slice(median), readings.slice(0, median + 1).reverse()]) {
    let [sound] = walk;
    for (const reading of walk) {
      const days = Math.abs(reading.minute - sound.minute) / MINUTES_PER_DAY;
      if (Math.abs(reading.stageM - sound.stageM) > IMPOSSIBLE_M + PER_DAY_M * days) impossible.add(reading);
      else sound = reading;
    }
  }
  return impossible;
}

/** A station's stages at an interval, with NaN for the impossible ones. */
export function soundStages(records: Records, station: string, intervalMinutes: number, warn: Warn): Float64Array {
  const readings = readingsOf(records, station);
  const impossible = impossibleAmong(readings);
  const sound = readings.filter((reading) => !impossible.has(reading));
  const doubtful = sound.filter(({ stageM }, i) => {
    const [beforeM, afterM] = [sound[i - 1] ?? sound[i + 1], sound[i + 1] ?? sound[i - 1]].map(
      (other) => other?.stageM,
    );
    return stageM > Math.max(beforeM, afterM) + DOUBTFUL_M || stageM < Math.min(beforeM, afterM) - DOUBTFUL_M;
  });
  const report = (faults: readonly Reading[], limitM: number, outcome: string): void => {
    const listed = faults.map(
      ({ minute, minutes, stageM }) =>
        `${Number(stageM.toFixed(2))} m at ${formatStamp(stampOf(records.period.start + minute, minutes), minutes)}`,
    );
    if (listed.length > 0)
      warn(
        `floods.stages: ${quote(station)} has ${listSome(listed, 5)}, over ${limitM} m from the stages around. ${outcome}`,
      );
  };
  report(
    readings.filter((reading) => impossible.has(reading)),
    IMPOSSIBLE_M,
    "Such a stage counts as missing.",
  );
  report(doubtful, DOUBTFUL_M, "Such a stage is used as given; blank it if it is a fault.");

  const stagesM = records.resample(station, "stage_m", intervalMinutes);
  for (const { minute, minutes } of impossible)
    stagesM.fill(Number.NaN, Math.floor(minute / intervalMinutes), Math.ceil((minute + minutes) / intervalMinutes));
  return stagesM;
}
