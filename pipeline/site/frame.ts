/** What stands around a page: its notices and its footer. Framework takes both as HTML. */
import { OBSERVATIONS } from "../features.js";
import { PACKAGE } from "../package.js";
import type { StudySite } from "./chapters.js";
import { FRONT_MATTER } from "./own-pages.js";

/** The user's pages get the notice that ours show, without having to ask. */
export const SYNTHETIC_NOTICE = `<div>\${(await import("/components/figure.js")).syntheticNotice({ synthetic: true })}</div>`;

const UP_TO_OUR_NOTICE = /^[\s\S]*?\n<div>\$\{syntheticNotice\(summary\).*\n/;

function list(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function withheldNotice(kinds: readonly string[]): string {
  if (kinds.length === 0) return "";
  const means = kinds.includes("weather") ? " The basin's weather is drawn as the mean of each month or storm." : "";
  return `<div class="synthetic" role="note"><strong>Observations left out.</strong> This site may not pass on ${list([...new Set(kinds)].map((kind) => OBSERVATIONS[kind]))}. The scores come from the full records.${means}</div>`;
}

export function scenarioNotice(description: string | undefined): string {
  return description
    ? `<div class="synthetic" role="note"><strong>Scenario.</strong> ${escapeHtml(description)}</div>`
    : "";
}

/** Puts notices at the top of a page, below any front matter. In ours, the notice of synthetic data stays first. */
export function withNotices(markdown: string, notices: readonly string[]): string {
  const top = (UP_TO_OUR_NOTICE.exec(markdown) ?? FRONT_MATTER.exec(markdown))?.[0] ?? "";
  return [top.trimEnd(), ...notices, markdown.slice(top.length)].filter(Boolean).join("\n\n");
}

/** `base` is the study's folder in the site. */
export function footerOf({ title, authors, credits }: StudySite["about"], base: string): string {
  const sources = [...new Set(credits.map(({ source }) => source))];
  const sentences = [
    authors.length > 0 ? `${title}, by ${list(authors)}` : title,
    ...(sources.length > 0 ? [`Sources: ${sources.join("; ")}`] : []),
    `Made with suiden ${PACKAGE.version}`,
  ];
  const text = sentences.map((sentence) => `${sentence.replace(/\.$/, "")}.`).join(" ");
  return `<span style="overflow-wrap: anywhere; color: var(--theme-foreground-alt)">${escapeHtml(text)}</span> <a href="${base}/provenance" style="text-decoration: underline">Provenance and credits</a>`;
}
