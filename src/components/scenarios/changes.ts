/** Each scenario's change, with the spread over its members. */
import { INDICATORS } from "../../model/analysis/ensemble/indicators.js";
import { spreadOf } from "../../model/analysis/scenario/cases.js";
import { choice } from "../controls.js";
import { figure, remark, withControls } from "../figure.js";
import { counted, short } from "../format.js";
import { caseChoice, type Ensemble, MEASURES, measuresAtPlaces, memberColumns, nameOf, signed } from "./ensemble.js";
import { stripChart } from "./strips.js";

const TOPICS = {
  snow: {
    title: "Change in snow",
    text: "The mean over the water years.",
    absent: "The baseline has no snow in a whole water year.",
  },
  melt: {
    title: "Change in the melt's timing",
    text: "Below 0 is earlier. Years without snow are left out of the mean.",
    absent: "There is no melt to time in a whole water year.",
  },
  flow: {
    title: "Change in low flow",
    text: "The mean over the water years.",
    absent: "The baseline has no flow in a whole water year.",
  },
  storage: {
    title: "Change in reservoir storage",
    text: "The mean of each water year's lowest storage.",
    absent: "The baseline has no reservoir, or no whole water year.",
  },
};
const NO_CASES = "The manifest has no scenarios or climates to compare.";

export function changeChart(ensemble: Ensemble, topic: keyof typeof TOPICS, width: number): HTMLElement {
  const { title, text, absent } = TOPICS[topic];
  const options = measuresAtPlaces(ensemble, MEASURES[topic]);
  if (ensemble.cases.length === 0) return remark(NO_CASES);
  if (options.size === 0) return remark(absent);
  const control = choice(title, "Measure", options);
  return withControls([control], () => {
    const { indicator, label, unit, of, place } = control.value;
    const rows = ensemble.changes.filter((row) => row.indicator === indicator && row.place === place);
    const strips = ensemble.cases.map(({ label: name, members }) => ({
      label: name,
      values: rows.filter(({ member }) => members.includes(member)).map(of),
    }));
    const spec = INDICATORS[indicator];
    const own = rows.find(({ member }) => member === 1)?.mean;
    const standing = spec.unit === "d" ? dayLabel(own, ensemble.waterYearMonth) : amountLabel(own, spec.unit);
    return figure(
      stripChart(strips, { axis: `${label}: change (${unit})`, width, format: signed }),
      { title, text: `${nameOf(ensemble, spec.of, place)}. ${text} The study as it stands has ${standing}.` },
      () => rows.map((row) => ({ ...memberColumns(ensemble, row.member), ...row })),
    );
  });
}

function amountLabel(amount = Number.NaN, unit: string): string {
  return unit === "m³" ? `${short(amount / 1e6)} million m³` : `${short(amount)} ${unit}`;
}

/** The date in which so many days from the water year's start end. */
function dayLabel(days: number | undefined, month: number): string {
  if (days === undefined || Number.isNaN(days)) return "no melt";
  const date = new Date(Date.UTC(2001, month - 1, Math.ceil(days)));
  return date.toLocaleDateString("en-GB", { day: "numeric", month: "long", timeZone: "UTC" });
}

/** The fields' own want, and the weirs'. */
const WANTS = {
  dry_ha_d: {
    title: "Rice without water by district",
    noun: "want of water",
    unit: "hectare-days",
    own: "dry_1_in_10_ha_d",
    baseline: "baseline_dry_1_in_10_ha_d",
  },
  shortage_pct: {
    title: "Irrigation shortage by district",
    noun: "shortage",
    unit: "% of demand",
    own: "shortage_1_in_10_pct",
    baseline: "baseline_1_in_10_pct",
  },
} as const;

export function shortageChart(ensemble: Ensemble, measure: keyof typeof WANTS, width: number): HTMLElement {
  const { title, noun, unit, ...columns } = WANTS[measure];
  if (ensemble.cases.length === 0) return remark(NO_CASES);
  if (ensemble.shortages.length === 0) return remark("The study has no district, or no whole rice season.");
  const control = caseChoice(title, ensemble);
  return withControls([control], () => {
    const { label, members } = control.value;
    const rare = ensemble.shortages.filter(({ member }) => members.includes(member));
    if (rare.length === 0) return remark("This scenario has no district, or no whole rice season.");
    const seasons = Math.min(...rare.map((row) => row.seasons));
    const isLongEnough = rare.every((row) => Number.isFinite(row[columns.own]));
    const means = ensemble.changes.filter(({ member, indicator }) => indicator === measure && members.includes(member));
    const shares = isLongEnough
      ? rare.map((row) => ({ id: row.district, own: row[columns.own], baseline: row[columns.baseline] }))
      : means.map((row) => ({ id: row.place, own: row.mean, baseline: row.baseline_mean }));
    const strips = [...new Set(shares.map(({ id }) => id))]
      .map((district) => {
        const rows = shares.filter(({ id }) => id === district);
        const [values, baselines] = [rows.map(({ own }) => own), rows.map(({ baseline }) => baseline)];
        return { label: nameOf(ensemble, "district", district), values, baseline: spreadOf(baselines).median };
      })
      .sort((a, b) => spreadOf(b.values).median - spreadOf(a.values).median);
    const wanting = strips.filter(({ values, baseline }) => baseline > 0 || values.some((pct) => pct > 0));
    const drawn = wanting.length > 0 ? wanting : strips;
    const others = strips.length - drawn.length;
    const axis = `${isLongEnough ? "1-in-10-year" : "Mean"} ${noun} (${unit})`;
    const text = isLongEnough
      ? `The ${noun} that one rice season in ten exceeds, from ${seasons} seasons.`
      : `A 1-in-10-year ${noun} needs 9 rice seasons, and the run has ${seasons}. This is their mean instead.`;
    return figure(
      stripChart(drawn, { axis, width, format: (pct) => signed(pct).replace("+", "") }),
      {
        title,
        text: `Under “${label}”. ${text}${others > 0 ? ` It is 0 in ${counted(others, "other district")}.` : ""}`,
      },
      () => (isLongEnough ? rare : means).map((row) => ({ ...memberColumns(ensemble, row.member), ...row })),
    );
  });
}
