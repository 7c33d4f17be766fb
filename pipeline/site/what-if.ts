import { stringify } from "devalue";
import type { Start } from "../../model/analysis/follow.js";
import { daysWithin, type PublishedYears, publishYears, waterYears } from "../../model/analysis/what-if/years.js";
import { structureOf } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES } from "../../model/basin/parameters.js";
import { offersOf } from "../../model/basin/presets.js";
import { storedState } from "../../model/basin/saved-state.js";
import { stateNames } from "../../model/basin/simulate.js";
import type { WhatIfReport } from "../../presentation/what-if.js";
import { datesOf } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";
import { isWithheld } from "../study/site-schema.js";
import type { Chapter } from "./chapter.js";
import { inThread } from "./comparison.js";
import { compress } from "./compress.js";

const ABOUT = {
  page: "what-if",
  title: "What if",
  question: "What would warming, other reservoirs or fewer paddies change? The model runs in your browser.",
};
/** A year of more would keep a reader waiting for a minute. */
const MAX_CELLS = 50_000;
/** Of saved states in a site. Beyond it, the latest years keep theirs. */
const MAX_STATE_BYTES = 64e6;

/** Its files also give the maps their cells' series, so every site lists them, even if there are none. */
export async function whatIfChapter(prepared: Prepared): Promise<Chapter> {
  const { study, setup, parameters, initialState, datedInputs } = prepared;
  const without = (needs: string): Chapter => ({ ...ABOUT, needs, onDemand: {} });
  if (isWithheld(study, "weather")) return without("the stations' weather, which this site withholds");
  if (datedInputs.some(({ kind }) => kind && isWithheld(study, kind)))
    return without("a river's or a lake's level, which this site withholds");
  if (setup.cells.count > MAX_CELLS) return without(`a basin of at most ${MAX_CELLS.toLocaleString("en-US")} cells`);

  const names = stateNames(setup);
  const start: Start = { setup, parameters, state: initialState && storedState(initialState, names) };
  const years = waterYears(setup);
  const room = Math.floor(MAX_STATE_BYTES / (8 * names.length * setup.cells.count));
  const job = { start, kept: [...years.keys()].slice(Math.max(1, years.length - room)) };
  const { series, states } = await inThread<PublishedYears>(new URL("./what-if", import.meta.url), job);
  const { works, cells, parameterMaps = {} } = setup;
  const offers = offersOf(structureOf(setup));
  const hasPaddies = [cells.landUse.paddy, cells.landUse.rainfed_paddy].map((shares) => shares.some(Boolean));
  const report: WhatIfReport = {
    years: years.map((year, index) => ({ ...datesOf(year), canStart: index === 0 || states.has(index) })),
    reservoirs: works?.reservoirs.length ?? 0,
    districts: works?.districts.length ?? 0,
    irrigates: offers.has("ponds") && hasPaddies[0],
    hasPaddies: offers.has("ponds") && offers.has("ponding") && hasPaddies.includes(true),
    givenEt: setup.forcing.series.pet_mm !== undefined,
    parameters: PARAMETER_NAMES.filter((name) => isUsed(name, structureOf(setup)) && !(name in parameterMaps)),
  };
  return {
    ...ABOUT,
    onDemand: {
      "report.json": JSON.stringify(report),
      "start.bin": pack(start),
      ...Object.fromEntries([...states].map(([year, state]) => [`state-${year}.bin`, pack(state)])),
      ...Object.fromEntries(
        years.map((year, index) => [`series-${index}.bin`, pack(daysWithin(series, setup.period, year))]),
      ),
    },
  };
}

/** Unlike JSON, it keeps typed arrays, NaN and infinities. */
function pack(value: unknown): Uint8Array {
  return compress(new TextEncoder().encode(stringify(unshared(value))));
}

/** devalue also records which objects and buffers are shared, and that depends on what came from the cache. */
function unshared(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as Float64Array).slice();
  if (Array.isArray(value)) return value.map(unshared);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, unshared(inner)]));
}

export default function runInThread({ start, kept }: { start: Start; kept: number[] }): PublishedYears {
  return publishYears(start, kept);
}
