import { InputError } from "../../core/errors.js";
import type { Process } from "../../core/part.js";
import { formatDate } from "../../core/time.js";
import { saturationKpa, vapourFromExtremesKpa, vapourFromMeanKpa, windRatioTo2m } from "../air.js";
import {
  DEFAULT_WIND_HEIGHT_M,
  FALLBACK_RANGE_C,
  FALLBACK_SUNSHINE,
  FALLBACK_WIND_MS,
  hasRange,
  humiditySource,
  radiationSource,
} from "../fallbacks.js";
import { referenceEtMm } from "../fao56.js";
import { readRow } from "../forcing.js";
import { FORCING_VARIABLES } from "../observations.js";
import { hargreavesMm, priestleyTaylorMm } from "../simpler-et.js";
import {
  clearSkyTransmission,
  MJ_PER_DAY_TO_WM2,
  sunshineFromTransmission,
  transmissionFromRange,
  transmissionFromSunshine,
} from "../sun.js";
import { WindField } from "../wind/field.js";
import { FIELD, type Weather } from "./cell-weather.js";

/** Yoshida 4.3.2.1: interpolates the day's observations. Temperatures go by way of sea level, and wind is reduced to 2 m. */
export function spreadObservations(weather: Weather): Process {
  const { forcing } = weather.setup;
  const { stations } = forcing;
  const fields = FORCING_VARIABLES.filter(
    (variable) => variable !== "precipitation_mm" && variable !== "wind_direction_deg" && forcing.series[variable],
  ).map((variable) => ({
    variable,
    index: FIELD[variable],
    series: forcing.series[variable],
    lapses: variable === "temperature_c" || variable === "tmin_c" || variable === "tmax_c",
    scale: Float64Array.from(stations, ({ windHeightM }) =>
      variable === "wind_ms" ? windRatioTo2m(windHeightM ?? DEFAULT_WIND_HEIGHT_M) : 1,
    ),
  }));
  return {
    step() {
      const { count, clock } = weather;
      const { interpolator, has } = weather;
      const { atStations } = interpolator;
      const { temperature_c, tmin_c, tmax_c } = weather.observed;
      const { elevationM } = weather.cells;
      const lapseCPerM = weather.parameters.temperature_lapse_c_km / 1000;
      for (const { variable, index, series, lapses, scale } of fields) {
        has[variable] = readRow(forcing, series, clock.midnight, atStations);
        if (!has[variable]) continue;
        for (let station = 0; station < stations.length; station++) {
          atStations[station] =
            atStations[station] * scale[station] + (lapses ? lapseCPerM * stations[station].elevationM : 0);
        }
        interpolator.interpolate(index);
      }
      if (!has.temperature_c) throw new InputError(`No station has a temperature on ${formatDate(clock.midnight)}.`);
      for (let cell = 0; cell < count; cell++) temperature_c[cell] -= lapseCPerM * elevationM[cell];
      if (!hasRange(has)) return;
      for (let cell = 0; cell < count; cell++) {
        tmin_c[cell] -= lapseCPerM * elevationM[cell];
        tmax_c[cell] -= lapseCPerM * elevationM[cell];
      }
    },
  };
}

/** Short-wave radiation and the sunshine ratio, each from the best that the day's observations offer. */
export function estimateRadiation(weather: Weather): Process {
  return {
    step() {
      const { count, elevationM } = weather.cells;
      const { shortwaveMj, sunshineRatio, sun, dayMm, has } = weather;
      const { shortwave_wm2, sunshine_h, tmin_c, tmax_c } = weather.observed;
      const source = radiationSource(has);
      const hasSunshine = has.sunshine_h;
      sun.moveTo(weather.clock.dayOfYear);
      for (let cell = 0; cell < count; cell++) {
        const band = sun.bandOfCell[cell];
        const aboveAirMj = sun.extraterrestrialMj[band];
        let ratio: number;
        if (hasSunshine) ratio = sunshine_h[cell] > 0 ? Math.min(1, sunshine_h[cell] / sun.daylightH[band]) : 0;
        else ratio = dayMm[cell] >= FALLBACK_SUNSHINE.wetDayMm ? FALLBACK_SUNSHINE.wet : FALLBACK_SUNSHINE.dry;
        if (source === "measured") {
          shortwaveMj[cell] = shortwave_wm2[cell] / MJ_PER_DAY_TO_WM2;
          if (!hasSunshine) ratio = aboveAirMj > 0 ? sunshineFromTransmission(shortwaveMj[cell] / aboveAirMj) : 0;
        } else if (source === "range") {
          const fromRange = transmissionFromRange(Math.max(0, tmax_c[cell] - tmin_c[cell]));
          const transmission = Math.min(fromRange, clearSkyTransmission(elevationM[cell]));
          shortwaveMj[cell] = transmission * aboveAirMj;
          ratio = sunshineFromTransmission(transmission);
        } else shortwaveMj[cell] = transmissionFromSunshine(ratio) * aboveAirMj;
        sunshineRatio[cell] = ratio;
      }
    },
  };
}

/** The day's `pet_mm` where a station gives it, and the study's estimate of reference evapotranspiration otherwise. */
export function estimateReferenceEt(weather: Weather): Process {
  const method = weather.setup.methods.reference_et;
  const estimateMm = method === "priestley_taylor" ? priestleyTaylorMm : referenceEtMm;
  return {
    step() {
      const { count, elevationM } = weather.cells;
      const { sun, has, referenceEtMmD, shortwaveMj, pressureKpa } = weather;
      const { temperature_c, tmin_c, tmax_c, humidity_pct, humidity_min_pct, humidity_max_pct, wind_ms, pet_mm } =
        weather.observed;
      if (has.pet_mm) {
        for (let cell = 0; cell < count; cell++) referenceEtMmD[cell] = Math.max(0, pet_mm[cell]);
        return;
      }
      const ranged = hasRange(has);
      const windy = has.wind_ms;
      const humidity = humiditySource(has);
      for (let cell = 0; cell < count; cell++) {
        const tminC = ranged ? tmin_c[cell] : temperature_c[cell] - FALLBACK_RANGE_C / 2;
        const tmaxC = ranged ? tmax_c[cell] : temperature_c[cell] + FALLBACK_RANGE_C / 2;
        if (method === "hargreaves") {
          referenceEtMmD[cell] = hargreavesMm(
            temperature_c[cell],
            tmaxC - tminC,
            sun.extraterrestrialMj[sun.bandOfCell[cell]],
          );
          continue;
        }
        const atTmin = saturationKpa(tminC);
        const atTmax = saturationKpa(tmaxC);
        let vapourKpa = atTmin;
        if (humidity === "mean") vapourKpa = vapourFromMeanKpa(atTmin, atTmax, humidity_pct[cell]);
        if (humidity === "extremes")
          vapourKpa = vapourFromExtremesKpa(atTmin, atTmax, humidity_max_pct[cell], humidity_min_pct[cell]);
        referenceEtMmD[cell] = estimateMm({
          temperatureC: temperature_c[cell],
          tminC,
          tmaxC,
          saturationKpa: (atTmin + atTmax) / 2,
          vapourKpa,
          wind2mMs: windy ? wind_ms[cell] : FALLBACK_WIND_MS,
          shortwaveMj: shortwaveMj[cell],
          clearSkyMj: clearSkyTransmission(elevationM[cell]) * sun.extraterrestrialMj[sun.bandOfCell[cell]],
          pressureKpa: pressureKpa[cell],
        });
      }
    },
  };
}

/** Usutani 3(1): replaces the day's interpolated wind speed by the mass-consistent one, if the study asks for that. */
export function adjustWind({ setup, cells, clock, observed }: Weather): Process[] {
  if (!setup.wind) return [];
  const field = new WindField(cells, setup.forcing, setup.wind);
  const step = (): void => {
    if (field.moveTo(clock.midnight)) observed.wind_ms.set(field.fields.speed);
  };
  return [{ step }];
}
