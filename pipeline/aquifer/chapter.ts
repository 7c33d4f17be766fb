import { simulate } from "../../model/basin/simulate.js";
import { formatDate } from "../../model/core/time.js";
import { createPlainRecorder, type PlainRecord } from "../../model/land/aquifer/recorder.js";
import { withLining } from "../../model/land/aquifer/setup.js";
import { LININGS, type PlainReport } from "../../presentation/groundwater.js";
import type { Prepared } from "../prepare/prepared.js";
import { dayStamps } from "../results/table.js";
import { mean } from "../review/claim.js";
import type { Chapter } from "../site/chapter.js";
import { type Comparison, inThread } from "../site/comparison.js";
import { isWithheld } from "../study/site-schema.js";
import type { AquiferRun } from "./plain.js";

const ABOUT = {
  page: "groundwater",
  title: "Groundwater and drains",
  question: "Where do a plain's drains gain from its groundwater, and where do they feed it? (Takeuchi)",
};

type Days = PlainRecord["days"];
type Linings = Partial<Record<"lined" | "unlined", Days>>;

/** The runs with every drain lined and with none, unless that is the study's own. */
async function startLinings({ setup, parameters, initialState }: Prepared): Promise<Linings> {
  const { aquifer } = setup;
  const run = async (lined: boolean): Promise<Days | undefined> => {
    if (!aquifer?.nodes.some(({ reach }) => reach && reach.lined !== lined)) return undefined;
    const job: Comparison = { setup: { ...setup, aquifer: withLining(aquifer, lined) }, parameters, initialState };
    return inThread(new URL("./chapter", import.meta.url), job);
  };
  const [lined, unlined] = await Promise.all([run(true), run(false)]);
  return { lined, unlined };
}

export default function runInThread({ setup, parameters, initialState }: Comparison): Days {
  const { onStep, kept } = createPlainRecorder(setup);
  simulate(setup, parameters, { initialState, onStep });
  return kept.days;
}

export async function groundwaterChapter(prepared: Prepared, running: Promise<AquiferRun>): Promise<Chapter> {
  const { setup, study } = prepared;
  const [others, { plain }] = await Promise.all([startLinings(prepared), running]);
  if (!setup.aquifer || !plain) return { ...ABOUT, needs: "model: aquifer" };
  const runs = LININGS.map((lining) => ({ lining, days: (lining !== "own" && others[lining]) || plain.days }));
  const { netByMonthM3s, storm, low, raised } = plain;
  const report: PlainReport = {
    netByMonthM3s,
    // A profile shows the level at its outlet.
    ...(setup.aquifer.records && isWithheld(study, "flow") ? { raised: {} } : { storm, low, raised }),
    nodes: setup.aquifer.nodes.map(({ position, bedM, groundM, reach }, node) => ({
      position,
      bedM,
      groundM,
      drain: reach?.drain,
      next: reach?.next ?? -1,
      lengthM: reach?.lengthM ?? 0,
      endBedM: reach?.endBedM ?? bedM,
      lined: reach?.lined ?? false,
      weir: reach?.weir?.id,
      netM3s: plain.nodes.gainedM3s[node] - plain.nodes.lostM3s[node],
    })),
    mapDates: plain.maps.map(({ midnight }) => formatDate(midnight)),
    linings: runs.map(({ lining, days }) => ({
      lining,
      gained_m3s: mean(days.gained_m3s),
      lost_m3s: mean(days.lost_m3s),
      outflow_m3s: mean(days.outflow_m3s),
      water_table_depth_m: mean(days.water_table_depth_m),
    })),
  };
  const series = runs.flatMap(({ lining, days }) =>
    Object.entries(days).map(([name, values]) => [`${lining}_${name}`, values]),
  );
  return {
    ...ABOUT,
    tables: {
      "plain-days": { time: dayStamps(setup.period), ...Object.fromEntries(series) },
      "water-tables": Object.fromEntries(plain.maps.map(({ waterTableM }, i) => [report.mapDates[i], waterTableM])),
    },
    json: { groundwater: report },
  };
}
