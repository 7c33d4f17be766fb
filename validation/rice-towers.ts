/** Paddies against flux towers and recorded intakes. Nothing is fitted: every parameter has its default. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Papa from "papaparse";
import { score } from "../model/analysis/scores.js";
import { simulate } from "../model/basin/simulate.js";
import { areaWeights, basinMean } from "../model/core/balance.js";
import { scheduleOf } from "../model/core/schedule.js";
import { average, sum } from "../model/core/sums.js";
import { formatDate } from "../model/core/time.js";
import { fixed, printTable, say } from "../pipeline/commands/print.js";
import { writeFiles } from "../pipeline/files.js";
import { OpenStudy } from "../pipeline/library/study.js";
import { readRows } from "./lumped-basin.js";

interface Site {
  id: string;
  lon: number;
  lat: number;
}
type Dated = { station: string; date: string } & Record<string, number | null>;
type Day = { date: string } & Record<"etMm" | "referenceMm" | "pondMm" | "intakeM3", number>;

/** The two sites whose farm work is documented, in the one year for which it is (Delwiche et al. 2021). */
const OWN_DATES: Record<string, { year: string; transplant: string; harvest: string; drained: [string, string] }> = {
  "JP-Mse": { year: "2012", transplant: "05-02", harvest: "09-12", drained: ["06-24", "06-28"] },
  "KR-CRK": { year: "2018", transplant: "04-27", harvest: "08-28", drained: ["06-06", "06-20"] },
};
/** Sacramento's rice is sown into water in the first half of May, and stands flooded for about four months. */
const SACRAMENTO = { site: "US-Twt", crop: { transplant: "05-10", growing_d: 120 } };

/** A square kilometre of paddies, with all the water that the crop needs. Without a crop it has the default season. */
async function runField({ id, lon, lat }: Site, weather: readonly Dated[], crop?: object): Promise<Day[]> {
  const folder = mkdtempSync(join(tmpdir(), "suiden-tower-"));
  try {
    const study = {
      version: 2,
      terrain: { bands: { at: [lon, lat], area_km2: 1, elevation_m: [0, 1, 2] } },
      land_use: { rest: "paddy" },
      stations: "stations.csv",
      weather: "weather.csv",
      paddy: crop && { cropping: [{ crops: [crop] }] },
    };
    writeFiles(folder, {
      "study.yaml": JSON.stringify(study),
      "stations.csv": `id,lon,lat\n${id},${lon},${lat}\n`,
      "weather.csv": Papa.unparse(weather.filter(({ station }) => station === id)),
    });
    const { setup, parameters } = await new OpenStudy(folder, undefined, { warn() {} }).prepare();
    const weirs = [
      { id, cell: -1, district: 0, capacityM3s: Number.POSITIVE_INFINITY, passM3s: scheduleOf(0, "steps") },
    ];
    const districts = [{ id, cells: [...setup.cells.downstream.keys()], outsideM2: 0 }];
    const weights = areaWeights(setup.cells);
    const days: Day[] = [];
    simulate(
      { ...setup, works: { reservoirs: [], weirs, districts, demand: "crop", releases: "on_time" } },
      parameters,
      {
        onStep: ({ state, fluxes, flows }, clock) =>
          days.push({
            date: formatDate(clock.minute),
            etMm: basinMean(fluxes.evapotranspiration_mm, weights),
            referenceMm: basinMean(fluxes.reference_et_mm, weights),
            pondMm: basinMean(state.pond_mm, weights),
            intakeM3: flows.districts.intake[0],
          }),
      },
    );
    return days;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export interface TowerScore {
  site: string;
  ownDates: boolean;
  days: number;
  observedMmD: number;
  /** Of suiden, and of plain FAO-56. The bias is positive when they are too high. */
  ours: { biasPct: number; nse: number };
  fao56: { biasPct: number; nse: number };
  /** Means, and suiden's RMSE. A water table below the ground counts as no pond. */
  pond: Record<"days" | "observedMm" | "simulatedMm" | "rmseMm", number>;
}

function scoreSite(site: string, ownDates: boolean, days: readonly Day[], observed: readonly Dated[]): TowerScore {
  const byDate = new Map(observed.filter(({ station }) => station === site).map((row) => [row.date, row]));
  const etMm = days.map(({ date }) => byDate.get(date)?.et_mm ?? Number.NaN);
  const levelMm = days.map(({ date }) => Math.max(0, byDate.get(date)?.water_level_mm ?? Number.NaN));
  const fit = (name: "etMm" | "referenceMm") => {
    const { pbias, nse } = score(
      days.map((day) => day[name]),
      etMm,
    );
    return { biasPct: -pbias, nse };
  };
  const measured = days.filter((_, i) => levelMm[i] >= 0);
  return {
    site,
    ownDates,
    days: etMm.filter(Number.isFinite).length,
    observedMmD: average(etMm.filter(Number.isFinite)),
    ours: fit("etMm"),
    fao56: fit("referenceMm"),
    pond: {
      days: measured.length,
      observedMm: average(levelMm.filter(Number.isFinite)),
      simulatedMm: average(measured.map(({ pondMm }) => pondMm)),
      rmseMm: score(
        days.map(({ pondMm }) => pondMm),
        levelMm,
      ).rmse,
    },
  };
}

/** From transplanting to harvest where the dates are known, and from May to September with the default season. */
export async function scoreTowers(folder: string): Promise<TowerScore[]> {
  const [weather, observed] = ["weather.csv", "observed.csv"].map((name) => readRows<Dated>(join(folder, name)));
  const scores: TowerScore[] = [];
  for (const site of readRows<Site>(join(folder, "sites.csv"))) {
    if (site.id in OWN_DATES) {
      const { year, transplant, harvest, drained } = OWN_DATES[site.id];
      const calendar = [{ start: drained[0], end: drained[1], drained: true }];
      const days = await runField(site, weather, { transplant, harvest, calendar });
      const season = days.filter(({ date }) => date >= `${year}-${transplant}` && date <= `${year}-${harvest}`);
      scores.push(scoreSite(site.id, true, season, observed));
    }
    const summers = (await runField(site, weather)).filter(({ date }) => /-0[5-9]-/.test(date));
    scores.push(scoreSite(site.id, false, summers, observed));
  }
  return scores;
}

/** Each month's share of the intake from April to October, in per cent, over the years that have both. */
export async function sacramentoShape(folder: string): Promise<Record<"month" | "observed" | "simulated", number>[]> {
  const site = readRows<Site>(join(folder, "sites.csv")).find(({ id }) => id === SACRAMENTO.site) as Site;
  const days = await runField(site, readRows<Dated>(join(folder, "weather.csv")), SACRAMENTO.crop);
  const intakes = readRows<{ month: string; intake_m3: number }>(join(folder, "sacramento_intakes.csv"));
  const whole = new Set(days.filter(({ date }) => date.endsWith("-10-31")).map(({ date }) => date.slice(0, 4)));
  const years = new Set(intakes.map(({ month }) => month.slice(0, 4)).filter((year) => whole.has(year)));
  const months = [4, 5, 6, 7, 8, 9, 10];
  const shares = (rows: readonly [date: string, m3: number][]): number[] => {
    const totals = months.map((month) =>
      sum(
        rows.filter(([date]) => years.has(date.slice(0, 4)) && Number(date.slice(5, 7)) === month).map(([, m3]) => m3),
      ),
    );
    return totals.map((m3) => (100 * m3) / sum(totals));
  };
  const observed = shares(intakes.map(({ month, intake_m3 }) => [month, intake_m3]));
  const simulated = shares(days.map(({ date, intakeM3 }) => [date, intakeM3]));
  return months.map((month, i) => ({ month, observed: observed[i], simulated: simulated[i] }));
}

export async function printPaddies(folder: string): Promise<void> {
  printTable(
    [
      "Tower",
      "Dates",
      "Days",
      "ET (mm/d)",
      "Bias (%)",
      "NSE",
      "FAO-56 bias",
      "NSE",
      "Pond seen (mm)",
      "Simulated",
      "RMSE",
    ],
    (await scoreTowers(folder)).map(({ site, ownDates, days, observedMmD, ours, fao56, pond }) => [
      site,
      ownDates ? "its own" : "default",
      String(days),
      fixed(observedMmD, 2),
      ...[ours, fao56].flatMap(({ biasPct, nse }) => [fixed(biasPct, 1), fixed(nse, 2)]),
      ...[pond.observedMm, pond.simulatedMm, pond.rmseMm].map((mm) => fixed(mm, 0)),
    ]),
    2,
  );
  say("The bias is positive when the estimate is too high.");
  printTable(
    ["Month", "Sacramento's intakes (%)", "Simulated (%)"],
    (await sacramentoShape(folder)).map(({ month, observed, simulated }) => [
      String(month),
      fixed(observed, 1),
      fixed(simulated, 1),
    ]),
  );
}
