import { createRandom, type Random } from "../../../model/core/random.js";
import type { Raster } from "../../../model/terrain/geo/raster.js";
import { mlitDailyFlow } from "../downloads.js";
import type { Example, Simulated } from "../example.js";
import { createPersistentNoise } from "../noise.js";
import { knownKSl, SURVEY_SITES, snowImages } from "./snow.js";

/** The error of the made-up records, as the spread of its logarithm. */
const [GAUGING_ERROR, SURVEY_ERROR] = [0.12, 0.2];
const OUTAGE_DAYS = 40;

function flowFiles(days: Simulated, gauges: readonly { id: string; name: string }[], random: Random): Example["files"] {
  const years = [...new Set(days.map(({ date }) => date.slice(0, 4)))];
  const files = gauges.flatMap(({ id, name }, index) => {
    const error = createPersistentNoise(random, 0.6);
    const outage = random.index(days.length);
    const measured = days.map(({ dischargeM3s }, day) =>
      day >= outage && day < outage + OUTAGE_DAYS ? Number.NaN : dischargeM3s[id] * Math.exp(GAUGING_ERROR * error()),
    );
    return years.map((year) => [
      `flow/${id}-${year}.dat`,
      mlitDailyFlow(
        "合成データ",
        { code: `99999999999999${index}`, name },
        +year,
        measured.filter((_, day) => days[day].date.startsWith(year)),
      ),
    ]);
  });
  return Object.fromEntries(files);
}

/** The thesis had Sasagamine's storage for two years (3.4.2), and snow surveys in late winter (4.3). */
export function syntheticRecords(
  gauges: readonly { id: string; name: string }[],
  dem: Raster,
  seed: number,
): Example["records"] {
  return {
    period: { start: "1997-01-01", end: "2008-12-31" },
    parameters: {
      baseflow_decay_mm: 28,
      saturated_share: 0.3,
      runoff_delay_d: 0.2,
    },
    parameterMaps: (cells) => ({ k_sl_mm_kd: knownKSl(cells) }),
    snowSites: SURVEY_SITES.map(({ position }) => position),
    write(days, cells) {
      const random = createRandom(seed);
      const flow = flowFiles(days, gauges, random);
      const storage = days.map(
        ({ date, storageM3 }) => `Sasagamine,${date},${Math.round(storageM3.sasagamine / 1000)}`,
      );
      const surveys = days
        .filter(({ date }) => date >= "2003" && /-0[123]-25$/.test(date))
        .flatMap(({ date, snowMm }) =>
          SURVEY_SITES.map(
            ({ name, position }, i) =>
              `${name},${position},${date},${Math.round(snowMm[i] * Math.exp(SURVEY_ERROR * random.normal()))}`,
          ),
        );
      return {
        ...flow,
        ...snowImages(days, cells, dem, random),
        "reservoirs.csv": ["Synthetic records", "ダム名,年月日,貯水量(千m3)", ...storage, ""].join("\n"),
        "snow-surveys.csv": ["Synthetic records", "site,lon,lat,date,SWE (mm)", ...surveys, ""].join("\n"),
      };
    },
  };
}
