/** Where a basin's weather is taken, and which stations lie near it. */
import type { Place } from "../../loaders/places.js";
import { distanceM } from "../../model/terrain/geo/earth.js";
import { lonLatToGrid, pixelAt, pixelCentre } from "../../model/terrain/geo/raster.js";
import type { Catchment } from "./catchment.js";
import type { WeatherPoint } from "./open-meteo.js";

/** About a square of ERA5-Land. More than nine points would soon meet the service's hourly limit. */
const KM2_PER_POINT = 100;
const [FEWEST, MOST] = [3, 9];
const SAMPLES = 5000;

function sampleOf({ pixels, dem }: Catchment): number[] {
  const every = Math.ceil(pixels.length / SAMPLES);
  return Array.from(pixels.filter((pixel) => !Number.isNaN(dem.values[pixel])).sort()).filter(
    (_, i) => i % every === 0,
  );
}

/** Cuts the basin into parts of equal area, across its longer side each time, and takes the pixel at the middle of each. */
export function weatherPoints(catchment: Catchment): WeatherPoint[] {
  const { dem, snap } = catchment;
  const axes = [(pixel: number) => pixel % dem.width, (pixel: number) => Math.floor(pixel / dem.width)];
  const middles = (pixels: number[], parts: number): number[] => {
    const places = axes.map((axis) => pixels.map(axis));
    if (parts === 1) {
      const [x, y] = places.map((values) => values.reduce((sum, value) => sum + value) / values.length);
      const away = (pixel: number): number => Math.hypot(axes[0](pixel) - x, axes[1](pixel) - y);
      return [pixels.reduce((best, pixel) => (away(pixel) < away(best) ? pixel : best))];
    }
    const [across, down] = places.map((values) => Math.max(...values) - Math.min(...values));
    const axis = axes[Number(down > across)];
    const [sorted, fewer] = [pixels.toSorted((a, b) => axis(a) - axis(b)), parts >> 1];
    const cut = Math.round((sorted.length * fewer) / parts);
    return [...middles(sorted.slice(0, cut), fewer), ...middles(sorted.slice(cut), parts - fewer)];
  };
  const sample = sampleOf(catchment);
  const count = Math.min(MOST, sample.length, Math.max(FEWEST, Math.round(snap.areaKm2 / KM2_PER_POINT)));
  return middles(sample, count).map((pixel, i) => {
    const [lon, lat] = pixelCentre(dem, pixel).map((degrees) => Number(degrees.toFixed(4)));
    return { id: `era5-${i + 1}`, lon, lat, elevation: Math.round(dem.values[pixel]) };
  });
}

/** Nearest first, with the distance from the basin, which is 0 inside it. Of a station's history, the latest place counts. */
export function stationsNear(
  catchment: Catchment,
  places: readonly Place[],
  withinM: number,
): (Place & { awayM: number })[] {
  const { dem, pixels, snap } = catchment;
  const positions = sampleOf(catchment).map((pixel) => pixelCentre(dem, pixel));
  const reachM = withinM + Math.max(...positions.map((position) => distanceM(position, snap.position)));
  const latest = new Map(places.toSorted((a, b) => (a.since ?? 0) - (b.since ?? 0)).map((place) => [place.id, place]));
  return [...latest.values()]
    .filter(({ lon, lat }) => distanceM([lon, lat], snap.position) <= reachM)
    .map((place) => {
      const at = [place.lon, place.lat] as const;
      const inside = pixels.includes(pixelAt(dem, ...lonLatToGrid(dem, at)));
      return { ...place, awayM: inside ? 0 : Math.min(...positions.map((position) => distanceM(position, at))) };
    })
    .filter(({ awayM }) => awayM <= withinM)
    .sort((a, b) => a.awayM - b.awayM);
}
