/** Synthetic terrain for the tests and the benchmark of the wind. */
import { offsetM } from "../../model/terrain/geo/earth.js";
import { LON_LAT } from "../../model/terrain/geo/raster.js";
import { createLattice } from "../../model/weather/wind/lattice.js";
import { anemometersOf, solveResponses } from "../../model/weather/wind/responses.js";
import { chain, setupOf } from "./basins.js";

const [KM_PER_LON, KM_PER_LAT] = offsetM([137.5, 36.5], [138.5, 37.5]).map((m) => m / 1000);

/** A position in km from the terrain's centre. */
export const atKm = (x, y) => ({ lon: 138 + x / KM_PER_LON, lat: 37 + y / KM_PER_LAT });

/** Cells at `places`, in km, on ground whose height is a function of km east and north. */
export function windSetup({ groundM, places, masts, days = 1, weather, cellKm = 1, upper, verticalRatio = 1 }) {
  const positions = places.map(([x, y]) => atKm(x, y));
  const cells = chain(places.length, {
    lon: positions.map(({ lon }) => lon),
    lat: positions.map(({ lat }) => lat),
    elevationM: places.map(([x, y]) => groundM(x, y)),
    areaM2: 1e6 * cellKm ** 2,
  });
  const reachKm = 15 + places.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), 0);
  const pixelKm = cellKm / 4;
  const side = Math.ceil((2 * reachKm) / pixelKm);
  const corner = atKm(-reachKm, reachKm);
  const dem = {
    width: side,
    height: side,
    left: corner.lon,
    top: corner.lat,
    pixelWidth: pixelKm / KM_PER_LON,
    pixelHeight: pixelKm / KM_PER_LAT,
    projection: LON_LAT,
    values: new Float32Array(side * side).map((_, i) =>
      groundM(((i % side) + 0.5) * pixelKm - reachKm, reachKm - (Math.floor(i / side) + 0.5) * pixelKm),
    ),
  };
  const stations = masts.map(([x, y, windHeightM], i) => ({ id: `s${i}`, ...atKm(x, y), elevationM: 0, windHeightM }));
  const setup = setupOf(cells, days, { precipitation_mm: 0, temperature_c: 10, ...weather }, { stations });
  const settings = { upperHeightM: 1500, verticalRatio };
  const lattice = createLattice(cells, dem);
  const responses = solveResponses(lattice, anemometersOf(setup.forcing), settings);
  const aloft = upper && {
    speedMs: new Float64Array(days).fill(upper.speedMs),
    directionDeg: new Float64Array(days).fill(upper.fromDeg),
  };
  return { ...setup, wind: { ...settings, lattice, responses, upper: aloft } };
}

/** Ranges, spurs and knolls, from 0 to 1,600 m. */
export const mountainsM = (x, y) =>
  800 +
  500 * Math.sin(x / 9) * Math.cos(y / 13) +
  200 * Math.sin(x / 2 + y / 3) +
  100 * Math.sin(1.3 * x) * Math.sin(1.7 * y);
