import { isOnSnowLine } from "../../model/analysis/snow/cover.js";
import { MAX_MISS_DAYS, MAX_SPREAD } from "../../model/analysis/snow/melt-out.js";
import { average } from "../../model/core/sums.js";
import { formatDate } from "../../model/core/time.js";
import { valueRange } from "../../model/terrain/geo/raster.js";
import { fixed, printTable, say } from "../commands/print.js";
import { scoredPeriod } from "../prepare/period.js";
import { type DateUse, useOf } from "./dates.js";
import type { SnowPrepared } from "./maps.js";

const USES: Record<DateUse, string> = {
  usable: "",
  validation: "in the validation period",
  outside: "its winter is outside the period",
};

/** What there is to fit to. */
export function printSnowDates({ study, setup, snow }: Partial<SnowPrepared>): void {
  if (!study || !setup || !snow) return;
  const count = (shares: Float64Array, test: (share: number) => boolean): string => String(shares.filter(test).length);
  printTable(
    ["Snow image", "Not fitted to", "Clear cells", "White cells", "On the snow line"],
    snow.images.map(({ date, snowShare }) => [
      formatDate(date),
      USES[useOf(date, setup, scoredPeriod(study.validation))],
      count(snowShare, (share) => share >= 0),
      count(snowShare, (share) => share >= 0.5),
      count(snowShare, isOnSnowLine),
    ]),
    2,
  );
  printTable(
    ["Snow-depth station", "Melt-out dates"],
    snow.sites.flatMap(({ station, dates }) => (station ? [[station.id, String(dates.length)]] : [])),
  );
}

/** Where the maps came from, and their ranges. */
export function printMaps({ study, setup, snow: { fits, balance, correction } }: SnowPrepared): void {
  const { k_sl_mm_kd, precipitation_factor } = setup.parameterMaps ?? {};
  const range = (map: Float64Array): string =>
    valueRange(map)
      .map((value) => fixed(value, 2))
      .join(" to ");
  if (setup.parameterMaps) say();
  if (balance && correction)
    say(
      `Over ${balance.years.length} years, gauge ${balance.gauge} has ${fixed(balance.runoffMm, 0)} mm a year of runoff. With ${balance.evapotranspirationMm} mm of evapotranspiration, ` +
        `its precipitation goes from ${fixed(correction.beforeMm, 0)} to ${fixed(correction.afterMm, 0)} mm, by exp(${fixed(correction.gradientPerKm, 3)} × km above ${fixed(balance.aboveM, 0)} m).`,
    );
  if (precipitation_factor)
    say(`The precipitation factor is ${range(precipitation_factor)}${correction ? "" : ", from initial_state"}.`);
  if (!k_sl_mm_kd) return;
  const count = (wanted: string): number => fits.filter(({ status }) => status === wanted).length;
  const source =
    fits.length > 0
      ? `${count("kept")} of ${fits.length} places with a melt-out date.\nLeft out: ${count("spread")} whose estimates spread by ${MAX_SPREAD} or more, and ${count("unmatched")} that no value brings within ${MAX_MISS_DAYS} days`
      : study.snow?.k_sl_map
        ? "snow.k_sl_map"
        : "initial_state";
  say(`k_sl is ${range(k_sl_mm_kd)} mm/(K d), from ${source}.`);
}

/** The estimates that were kept, in five or six bands of height. */
export function printFitByHeight({ snow }: SnowPrepared): void {
  const kept = snow.fits.filter(({ status }) => status === "kept");
  const [lowestM, highestM] = valueRange(kept.map(({ elevationM }) => elevationM));
  const bandM = 100 * Math.max(1, Math.ceil((highestM - lowestM) / 500));
  const bandOf = ({ elevationM }: { elevationM: number }): number => Math.floor(elevationM / bandM) * bandM;
  printTable(
    ["Height (m)", "Places", "Lowest k_sl", "Mean", "Highest"],
    [...new Set(kept.map(bandOf))]
      .sort((a, b) => a - b)
      .map((band) => {
        const values = kept.filter((fit) => bandOf(fit) === band).map(({ kSl }) => kSl);
        const [lowest, highest] = valueRange(values);
        const mean = average(values);
        return [
          `${band} to ${band + bandM}`,
          String(values.length),
          ...[lowest, mean, highest].map((k) => fixed(k, 2)),
        ];
      }),
  );
}
