import { isOnSnowLine } from "../../model/analysis/snow/cover.js";
import { daysFrom } from "../../model/analysis/snow/melt-out.js";
import { areaWeights, basinMean } from "../../model/core/balance.js";
import { formatDate, MINUTES_PER_DAY } from "../../model/core/time.js";
import { scoredPeriod } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Run } from "../run.js";
import { useOf } from "../snow/dates.js";
import { columnsOf, type ResultTable, Stamps } from "./table.js";

/** The maps in use, and how those that were fitted came about. A study without maps has none. */
export function fitTables(prepared: Prepared): Record<string, ResultTable> {
  const { setup, snow } = prepared;
  const { cells, parameterMaps } = setup;
  if (!parameterMaps) return {};
  return {
    parameter_maps: {
      cell: cells.downstream.map((_, cell) => cell),
      lon: cells.lon,
      lat: cells.lat,
      elevation_m: cells.elevationM,
      ...parameterMaps,
    },
    ...(snow.fits.length > 0 && { snow_fit: siteFitTable(prepared), snow_dates: datesTable(prepared) }),
    ...(snow.correction && { precipitation_balance: balanceTable(prepared) }),
  };
}

export function siteFitTable({ snow }: Prepared): ResultTable {
  const { text, number, whole } = columnsOf(snow.fits);
  return {
    cell: whole((fit) => fit.cell),
    station: text((fit) => fit.station?.id ?? ""),
    lon: number((fit) => fit.lon),
    lat: number((fit) => fit.lat),
    elevation_m: number((fit) => fit.elevationM),
    dates: whole((fit) => fit.dates.length),
    k_sl_mm_kd: number((fit) => fit.kSl),
    lowest_mm_kd: number((fit) => fit.lowest),
    highest_mm_kd: number((fit) => fit.highest),
    miss_d: number((fit) => fit.missDays),
    status: text((fit) => fit.status),
  };
}

function datesTable({ snow }: Prepared): ResultTable {
  const { text, number, whole } = columnsOf(
    snow.fits.flatMap((fit) => fit.dates.map((date, i) => ({ fit, date, simulated: fit.simulated[i] }))),
  );
  return {
    cell: whole(({ fit }) => fit.cell),
    station: text(({ fit }) => fit.station?.id ?? ""),
    observed: text(({ date }) => formatDate(date)),
    simulated: text(({ simulated }) => (Number.isNaN(simulated) ? "" : formatDate(simulated))),
    late_d: number(({ date, simulated }) => daysFrom(date, simulated)),
  };
}

export function balanceTable({ snow: { balance, correction } }: Prepared): ResultTable {
  const { text, number, whole } = columnsOf(balance && correction ? [{ ...balance, ...correction }] : []);
  return {
    gauge: text((row) => row.gauge),
    years: whole((row) => row.years.length),
    runoff_mm: number((row) => row.runoffMm),
    evapotranspiration_mm: number((row) => row.evapotranspirationMm),
    uncorrected_mm: number((row) => row.beforeMm),
    corrected_mm: number((row) => row.afterMm),
    above_m: number((row) => row.aboveM),
    gradient_per_km: number((row) => row.gradientPerKm),
  };
}

/** Shares are of the basin's area, or of what is clear of it. A cell counts as white if half of it is. */
export function imagesTable({ prepared, parameters, snowMapsMm }: Run): ResultTable {
  const { study, setup, snow } = prepared;
  const weights = areaWeights(setup.cells);
  const fitted = new Set(snow.sites.flatMap(({ station, dates }) => (station ? [] : dates)));
  const rows = snow.images.map(({ date, files, snowShare }) => {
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
  const { text, number, whole } = columnsOf(rows);
  return {
    time: new Stamps(
      number((row) => row.date),
      MINUTES_PER_DAY,
    ),
    files: text((row) => row.files),
    use: text((row) => row.use),
    clear_share: number((row) => row.clear),
    line_cells: whole((row) => row.lineCells),
    observed_snow_share: number((row) => row.observed),
    simulated_snow_share: number((row) => row.simulated),
    agreeing_share: number((row) => row.agreeing),
  };
}

/** The simulated value is that of the site's cell at the end of the day. */
export function snowSurveysTable({ prepared: { snowSurveys, setup }, surveyedSnowMm }: Run): ResultTable {
  const { text, number, whole } = columnsOf(snowSurveys);
  return {
    site: text((survey) => survey.site),
    time: new Stamps(
      number((survey) => survey.day),
      MINUTES_PER_DAY,
    ),
    cell: whole((survey) => survey.cell),
    cell_elevation_m: number((survey) => setup.cells.elevationM[survey.cell]),
    snow_depth_m: number((survey) => survey.depthM),
    observed_swe_mm: number((survey) => survey.sweMm),
    simulated_swe_mm: surveyedSnowMm,
    lon: number((survey) => survey.position[0]),
    lat: number((survey) => survey.position[1]),
  };
}
