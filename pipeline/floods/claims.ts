import { stepsWithin } from "../../model/core/steps.js";
import { XE_BANG_FAI } from "../../presentation/claims.js";
import { periodOf } from "../prepare/period.js";
import { type Claim, mean, yearDates } from "../review/claim.js";
import { datesLike, placeLike } from "../review/matching.js";
import type { FloodRun } from "./prepare.js";
import { extentScores, floodEvents } from "./results.js";

const { demRmseM, mahaxayPeak, image, widest } = XE_BANG_FAI;

const errorPct = (simulated: number, observed: number): number => 100 * (simulated / observed - 1);

export const FLOOD_CLAIMS: Claim<FloodRun>[] = [
  {
    claim: "The DEM's root-mean-square error",
    source: "Yoshida 5.3.2.2, Fig. 5.4",
    about: "xebangfai",
    published: demRmseM,
    unit: "m",
    digits: 1,
    tolerance: 2,
    theirData: "ASTER GDEM at the weather stations",
    measure({ run }) {
      const all = run.prepared.floods?.benchmarks ?? [];
      const aster = all.find(({ dem }) => /aster|gdem/i.test(dem));
      const own = all.filter(({ dem }) => dem === (aster ?? all[0]).dem);
      return {
        value: Math.sqrt(mean(own.map(({ demM, surveyedM }) => (demM - surveyedM) ** 2))),
        data: `${own[0]?.dem} at the surveyed places`,
        unlike: aster ? undefined : "No DEM is named as ASTER GDEM.",
      };
    },
  },
  {
    claim: "The error of a flood's peak flow, with inundation",
    source: "Yoshida 5.4.3, Fig. 5.7",
    about: "xebangfai",
    published: errorPct(mahaxayPeak.simulatedM3s, mahaxayPeak.observedM3s),
    unit: "%",
    digits: 0,
    tolerance: 10,
    theirData: `${mahaxayPeak.simulatedM3s} m³/s against ${mahaxayPeak.observedM3s} observed, at Mahaxay in ${mahaxayPeak.year}`,
    measure({ run }) {
      const { gauges, setup, floods } = run.prepared;
      const gauged = gauges.filter(({ observedM3s }) => observedM3s.some((m3s) => m3s >= 0));
      const found = floods && placeLike(gauged, ["Mahaxay"]);
      if (!found) return undefined;
      const { dates, label, unlike } = datesLike(run, yearDates(mahaxayPeak.year));
      const peakOf = (m3s: Float64Array): number =>
        m3s.subarray(...stepsWithin(setup, periodOf(dates))).reduce((most, value) => Math.max(most, value || 0), 0);
      return {
        value: errorPct(
          peakOf(run.simulation.dischargeM3s[gauges.indexOf(found.place)]),
          peakOf(found.place.observedM3s),
        ),
        data: `The highest flows at ${found.place.name}, ${label}`,
        unlike: found.unlike ?? unlike,
      };
    },
  },
  {
    claim: "The error of the flooded area, against an image",
    source: "Yoshida 5.4.3, Fig. 5.13",
    about: "xebangfai",
    published: errorPct(image.simulatedKm2, image.observedKm2),
    unit: "%",
    digits: 0,
    tolerance: 15,
    theirData: `${image.simulatedKm2} km² against ${image.observedKm2} seen on ${image.date}`,
    measure({ run }) {
      const { floods } = run.prepared;
      const rows = (floods ? extentScores(run, floods) : []).sort((a, b) => b.observed_km2 - a.observed_km2);
      const row = rows.find(({ date }) => date === image.date) ?? rows[0];
      return (
        row && {
          value: errorPct(row.simulated_km2, row.observed_km2),
          data: `${row.simulated_km2.toPrecision(3)} km² against ${row.observed_km2.toPrecision(3)} seen on ${row.date}`,
          unlike: row.date === image.date ? undefined : `The study has no image of ${image.date}.`,
        }
      );
    },
  },
  {
    claim: `The widest flood of ${widest.year}`,
    source: "Yoshida 5.4.3, Fig. 5.12",
    about: "xebangfai",
    published: widest.km2,
    unit: "km²",
    digits: 0,
    tolerance: 50,
    theirData: "The thesis's own run of the lowest plain",
    measure({ run }) {
      const { dates, label, unlike } = datesLike(run, yearDates(widest.year));
      const areas = floodEvents(run)
        .filter(({ row }) => row.end >= dates.start && row.start.slice(0, 10) <= dates.end)
        .map(({ row }) => row.peak_area_km2);
      return run.prepared.floods && { value: Math.max(0, ...areas), data: `The widest at any point, ${label}`, unlike };
    },
  },
];
