import { COMPARED_STATIONS } from "../../model/weather/interpolation/network.js";
import type { WindDescription } from "../../model/weather/wind/describe.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Run } from "../results/run.js";
import { changesWeather } from "../scenario/changes.js";
import type { Chapter } from "../site/chapter.js";
import { isWithheld } from "../study/site-schema.js";
import { compareInterpolation, compareWind } from "./compare.js";

const ABOUT = {
  page: "interpolation",
  title: "Interpolation",
  question: "Which method best carries the weather from the stations to the cells? (Usutani et al.)",
};

/** The page on cold regions draws its figures again, so the files are there even if they are empty. */
export async function interpolationChapter(prepared: Prepared, running: Promise<Run>): Promise<Chapter> {
  const empty = { ...ABOUT, tables: { interpolated: {}, wind: {} }, json: { interpolation: [], wind: null } };
  if (changesWeather(prepared.study)) return { ...empty, needs: "the observed weather, not a scenario's" };
  // The comparisons keep this thread busy, so they wait until the other chapters have started theirs.
  await running;
  const { groups, maps } = await compareInterpolation(prepared);
  const described = await compareWind(prepared);
  const wind = described && isWithheld(prepared.study, "weather") ? meanOnly(described) : described;
  if (groups.length === 0 && !wind)
    return { ...empty, needs: `${COMPARED_STATIONS} stations that measure one variable` };
  return {
    ...ABOUT,
    tables: { interpolated: maps, wind: wind?.maps ?? {} },
    json: { interpolation: groups, wind: wind?.report ?? null },
  };
}

/** The map of one day's wind shows what the stations measured on it. */
function meanOnly({ report, maps }: WindDescription): WindDescription {
  return {
    report: { ...report, cases: report.cases.filter(({ id }) => id === "mean") },
    maps: Object.fromEntries(Object.entries(maps).filter(([name]) => name.startsWith("mean "))),
  };
}
