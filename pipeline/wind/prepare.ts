import { quote } from "../../loaders/text.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { InputError } from "../../model/core/errors.js";
import { MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import type { Forcing } from "../../model/weather/forcing.js";
import { createLattice } from "../../model/weather/wind/lattice.js";
import { anemometersOf, solveResponses } from "../../model/weather/wind/responses.js";
import type { WindSetup } from "../../model/weather/wind/setup.js";
import { cached } from "../cache/cache.js";
import type { Step } from "../feature.js";
import { type Findings, listSome } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import { readDemAgain } from "../prepare/places.js";
import type { WindStudy } from "./keys.js";

/** Directions that never pass the first value on this many days are codes of a compass of 16 or 36 points, or radians. */
const [HIGHEST_CODE, DAYS_TO_TELL] = [36, 30];

const isKnown = (value: number): boolean => !Number.isNaN(value);

/** Solves the wind's responses over the whole basin, if the study asks for a mass-consistent wind. */
export async function prepareWind(
  { cells, forcing, interpolation }: Setup,
  { study, inputs, findings }: Step<WindStudy>,
): Promise<WindSetup | undefined> {
  if (study.wind?.method !== "mass_consistent") return undefined;
  const { upper: paths, upper_height_m: upperHeightM, vertical_ratio: verticalRatio } = study.wind;
  const earlier = findings.problems.length;
  const upper = paths && (await findings.attempt(() => readUpperWind(paths, inputs, forcing.period)));
  const anemometers = anemometersOf(forcing);
  if (anemometers.length === 0)
    findings.problems.push("wind.method is mass_consistent, but no station has wind_ms. Add it, or remove wind.");
  else if (!paths && !forcing.series.wind_direction_deg)
    findings.problems.push(
      "wind.method is mass_consistent, but no station has wind_direction_deg. Add it, or name a file under wind.upper.",
    );
  for (const [station, { id }] of forcing.stations.entries())
    await findings.attempt(() => checkDegrees(`Station ${quote(id)}`, directionsAt(forcing, station)));
  if (findings.problems.length > earlier) return undefined;
  if (interpolation?.wind) findings.warn("interpolation.wind has no effect, since wind.method is mass_consistent.");
  warnOfMissingDays(forcing, upper, findings);

  const key = [inputs.identifyAll({ terrain: study.terrain }), study.tables, cells.lon, cells.lat, cells.areaM2];
  const lattice = await cached("wind", key, async () => createLattice(cells, await readDemAgain(study, inputs)));
  const settings = { upperHeightM, verticalRatio };
  const { responses } = await cached("wind", [lattice, anemometers, settings], () => ({
    responses: solveResponses(lattice, anemometers, settings),
  }));
  return { ...settings, lattice, responses, upper };
}

async function readUpperWind(paths: readonly string[], inputs: Inputs, period: Period): Promise<WindSetup["upper"]> {
  const records = await inputs.records("wind.upper", paths, period, { station: "upper" });
  const names = listSome(paths.map((path) => inputs.nameOf(path)));
  const places = [...records.stations.keys()];
  if (places.length > 1)
    throw new InputError(
      `${names}: wind.upper is one wind for the whole basin, but there are ${listSome(places.map(quote))}. Keep one place and level.`,
    );
  const [speedMs, directionDeg] = (["wind_ms", "wind_direction_deg"] as const).map((variable) => {
    const daily = records.resample(places[0], variable, MINUTES_PER_DAY);
    if (daily.some(isKnown)) return daily;
    throw new InputError(
      `${names}: wind.upper has ${variable} on no day of the period. It needs wind_ms and wind_direction_deg: check its headings and dates.`,
    );
  });
  checkDegrees(names, directionDeg);
  return { speedMs, directionDeg };
}

function directionsAt({ series, stations }: Forcing, station: number): Float64Array {
  const values = series.wind_direction_deg?.values ?? new Float64Array();
  return new Float64Array(values.length / stations.length).map((_, day) => values[day * stations.length + station]);
}

function checkDegrees(subject: string, directionsDeg: Float64Array): void {
  // A code of 0 has become 360.
  const known = directionsDeg.filter((degrees) => degrees < 360);
  if (known.length >= DAYS_TO_TELL && known.every((degrees) => degrees <= HIGHEST_CODE) && new Set(known).size > 1)
    throw new InputError(
      `${subject} never has wind_direction_deg above ${HIGHEST_CODE}, so it looks like a code or radians. Give degrees clockwise from north: JMA's 16 points times 22.5.`,
    );
}

function warnOfMissingDays({ series, stations }: Forcing, upper: WindSetup["upper"], { warn }: Findings): void {
  const anyOn = (values: Float64Array | undefined, day: number): boolean =>
    values?.subarray(day * stations.length, (day + 1) * stations.length).some(isKnown) ?? false;
  const speeds = series.wind_ms?.values;
  const days = [...Array((speeds?.length ?? 0) / stations.length).keys()].filter((day) => anyOn(speeds, day));
  const noUpper = days.filter((day) => !upper || !isKnown(upper.speedMs[day] + upper.directionDeg[day]));
  if (upper && noUpper.length > 0)
    warn(`wind.upper has no wind on ${noUpper.length} of ${days.length} days. The stations' mean wind stands in.`);
  const aimless = noUpper.filter(
    (day) => !anyOn(series.wind_direction_deg?.values, day) && !isKnown(upper?.directionDeg[day] ?? Number.NaN),
  );
  if (aimless.length > 0)
    warn(
      `wind: nothing gives a direction on ${aimless.length} of ${days.length} days, whose speeds are not adjusted to the terrain.`,
    );
}
