import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { MODEL_NAMES } from "../model/basin/methods.js";
import { referencePages } from "../pipeline/reference/pages.js";
import { ROOT } from "./support/studies.js";

/** The folders, and where it is limited the packages, that each folder may import. */
const ALLOWED = {
  model: { folders: ["model"], packages: ["cheap-ruler", "flatqueue", "ml-matrix", "proj4", "pure-rand"] },
  presentation: { folders: ["presentation", "model"], packages: ["@duckdb", "apache-arrow", "hyparquet-writer"] },
  loaders: { folders: ["loaders", "model"] },
  data: { folders: ["data", "presentation", "model"], packages: ["geotiff", "iconv-lite"] },
  pipeline: { folders: ["pipeline", "loaders", "presentation", "model", "data"] },
  src: {
    folders: ["src"],
    packages: ["@duckdb", "@observablehq", "apache-arrow", "d3", "devalue", "htl", "hyparquet-writer"],
  },
};

const sourcesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(ROOT, folder, name));

const importsOf = (file) =>
  Array.from(
    readFileSync(file, "utf8").matchAll(
      /(?:} from |^import (?:type )?\w+ from |\* (?:as \w+ )?from |^import |import\()"([^"]+)"/gm,
    ),
    ([, target]) => target,
  );

const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, "/");

test.each(Object.entries(ALLOWED))("%s imports only what it may", (folder, { folders, packages }) => {
  const files = sourcesIn(folder);
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    for (const target of importsOf(file)) {
      if (target.startsWith(".")) expect(folders, file).toContain(fromRoot(join(dirname(file), target)).split("/")[0]);
      else if (packages) expect(packages, file).toContain(target.split("/")[0]);
    }
  }
});

// The linter's rule on cycles passes over imports of types.
test("no file imports itself through others, even for a type", () => {
  const [cycles, visited] = [[], new Set()];
  function visit(file, trail) {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    // Pages import src/model, which exists only in a staged site.
    if (visited.has(file) || !existsSync(join(ROOT, file))) return;
    visited.add(file);
    for (const target of importsOf(join(ROOT, file)).filter((name) => name.startsWith("."))) {
      const next = fromRoot(join(ROOT, dirname(file), target)).replace(/\.js$/, ".ts");
      visit(next, [...trail, file]);
    }
  }
  for (const file of [...Object.keys(ALLOWED), "bench", "validation"].flatMap(sourcesIn)) visit(fromRoot(file), []);
  expect(cycles).toEqual([]);
});

test("no two folders of the model import each other, directly or not, even for a type", () => {
  const edges = sourcesIn("model").flatMap((file) =>
    importsOf(file)
      .filter((target) => target.startsWith("."))
      .map((target) => [file, join(dirname(file), target)].map((path) => fromRoot(dirname(path)).split("/"))),
  );
  // At each depth, a folder stands for all that lies within it.
  for (const depth of [2, 3]) {
    const imported = new Map();
    for (const [from, to] of edges.map((edge) => edge.map((folders) => folders.slice(0, depth).join("/"))))
      if (from !== to) imported.set(from, (imported.get(from) ?? new Set()).add(to));
    expect(imported.size).toBeGreaterThan(5);
    for (const [folder, direct] of imported) {
      const reached = new Set(direct);
      for (const other of reached) for (const next of imported.get(other) ?? []) reached.add(next);
      expect([...reached], folder).not.toContain(folder);
    }
  }
  expect(readdirSync(join(ROOT, "model")).length).toBeLessThanOrEqual(14);
});

test("the shared steps know the features only through their list", () => {
  const features = readdirSync(join(ROOT, "pipeline"))
    .map((name) => `pipeline/${name}/`)
    .filter((folder) => existsSync(join(ROOT, folder, "feature.ts")));
  expect(features.length).toBeGreaterThan(5);
  const steps = ["study", "prepare", "results", "site", "query"].flatMap((name) => sourcesIn(`pipeline/${name}`));
  const direct = [...steps, join(ROOT, "pipeline/run.ts")].flatMap((file) =>
    importsOf(file)
      .filter((target) => target.startsWith("."))
      .map((target) => fromRoot(join(dirname(file), target)))
      .filter((path) => features.some((folder) => path.startsWith(folder)))
      .map((path) => `${fromRoot(file)} > ${path}`),
  );
  expect(direct).toEqual([]);
});

test("code asks what a model offers, and hardly ever its name", () => {
  const name = `"(${MODEL_NAMES.join("|")})"`;
  const asking = new RegExp(`model(Name)?\\)? [!=]== |[!=]== ${name}|case ${name}|includes\\((\\w+\\.)?model\\)`);
  const lines = ["model", "pipeline"].flatMap(sourcesIn).flatMap((file) =>
    readFileSync(file, "utf8")
      .split("\n")
      .filter((line) => asking.test(line) && !/model [!=]== undefined/.test(line))
      .map((line) => `${fromRoot(file)}: ${line.trim()}`),
  );
  expect(lines.length, lines.join("\n")).toBeLessThanOrEqual(5);
});

test("the reference pages are those that the registries give: run npm run docs", () => {
  for (const [name, content] of Object.entries(referencePages()))
    expect(readFileSync(join(ROOT, name), "utf8"), name).toBe(content);
});

const withoutCode = (markdown) => markdown.replace(/^(`{3,})[\s\S]*?^\1$|`[^`\n]+`/gm, "");

test("every link in the docs, and every page that a message names, leads to a file and a heading", () => {
  const read = (name) => readFileSync(join(ROOT, name), "utf8");
  const filesIn = (folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`);
  // As GitHub makes them.
  const anchorsOf = (page) =>
    Array.from(
      read(page)
        .replace(/^(`{3,})[\s\S]*?^\1$/gm, "")
        .matchAll(/^#+ (.+)$/gm),
      ([, heading]) =>
        heading
          .toLowerCase()
          .replace(/[^\p{L}\p{N} _-]/gu, "")
          .replaceAll(" ", "-"),
    );
  const pages = filesIn("docs").filter((name) => name.endsWith(".md"));
  const linked = ["README.md", "README.ja.md", ...pages].flatMap((from) =>
    Array.from(
      withoutCode(read(from)).matchAll(/\[([^\]]*)\]\((?!http)([^)#]*)#?([^)]*)\)/g),
      ([, text, path, anchor]) => ({ from, text, anchor, to: path ? fromRoot(join(ROOT, dirname(from), path)) : from }),
    ),
  );
  const sources = [...Object.keys(ALLOWED), "validation"]
    .flatMap(filesIn)
    .filter((name) => /\.(ts|md|yaml)$/.test(name));
  const named = sources.flatMap((from) =>
    Array.from(read(from).matchAll(/(?<![\w/])(docs\/[\w/.-]*\w)#?([\w-]*)/g), ([, to, anchor]) => ({
      from,
      text: "",
      anchor,
      to,
    })),
  );
  expect(named.length).toBeGreaterThan(0);
  const broken = [...linked, ...named].filter(
    ({ text, to, anchor }) =>
      !existsSync(join(ROOT, to)) ||
      (anchor && !anchorsOf(to).includes(anchor)) ||
      (text.endsWith(".md") && !to.endsWith(`/${text}`)),
  );
  expect(broken).toEqual([]);
  const indexed = linked.filter(({ from }) => from === "docs/README.md").map(({ to }) => to);
  expect(
    pages.filter((page) => !indexed.includes(page)),
    "pages that the index lacks",
  ).toEqual(["docs/README.md"]);
});
