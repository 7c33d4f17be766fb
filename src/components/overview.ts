import { sum } from "d3";
import { html } from "htl";
import { TAKADA } from "../presentation/claims.js";
import type { Summary } from "../presentation/study.js";
import { perYear, yearsOfRun } from "./balance.js";
import { facts, finding } from "./figure.js";
import { counted, fixed, percent, rangeLabel, short } from "./format.js";
import type { RainRow } from "./hydrograph.js";
import { headline } from "./scores.js";

/** The authors, and the study's name where the title is another. */
export function byline({ title, name, authors }: Summary): HTMLElement | string {
  const parts = [new Intl.ListFormat("en-GB").format(authors), title === name ? "" : name].filter(Boolean);
  return parts.length > 0 ? html`<p class="byline"><em>${parts.join(" · ")}</em></p>` : "";
}

export function describeCells({ cell, cells, subbasins, model }: Summary): string {
  if (model === "aquifer") return counted(cells, "triangle");
  if (cell === "band") return `${counted(cells, "band")} of height`;
  const noun = model === "hillslope" ? "hillslope lump" : "response unit";
  if (subbasins) return `${counted(cells, noun)} in ${counted(subbasins, "sub-basin")}`;
  return `${counted(cells, "cell")} ${cell === "jis-3" ? "of Japan's 1 km mesh" : `of ${fixed(cell)} m`}`;
}

export function describeRun(summary: Summary): string {
  const step = summary.stepMinutes === 1440 ? "day by day" : `in steps of ${summary.stepMinutes} minutes`;
  return `The basin is simulated ${step} on ${describeCells(summary)}, from ${rangeLabel(summary.period)}.`;
}

export function correctedPrecipitationMm(summary: Summary): number {
  return perYear(summary, "precipitation_mm") + perYear(summary, "precipitation_correction_mm");
}

export function overviewFacts(summary: Summary): HTMLElement {
  const fit = headline(summary);
  const unit = `mm${yearsOfRun(summary).per}`;
  return facts([
    ["Area", short(summary.areaKm2), "km²"],
    ["Precipitation", fixed(correctedPrecipitationMm(summary)), unit],
    ["Evapotranspiration", fixed(perYear(summary, "evapotranspiration_mm")), unit],
    ["River outflow", fixed(perYear(summary, "outflow_mm")), unit],
    ...(fit ? [[`NSE, ${fit.period.replace(" period", "")}`, fixed(fit.of("nse"), 2)] as [string, string]] : []),
  ]);
}

export function overviewFinding(summary: Summary, rain: readonly RainRow[]): HTMLElement {
  const precipitationMm = correctedPrecipitationMm(summary);
  const snowShare = sum(rain, (row) => row.snowfall_mm) / sum(rain, (row) => row.snowfall_mm + row.rain_mm);
  const fit = headline(summary);
  const canalMm = perYear(summary, "transfer_in_mm");
  const bias = fit?.of("pbias") ?? 0;
  return finding(
    `Of ${fixed(precipitationMm)} mm of precipitation ${yearsOfRun(summary).words}, ${percent(snowShare)} falls as snow.`,
    `The river carries off ${percent(perYear(summary, "outflow_mm") / precipitationMm)} of it, and ${percent(perYear(summary, "evapotranspiration_mm") / precipitationMm)} evaporates.`,
    canalMm >= 1 && `Canals bring another ${fixed(canalMm)} mm from outside.`,
    fit &&
      `At ${fit.gauge}, over the ${fit.period}, the simulated flow scores NSE ${fixed(fit.of("nse"), 2)} and KGE ${fixed(fit.of("kge"), 2)}, and its volume is ${percent(Math.abs(bias) / 100, 1)} too ${bias > 0 ? "low" : "high"}.`,
  );
}

export function besideThesis(summary: Summary): string {
  const fit = headline(summary);
  const theirs = `Yoshida reports a relative error of ${TAKADA.relativeErrorPct}\u00a0% for the Seki River at Takada over 2003 to 2007, from ten weather stations, with reservoirs and irrigation.`;
  if (!fit) return theirs;
  const ours = `Here it is ${fixed(fit.of("relative_error"))}\u00a0% at ${fit.gauge} over the ${fit.period}, from ${counted(summary.stations.length, "station")}.`;
  return `${theirs} ${ours} ${summary.synthetic ? "These records are synthetic, so the two cannot be compared." : "Unless the river, years and stations are the same, the thesis's figure is only a guide."}`;
}

export function chapterList({ chapters, ownPages }: Summary): HTMLElement {
  const items = chapters
    .slice(1)
    .map(({ page, title, question, needs }) =>
      needs
        ? html`<li><strong>${title}</strong> is not part of this site. It needs ${needs}.</li>`
        : html`<li><a href="./${page}.html">${title}</a>. ${question}</li>`,
    );
  const own = ownPages.map(({ page, title }) => html`<li><a href="./${page}.html">${title}</a></li>`);
  return html`<ul>${items}${own}</ul>`;
}
