import { isOnSnowLine } from "../../model/analysis/snow/cover.js";
import { daysFrom } from "../../model/analysis/snow/melt-out.js";
import { areaWeights, basinMean } from "../../model/core/balance.js";
import { formatDate } from "../../model/core/time.js";
import { scoredPeriod } from "../prepare/period.js";
import { column, days, number, several, table, text, whole } from "../results/columns.js";
import { useOf } from "./dates.js";
import type { SnowRun } from "./maps.js";

type Fitted = Pick<SnowRun, "prepared">;

const hasFits = ({ prepared }: Fitted): boolean => prepared.snow.fits.length > 0;

/** The maps in use, and how those that were fitted came about. They need no run. */
export const FIT_TABLES = {
  parameter_maps: table(
    {
      meaning: "The parameters that vary from cell to cell",
      from: ({ prepared: { setup } }: Fitted) => setup.parameterMaps && setup,
    },
    {
      cell: column(({ cells }) => cells.downstream.map((_, cell) => cell)),
      lon: column(({ cells }) => cells.lon),
      lat: column(({ cells }) => cells.lat),
      elevation_m: column(({ cells }) => cells.elevationM),
      maps: several(({ parameterMaps }) => parameterMaps),
    },
  ),
  snow_fit: table(
    {
      meaning: "Each place at which k_sl was fitted to melt-out dates",
      when: hasFits,
      from: ({ prepared }: Fitted) => prepared.snow.fits,
    },
    {
      cell: whole((fit) => fit.cell),
      station: text((fit) => fit.station?.id ?? ""),
      lon: number((fit) => fit.lon),
      lat: number((fit) => fit.lat),
      elevation_m: number((fit) => fit.elevationM),
      dates: whole((fit) => fit.dates.length, "How many it has"),
      k_sl_mm_kd: number((fit) => fit.kSl),
      lowest_mm_kd: number((fit) => fit.lowest, "The lowest estimate over the seeds"),
      highest_mm_kd: number((fit) => fit.highest, "The highest estimate over the seeds"),
      miss_d: number((fit) => fit.missDays, "How far the fitted melt-out lies from the dates"),
      status: text((fit) => fit.status, "How the fit ended"),
    },
  ),
  snow_dates: table(
    {
      meaning: "Each melt-out date",
      when: hasFits,
      from: ({ prepared }: Fitted) =>
        prepared.snow.fits.flatMap((fit) => fit.dates.map((date, i) => ({ fit, date, simulated: fit.simulated[i] }))),
    },
    {
      cell: whole(({ fit }) => fit.cell),
      station: text(({ fit }) => fit.station?.id ?? ""),
      observed: text(({ date }) => formatDate(date), "The date seen"),
      simulated: text(({ simulated }) => (Number.isNaN(simulated) ? "" : formatDate(simulated)), "The model's date"),
      late_d: number(({ date, simulated }) => daysFrom(date, simulated), "Simulated less observed"),
    },
  ),
  precipitation_balance: table(
    {
      meaning: "The yearly balance from which precipitation is corrected for height",
      when: ({ prepared }: Fitted) => prepared.snow.correction,
      from: ({ prepared: { snow } }: Fitted) =>
        snow.balance && snow.correction ? [{ ...snow.balance, ...snow.correction }] : [],
    },
    {
      gauge: text((row) => row.gauge),
      years: whole((row) => row.years.length, "How many were used"),
      runoff_mm: number((row) => row.runoffMm, "Observed"),
      evapotranspiration_mm: number((row) => row.evapotranspirationMm, "Assumed"),
      uncorrected_mm: number((row) => row.beforeMm, "Precipitation before the correction"),
      corrected_mm: number((row) => row.afterMm, "Precipitation after it"),
      above_m: number((row) => row.aboveM, "The height at which it begins"),
      gradient_per_km: number((row) => row.gradientPerKm, "g: the factor's growth with height"),
    },
  ),
};

/** Shares are of the basin's area, or of what is clear of it. A cell counts as white if half of it is. */
function imageRows({ prepared, parameters, snowMapsMm }: SnowRun) {
  const { study, setup, snow } = prepared;
  const weights = areaWeights(setup.cells);
  const fitted = new Set(snow.sites.flatMap(({ station, dates }) => (station ? [] : dates)));
  return snow.images.map(({ date, files, snowShare }) => {
    const clear = snowShare.map((share) => Number(share >= 0));
    const ofClear = (value: (cell: number) => number): number =>
      basinMean(
        clear.map((seen, cell) => seen && value(cell)),
        weights,
      ) / basinMean(clear, weights);
    const snowMm = snowMapsMm.get(date);
    const white = (cell: number): number => (snowMm ? Number(snowMm[cell] > parameters.snow_cover_mm) : Number.NaN);
    const use = useOf(date, setup, scoredPeriod(study.validation));
    return {
      date,
      files: files.join(" "),
      use: use !== "usable" ? use : fitted.has(date) ? "fitted" : "unused",
      clear: basinMean(clear, weights),
      lineCells: snowShare.filter(isOnSnowLine).length,
      observed: ofClear((cell) => snowShare[cell]),
      simulated: ofClear(white),
      agreeing: ofClear((cell) => 1 - Math.abs(white(cell) - Number(snowShare[cell] >= 0.5))),
    };
  });
}

export const SNOW_TABLES = {
  snow_surveys: table(
    {
      meaning: "Each snow survey, beside its cell's simulated snow",
      when: (run: SnowRun) => run.prepared.study.snow_surveys,
      from: ({ prepared: { snowSurveys, setup }, surveyedSnowMm }: SnowRun) =>
        snowSurveys.map((survey, i) => ({
          ...survey,
          cellM: setup.cells.elevationM[survey.cell],
          simulatedMm: surveyedSnowMm[i],
        })),
    },
    {
      site: text((survey) => survey.site, "The site's id"),
      time: days((survey) => survey.day),
      cell: whole((survey) => survey.cell),
      cell_elevation_m: number((survey) => survey.cellM, "The cell's mean height"),
      snow_depth_m: number((survey) => survey.depthM, "Surveyed depth"),
      observed_swe_mm: number((survey) => survey.sweMm),
      simulated_swe_mm: number((survey) => survey.simulatedMm, "The cell's snow water at the day's end"),
      lon: number((survey) => survey.position[0]),
      lat: number((survey) => survey.position[1]),
    },
  ),
  snow_images: table(
    {
      meaning: "Each image of snow cover, beside the simulated cover",
      when: (run: SnowRun) => run.prepared.study.snow?.images,
      from: imageRows,
    },
    {
      time: days((row) => row.date),
      files: text((row) => row.files, "Where it was read"),
      use: text((row) => row.use, "Whether k_sl was fitted to it, or why not"),
      clear_share: number((row) => row.clear, "Of the basin, without cloud"),
      line_cells: whole((row) => row.lineCells, "Cells on the snow line"),
      observed_snow_share: number((row) => row.observed, "Of the clear part"),
      simulated_snow_share: number((row) => row.simulated, "Of the clear part"),
      agreeing_share: number((row) => row.agreeing, "Of the clear part"),
    },
  ),
  ...FIT_TABLES,
};
