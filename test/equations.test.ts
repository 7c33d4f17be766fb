/** The method pages' tables lead from each paper's equations to functions and tests that exist. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";

/** The equations that each page must account for. */
const PAGES = {
  "models/grid.md": "2.1 to 2.36, 3.1 to 3.17, 4.1 to 4.21",
  "models/floods.md": "5.1 to 5.7",
  "models/storms.md": "6.1 to 6.4",
  "models/cold-regions.md": "1 to 21",
  "models/hru.md": "2.1 to 2.39, 3.1 to 3.15",
  "models/hillslope.md": "1 to 28",
  "models/aquifer.md": "1 to 6",
};

/** "2.8, 2.9 to 2.11" as each of its numbers. */
function numbersIn(list) {
  return [...list.matchAll(/(\d+\.)?(\d+)(?: to (?:\d+\.)?(\d+))?/g)].flatMap(([, chapter = "", first, last = first]) =>
    Array.from({ length: last - first + 1 }, (_, i) => `${chapter}${Number(first) + i}`),
  );
}

/** A cell holds one link or more, and nothing else. */
function linksIn(cell) {
  const links = [...cell.matchAll(/\[([^\]]+)\]\(([^)]+)\)/g)];
  expect(links.length).toBeGreaterThan(0);
  expect(links.map(([whole]) => whole).join(", ")).toBe(cell);
  return links.map(([, text, path]) => ({ text, path }));
}

/** As a function, a class, a constant or a method. */
const definitionOf = (name) =>
  new RegExp(`^ *(?:export )?(?:async )?(?:(?:function|class|const) ${name}\\b|${name}\\(.*\\): .+ \\{$)`, "m");

/** Of `test`, `sharedTest` and `test.each(...)`. */
const titlesIn = (source) =>
  [...source.matchAll(/(?:\btest|\bsharedTest|\))\(\s*(["`])(.+?)\1,/g)].map(([, , title]) => title);

describe.each(Object.entries(PAGES))("%s", (page, equations) => {
  const address = new URL(`../docs/${page}`, import.meta.url);
  const read = (link) => readFileSync(new URL(link, address), "utf8");
  const sections = read("")
    .split(/^## /m)
    .filter((section) => section.startsWith("Equations\n"));
  const lines = sections.join("").split("\n");
  const [header, , ...body] = lines.filter((line) => line.startsWith("|"));
  const rows = body.map((line) => line.slice(2, -2).split(" | "));

  test("has one table, and every equation is in it or named below it", () => {
    expect(sections).toHaveLength(1);
    expect(header).toBe("| Eq. | What | Function | Test |");
    // A row for a figure or a section starts with a word.
    const inRows = rows.flatMap(([eq]) => (/^\d/.test(eq) ? numbersIn(eq) : []));
    const below = lines.slice(lines.findLastIndex((line) => line.startsWith("|")) + 1).join(" ");
    const named = [...below.matchAll(/\b[Ee]qs?\. (\d+(?:(?:\.|, | to | and )\d+)*)/g)].flatMap(([, list]) =>
      numbersIn(list),
    );
    expect(new Set([...inRows, ...named])).toEqual(new Set(numbersIn(equations)));
  });

  test.each(rows)("%s, %s: its functions and tests exist", (_eq, _what, functions, tests) => {
    for (const { text, path } of linksIn(functions)) {
      expect(text).toMatch(/^`\w+`$/);
      expect(definitionOf(text.slice(1, -1)).test(read(path)), `${text} in ${path}`).toBe(true);
    }
    for (const { text, path } of linksIn(tests)) {
      expect(path).toMatch(/^\.\.\/\.\.\/test\/.+\.test\.ts$/);
      const titles = titlesIn(read(path)).filter((title) => title.includes(text));
      expect(titles, `"${text}" in ${path}`).toHaveLength(1);
    }
  });
});
