import * as Plot from "@observablehq/plot";
import { MAX_MISS_DAYS, MAX_SPREAD } from "../../model/analysis/snow/melt-out.js";
import { SEKI_SNOW } from "../../presentation/claims.js";
import type { Row } from "../data.js";
import { figure, legend, MAX_WIDTH, remark, scatterFrame } from "../figure.js";
import { counted, fixed, short } from "../format.js";
import type { SnowChapter } from "./chapter.js";
import { sideBySide } from "./maps.js";

type Fit = Row & { status: string; station: string };

const K_SL = "k_sl (mm/(K d))";

export function kSlByHeight(fits: readonly Fit[], width: number): HTMLElement {
  if (fits.length === 0) return remark("");
  const [kept, dropped] = [true, false].map((keep) => fits.filter(({ status }) => (status === "kept") === keep));
  const place = { x: "elevation_m", y: "k_sl_mm_kd" };
  const title = (fit: Fit): string =>
    `${fit.station || `Cell ${fit.cell}`}, ${fixed(fit.elevation_m)} m\n${short(fit.k_sl_mm_kd)}, from ${short(fit.lowest_mm_kd)} to ${short(fit.highest_mm_kd)}\n${counted(fit.dates, "date")}, missed by ${short(fit.miss_d)} d`;
  const plot = Plot.plot({
    ...scatterFrame(Math.min(width, MAX_WIDTH), 360, "The melt coefficient against height"),
    x: { label: "Height (m)", labelArrow: false, nice: true },
    y: { label: K_SL, labelArrow: false, grid: true, zero: true, nice: true },
    marks: [
      Plot.ruleX(fits, {
        x: "elevation_m",
        y1: "lowest_mm_kd",
        y2: "highest_mm_kd",
        stroke: "var(--grey)",
        strokeOpacity: 0.5,
      }),
      Plot.dot(dropped, { ...place, r: 2.8, stroke: "var(--orange)" }),
      Plot.dot(kept, { ...place, r: 2.3, fill: "var(--blue)", fillOpacity: 0.8 }),
      Plot.ruleY([0]),
      Plot.tip(fits, Plot.pointer({ ...place, title })),
    ],
  });
  const key = legend([
    { label: "Kept", colour: "var(--blue)", sign: "dot" },
    { label: "Left out", colour: "var(--orange)", sign: "ring" },
    { label: "Range over the seeds", colour: "var(--grey)", sign: "line" },
  ]);
  const count = (wanted: string): string => fixed(fits.filter(({ status }) => status === wanted).length);
  const text = `Of ${counted(fits.length, "place")} with a melt-out date, ${count("spread")} are left out because their estimates spread by ${MAX_SPREAD} or more, and ${count("unmatched")} because no value comes within ${MAX_MISS_DAYS} days. The thesis left out ${SEKI_SNOW.fits.spread} of ${SEKI_SNOW.fits.places}.`;
  return figure(
    [key, plot],
    { title: "The melt coefficient against height", text, answers: "Yoshida's Fig. 4.5" },
    () => fits,
  );
}

export function kSlMap(chapter: SnowChapter, fits: readonly Fit[], width: number): HTMLElement {
  const { report, snowCells, summary } = chapter;
  if (summary.methods.heat_balance === "two_layer")
    return remark("This study's two-layer heat balance has no such coefficient.");
  if (!report.mapped.includes("k_sl_mm_kd"))
    return remark(
      `This study has ${short(summary.parameters.k_sl_mm_kd)} mm/(K d) in every ${chapter.shapes ? "cell. Images under snow.images, or snow.fit: depths, would map it" : "band"}.`,
    );
  const kept = new Map(fits.filter(({ status }) => status === "kept").map((fit) => [fit.cell, fit.k_sl_mm_kd]));
  const values = snowCells.map((cell) => cell.k_sl_mm_kd).sort((a, b) => a - b);
  const scale = {
    label: K_SL,
    scheme: "ylorrd" as const,
    domain: [values[0], values[values.length - 1]] as [number, number],
  };
  const estimates = {
    layer: { ...scale, value: ({ cell }: Row) => kept.get(cell) ?? Number.NaN },
    caption: { title: "Cells with an estimate", text: "The other cells are grey." },
  };
  const map = {
    layer: { ...scale, value: ({ cell }: Row) => snowCells[cell].k_sl_mm_kd },
    caption: {
      title: "The map of the melt coefficient",
      text: kept.size > 0 ? "From the three nearest estimates." : "As the study gives it.",
      answers: "Yoshida's Fig. 4.6",
    },
  };
  return sideBySide(chapter, width, kept.size > 0 ? [estimates, map] : [map]);
}

export function heightCorrection(
  chapter: SnowChapter,
  [balance]: readonly (Row & { gauge: string })[],
  width: number,
): HTMLElement {
  if (!chapter.report.mapped.includes("precipitation_factor"))
    return remark("This study does not. The key precipitation_balance turns it on.");
  const text = balance
    ? `Over ${counted(balance.years, "year")}, ${balance.gauge} passes ${fixed(balance.runoff_mm)} mm a year, and ${fixed(balance.evapotranspiration_mm)} mm is taken to evaporate. A gradient of ${short(balance.gradient_per_km)} per km above ${fixed(balance.above_m)} m takes its precipitation from ${fixed(balance.uncorrected_mm)} to ${fixed(balance.corrected_mm)} mm.`
    : "From the saved state that this run continues.";
  return sideBySide(chapter, width, [
    {
      layer: {
        label: "Precipitation factor",
        value: ({ cell }) => chapter.snowCells[cell].precipitation_factor,
        scheme: "purples",
      },
      caption: { title: "The correction for height", text },
    },
  ]);
}
