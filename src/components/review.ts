import { html } from "htl";
import type { Judged, ReviewReport } from "../presentation/study.js";
import { figure, finding } from "./figure.js";
import { capitalised, counted, fixed } from "./format.js";

/** The sign and the word carry the verdict. Colour only repeats them. */
const VERDICTS: Record<Judged["verdict"], { sign: string; colour: string }> = {
  agrees: { sign: "✓", colour: "var(--blue)" },
  differs: { sign: "✗", colour: "var(--red)" },
  "not comparable": { sign: "○", colour: "var(--grey)" },
};

export function reviewFinding({ groups }: ReviewReport): HTMLElement {
  const claims = groups.flatMap((group) => group.claims);
  const [agreeing, differing, others] = Object.keys(VERDICTS).map(
    (wanted) => claims.filter(({ verdict }) => verdict === wanted).length,
  );
  return finding(
    `This site tests ${counted(claims.length, "published figure")}.`,
    `Ours agrees with ${agreeing} and differs from ${differing}; ${others} cannot be compared.`,
  );
}

function claimRow(row: Judged): HTMLElement {
  const amount = (value: number): string => `${fixed(value, row.digits)}${row.unit && `\u00a0${row.unit}`}`;
  const { sign, colour } = VERDICTS[row.verdict];
  // A difference of percentages is in points.
  const tolerance = row.unit === "%" ? `${fixed(row.tolerance, row.digits)}\u00a0points` : amount(row.tolerance);
  return html`<tr>
    <th scope="row">${row.claim}<small>${row.source}</small></th>
    <td data-label="Published"><b>${row.atLeast ? "at least " : ""}${amount(row.published)}</b><small>${row.theirData}</small></td>
    <td data-label="Ours"><b>${amount(row.ours)}</b><small>${row.ourData}</small></td>
    <td data-label="Tolerance">${row.tolerance === 0 ? "None" : (row.atLeast ? "−" : "±") + tolerance}</td>
    <td data-label="Verdict"><b><span aria-hidden="true" style=${{ color: colour }}>${sign}</span> ${capitalised(row.verdict)}</b><small>${row.reason}</small></td>
  </tr>`;
}

export function claimTables({ groups }: ReviewReport): HTMLElement {
  const headings = ["Claim", "Published", "Ours", "Tolerance", "Verdict"];
  const sections = groups.map(({ title, page, claims }) => {
    const table = html`<table class="claims" aria-label=${title}>
      <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
      <tbody>${claims.map(claimRow)}</tbody>
    </table>`;
    const text = page ? "" : "This study lacks the chapter, so only the papers' own tables are tested.";
    const rows = (): Record<string, string | number>[] =>
      claims.map(({ claim, source, unit, published, theirData, ours, ourData, tolerance, verdict, reason }) => ({
        claim,
        source,
        unit,
        published,
        published_from: theirData,
        ours,
        ours_from: ourData,
        tolerance,
        verdict,
        reason,
      }));
    return html`<section><h2>${page ? html`<a href="./${page}.html">${title}</a>` : title}</h2>
      ${figure(table, { title: `Claims on ${title.toLowerCase()}`, text }, rows)}</section>`;
  });
  return html`<div>${sections}</div>`;
}

export function untestedList({ untested }: ReviewReport): HTMLElement {
  if (untested.length === 0) return html`<p>This study has the input for every claim.</p>`;
  return html`<details><summary>This study lacks the input for ${counted(untested.length, "more claim")}</summary>
    <ul>${untested.map(({ claim, source }) => html`<li>${claim} (${source})</li>`)}</ul></details>`;
}
