import { html } from "htl";
import { METHODS, type Methods } from "../model/basin/methods.js";
import { PARAMETERS } from "../model/basin/parameters.js";
import { methodsInUse } from "../model/basin/presets.js";
import type { Commands, ParameterOrigin, Summary } from "../presentation/study.js";
import { finding, tableFigure } from "./figure.js";
import { capitalised, counted, fixed, rangeLabel } from "./format.js";
import { describeCells } from "./overview.js";

const ORIGINS = { default: "Default", set: "Set by the study", overridden: "Overridden" };
const MODELS = {
  grid: "Yoshida's cells, each with a root zone, groundwater and a channel.",
  tank: "Serial tanks in each cell, after Usutani et al.",
  hillslope: "Slope elements lumped into curves of storage against outflow, after Ichikawa et al.",
  hru: "Sub-basins and their response units, after Sakaguchi's SWAT.",
  aquifer: "Groundwater under triangles of land, with unsteady flow in the drains, after Takeuchi.",
};
const METHOD_LABELS: Record<keyof typeof METHODS, string> = {
  soil: "Soil column",
  slope_radiation: "Sun on slopes",
  heat_balance: "Heat balance",
  snowfall: "Snowfall",
  reference_et: "Reference evapotranspiration",
  ponding: "Paddy ponds",
  own_stream: "Paddies in no district",
  deep_exchange: "Deep exchange",
  paddy: "Paddies",
  runoff: "Surface runoff",
  routing: "Reaches",
  nitrate: "Nitrate",
};

const inWords = (name: string): string => capitalised(name.replaceAll("_", " "));

export function provenanceFinding({ version, inputs }: Summary, origins: readonly ParameterOrigin[]): HTMLElement {
  const count = (wanted: string): string => fixed(origins.filter(({ origin }) => origin === wanted).length);
  return finding(
    `This site was made by suiden ${version} from ${counted(inputs.length, "file")}.`,
    `The run uses ${counted(origins.length, "parameter")}: ${count("default")} by default, ${count("set")} set by the study and ${count("overridden")} overridden.`,
  );
}

export function commandList({ build, verify, firstStudy, shortened }: Commands): HTMLElement {
  const block = (command: string): HTMLElement =>
    html`<pre style="white-space: pre-wrap; overflow-wrap: anywhere; max-width: 720px; margin-inline: 0"><code>${command}</code></pre>`;
  return html`<div>
    <p>With the files listed below and the same version, run this in the folder of the study “${firstStudy}”.
      ${shortened ? "Some files lay elsewhere on the author's machine: put them where the command names them." : ""}</p>
    ${block(build)}
    <p>To check a copy of this site instead, put it in that folder as <code>site</code>. This recomputes its tables, and names any file that differs.</p>
    ${block(verify)}
  </div>`;
}

export function creditList({ credits }: Summary): HTMLElement {
  if (credits.length === 0) return html`<p>The study credits no source for its data.</p>`;
  return html`<ul>${credits.map(
    ({ data, source, url, terms }) =>
      html`<li><strong>${data}:</strong> ${url ? html`<a href=${url} rel="noopener noreferrer" style="text-decoration: underline">${source}</a>` : source}${terms ? html`<br>Terms: ${terms}` : ""}</li>`,
  )}</ul>`;
}

export function methodTable(summary: Summary): HTMLElement {
  const { model, methods, interpolation, warmupYears } = summary;
  const chosen = Object.entries(methodsInUse({ ...methods, model })).map(([key, name]) => {
    const choices: Record<string, string> = METHODS[key as keyof Methods];
    return [METHOD_LABELS[key as keyof Methods], `${inWords(name)}. ${choices[name]}`];
  });
  const spread = interpolation.map(({ group, method }) => `${inWords(group)} by ${inWords(method).toLowerCase()}. `);
  const rows = [
    ["Model", `${model === "hru" ? "HRU" : inWords(model)}. ${MODELS[model]}`],
    ...chosen,
    ["Interpolation", `${spread.join("")}${spread.length > 0 ? "The rest from" : "From"} the three nearest stations.`],
    ["Cells", describeCells(summary)],
    ["Time step", counted(summary.stepMinutes, "minute")],
    ["Period", rangeLabel(summary.period)],
    ["Warm-up", warmupYears > 0 ? `The first year, run ${counted(warmupYears, "time")} beforehand` : "None"],
    ...(["calibration", "validation"] as const).flatMap((key) =>
      summary[key] ? [[capitalised(key), rangeLabel(summary[key])]] : [],
    ),
  ];
  return tableFigure(
    rows,
    [
      { heading: "Setting", value: ([setting]) => setting },
      { heading: "This study", value: ([, value]) => value },
    ],
    { title: "Methods", text: "The data page lists what stands in for missing weather." },
  );
}

export function originTable({ parameters }: Summary, origins: readonly ParameterOrigin[]): HTMLElement {
  const precise = (value: number): string => String(Number(value.toPrecision(6))).replace("-", "−");
  return tableFigure(
    origins.toSorted((a, b) => Number(a.origin === "default") - Number(b.origin === "default")),
    [
      { heading: "Parameter", value: ({ name }) => PARAMETERS[name].label },
      { heading: "Value", value: ({ name }) => parameters[name], format: precise },
      { heading: "Unit", value: ({ name }) => PARAMETERS[name].unit },
      { heading: "Origin", value: ({ origin, mapped }) => ORIGINS[origin] + (mapped ? "; varies by cell" : "") },
      { heading: "Default", value: (row) => row.default, format: precise },
      { heading: "Meaning", value: ({ name }) => PARAMETERS[name].description },
      { heading: "Key in a study", value: ({ name }) => name },
    ],
    {
      title: "Parameters",
      text: "All that this model and its methods use, with the defaults last. An overridden value came from the file given to --parameters. The download has every digit.",
    },
  );
}

export function inputTable({ inputs }: Summary): HTMLElement {
  return tableFigure(
    inputs,
    [
      { heading: "File", value: ({ file }) => file },
      { heading: "SHA-256", value: ({ sha256 }) => sha256 },
    ],
    { title: "Input files", text: "Every file that was read for this study, by its path from the study's folder." },
  );
}
