import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Commands } from "../../presentation/study.js";
import { writeFiles } from "../files.js";
import { dependencyFolder, PACKAGE, PACKAGE_ROOT } from "../package.js";
import type { StudySite } from "./chapters.js";
import { footerOf, SYNTHETIC_NOTICE, scenarioNotice, withheldNotice, withNotices } from "./frame.js";

/** All that a site is made from, beside the package itself. */
export interface Site {
  studies: readonly StudySite[];
  commands: Commands;
}

/** A folder is named by the study's place in the list, so that no name can steer a file. */
export function sectionFolder(index: number): string {
  return index === 0 ? "" : `/study-${index + 1}`;
}

/**
 * Lays out a Framework project in an empty folder, since Framework keeps its cache among the pages and the package
 * may be read-only. Results go in as plain files: Framework would reuse a data loader's output after the model changed.
 */
export function stageSite(folder: string, { studies, commands }: Site): void {
  const root = join(folder, "src");
  for (const [from, to] of [
    ["src/components", "components"],
    ["src/style.css", "style.css"],
    ["model", "model"],
    ["presentation", "presentation"],
  ]) {
    cpSync(join(PACKAGE_ROOT, from), join(root, to), { recursive: true });
  }
  for (const name of readdirSync(root, { recursive: true, encoding: "utf8" })) chmodSync(join(root, name), 0o755);
  for (const name of Object.keys(PACKAGE.dependencies)) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(dependencyFolder(name), link, "junction");
  }

  writeUndated(root, "commands.json", JSON.stringify(commands));

  const sections = studies.map((study, index) => {
    const base = sectionFolder(index);
    stageStudy(join(root, base), study);
    return {
      name: study.name,
      pages: [...study.pages, ...study.own.pages].map(({ page, title }) => ({ name: title, path: `${base}/${page}` })),
    };
  });
  const pages = sections.length === 1 ? sections[0].pages.slice(1) : sections;
  const footers = Object.fromEntries(
    sections.flatMap((section, index) =>
      section.pages.map(({ path }) => [path, footerOf(studies[index].about, sectionFolder(index))]),
    ),
  );
  writeFiles(folder, {
    "package.json": '{ "type": "module" }',
    "observablehq.config.ts": readFileSync(join(PACKAGE_ROOT, "observablehq.config.ts")),
    "src/katex.css": katexWithFonts(),
    "site.json": JSON.stringify({ title: studies[0].about.title, pages, footers }),
  });
}

function stageStudy(folder: string, { data, pages, own, about, synthetic, hasMap, scenario }: StudySite): void {
  const notices = [scenarioNotice(scenario), withheldNotice(about.withheld)];
  for (const [name, content] of Object.entries(data)) writeUndated(folder, `results/${name}`, content);
  for (const { page } of pages) {
    const markdown = readFileSync(join(PACKAGE_ROOT, "src/pages", `${page}.md`), "utf8");
    writeUndated(folder, `${page}.md`, withNotices(chooseParts(markdown, hasMap), notices));
  }
  for (const [name, content] of Object.entries(own.files)) writeUndated(folder, name, content);
  for (const { page, markdown } of own.pages)
    writeUndated(folder, `${page}.md`, withNotices(markdown, [synthetic ? SYNTHETIC_NOTICE : "", ...notices]));
}

const MAP_PARTS = /^<!-- with a map -->\n([\s\S]*?)(?:^<!-- without -->\n([\s\S]*?))?^<!-- end -->$/gm;

/** Parts are chosen here and not in the browser, so that the contents and the search list only what a page shows. */
function chooseParts(markdown: string, hasMap: boolean): string {
  return markdown.replace(MAP_PARTS, (_, mapped, unmapped = "") => (hasMap ? mapped : unmapped));
}

/** Framework writes a file's date into the pages, and the same results should give the same site. */
function writeUndated(folder: string, path: string, content: string | Uint8Array): void {
  writeFiles(folder, { [path]: content });
  utimesSync(join(folder, path), 0, 0);
}

/** Framework's bundler has no loader for fonts, so they go inside the style sheet. */
function katexWithFonts(): string {
  const dist = join(dependencyFolder("katex"), "dist");
  return readFileSync(join(dist, "katex.min.css"), "utf8").replace(
    /src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g,
    (_, font) => `src:url(data:font/woff2;base64,${readFileSync(join(dist, font), "base64")}) format("woff2")`,
  );
}
