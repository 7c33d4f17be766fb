import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { PACKAGE, PACKAGE_ROOT } from "../package.js";
import type { StudySite } from "./chapters.js";

const require = createRequire(import.meta.url);

export function dependencyFolder(name: string): string {
  const folder = (require.resolve.paths(name) ?? []).map((modules) => join(modules, name)).find(existsSync);
  if (!folder) throw new Error(`The package ${name} is not installed. Run npm install.`);
  return folder;
}

/** A folder is named by the study's place in the list, so that no name can steer a file. */
export function sectionFolder(index: number): string {
  return index === 0 ? "" : `/study-${index + 1}`;
}

/**
 * Lays out a Framework project in an empty folder, since Framework keeps its cache among the pages and the package
 * may be read-only. Results go in as plain files: Framework would reuse a data loader's output after the model changed.
 */
export function stageSite(folder: string, studies: readonly StudySite[]): void {
  const root = join(folder, "src");
  for (const [from, to] of [
    ["src/components", "components"],
    ["src/style.css", "style.css"],
    ["model", "model"],
  ]) {
    cpSync(join(PACKAGE_ROOT, from), join(root, to), { recursive: true });
  }
  for (const name of readdirSync(root, { recursive: true, encoding: "utf8" })) chmodSync(join(root, name), 0o755);
  for (const name of Object.keys(PACKAGE.dependencies)) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(dependencyFolder(name), link, "junction");
  }
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(join(folder, "observablehq.config.ts"), readFileSync(join(PACKAGE_ROOT, "observablehq.config.ts")));
  writeFileSync(join(root, "katex.css"), katexWithFonts());

  const sections = studies.map((study, index) => {
    const base = sectionFolder(index);
    mkdirSync(join(root, base, "results"), { recursive: true });
    for (const [name, content] of Object.entries(study.data)) {
      writeFileSync(join(root, base, "results", name), content);
      // Framework writes this date into the pages, and the same results should give the same site.
      utimesSync(join(root, base, "results", name), 0, 0);
    }
    for (const { page } of study.pages)
      writeFileSync(join(root, base, `${page}.md`), readFileSync(join(PACKAGE_ROOT, "src/pages", `${page}.md`)));
    return {
      name: study.name,
      pages: study.pages.map(({ page, title }) => ({ name: title, path: `${base}/${page}` })),
    };
  });
  const pages = sections.length === 1 ? sections[0].pages.slice(1) : sections;
  writeFileSync(join(folder, "site.json"), JSON.stringify({ title: studies[0].name, pages }));
}

/** Framework's bundler has no loader for fonts, so they go inside the style sheet. */
function katexWithFonts(): string {
  const dist = join(dependencyFolder("katex"), "dist");
  return readFileSync(join(dist, "katex.min.css"), "utf8").replace(
    /src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g,
    (_, font) => `src:url(data:font/woff2;base64,${readFileSync(join(dist, font), "base64")}) format("woff2")`,
  );
}
