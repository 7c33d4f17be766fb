import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readOwnPages } from "../../pipeline/site/own-pages.js";
import { explainFailure } from "../../pipeline/site/page-faults.js";
import { siteCommands } from "../../pipeline/site/provenance.js";
import { filesOf } from "../../pipeline/study/settings.js";
import { readStudy } from "../../pipeline/study/study.js";
import { problemsOf, scratch, smallStudy, write } from "../support/studies.js";

const ownOf = (site, files) => readOwnPages(readStudy(smallStudy({ site }, files)));

test("a page is titled by its front matter, its heading or its file, and stays in its folder", () => {
  const { pages, files } = ownOf(
    { pages: ["notes/*.md", "index.md"], files: "notes/**/*" },
    {
      "notes/a.md": "---\r\ntitle: Field notes\r\n---\r\n# Other",
      "notes/b [id]#?.js.md": "```sh\n# a comment\n```\n# 現地調査",
      "notes/draft.md": "---\ndraft: true\n---\n",
      "notes/photos/weir.svg": "<svg/>",
      "index.md": "No heading",
    },
  );
  expect(pages.map(({ page, title }) => [page, title])).toEqual([
    ["pages/a", "Field notes"],
    ["pages/b-id-js", "現地調査"],
    ["pages/index", "index"],
  ]);
  expect(Object.keys(files)).toEqual(["pages/notes/photos/weir.svg"]);
});

test.each([
  [{ pages: ["a/x.md", "b/X.md"] }, { "a/x.md": "", "b/X.md": "" }, /X\.md: it and .*x\.md would both become/],
  [{ pages: "x.txt" }, { "x.txt": "" }, /x\.txt: site\.pages takes Markdown/],
  [{ pages: "x.md" }, { "x.md": Buffer.from([0x93, 0xfa]) }, /x\.md: it is not UTF-8/],
  [{ pages: "x.md" }, { "x.md": "---\ntitle: [\n---\n" }, /x\.md: its front matter is not valid/],
  [{ pages: "x.md" }, { "x.md": "---js\n{}\n---\n" }, /x\.md: its front matter must be YAML/],
  [{ pages: "a/x.md", files: "flow.csv" }, { "a/x.md": "" }, /flow\.csv: site\.files must lie beside a page/],
  [{ pages: "x.md", files: "y.md.js" }, { "x.md": "", "y.md.js": "" }, /y\.md\.js: it is named like a data loader/],
  [{ pages: "x.md", files: "*.csv", withhold: ["flow"] }, { "x.md": "" }, /flow\.csv: site\.withhold leaves out flow/],
])("%j is refused by name", (site, files, message) => {
  expect(() => ownOf(site, files)).toThrow(message);
});

test("a build that stops for want of a file blames the page that loads it, and no page for a fault of ours", () => {
  const own = ownOf({ pages: "*.md" }, { "a.md": "![](./gone.png) /components/gone.js flows.arrows", "b.md": "# B" });
  const explain = (step, error) =>
    explainFailure([{ own, data: { "flow.arrows": "" } }], {
      stdout: `load /pages/b in 9ms\nbuilt 2 pages in src\n${step}`,
      stderr: `Unexpected error: ${error}`,
    });
  expect(explain("copy src/pages/gone.png → ", "not found")).toEqual([
    "a.md: it loads gone.png, which the site does not have. List it under site.files.",
  ]);
  expect(explain("copy src/results/flows.arrows → ", "not found").join()).toMatch(/^a\.md.*study has flow\.arrows/);
  expect(explain("", "import not found: /components/gone.js").join()).toMatch(/^a\.md: it loads gone\.js/);
  expect(explain("copy src/results/map.json → ", "not found")).toEqual([]);
});

test("a study names a missing page, and a link that is not to the web", async () => {
  const credits = [{ data: "Rain", source: "Someone", url: "javascript:alert(1)" }];
  const problems = await problemsOf(smallStudy({ site: { pages: "gone.md", credits } }));
  expect(problems).toMatch(/site\.credits\.0\.url must be a web address/);
  expect(problems).toMatch(/site\.pages names .*gone\.md/);
});

test("pages and their files are among those that preview follows", () => {
  const folder = smallStudy({ site: { pages: "x.md", files: "x.svg" } }, { "x.md": "", "x.svg": "" });
  expect(filesOf(readStudy(folder))).toEqual(expect.arrayContaining([join(folder, "x.md"), join(folder, "x.svg")]));
});

test.skipIf(process.platform === "win32")("the commands survive a shell, and hide far folders", () => {
  const [odd, study] = ["it's $HOME; 水田.yaml", "terrain: { dem: dem.tif }\nstations: s.csv\nweather: w.csv\n"];
  const paths = [`a/b/one/${odd}`, "a/b/two/study.yaml", "secret/far/study.yaml"];
  const root = write(scratch(), Object.fromEntries(paths.map((path) => [path, study])));
  const studies = paths.map((path) => readStudy(join(root, path)));
  const { build, verify, shortened } = siteCommands(studies, join(root, "a/b/one/-p.yaml"));
  const words = (command) =>
    execFileSync("sh", ["-c", `printf '%s\\n' ${command}`], { encoding: "utf8" })
      .trim()
      .split("\n");
  const named = [odd, "../two/study.yaml", "../far/study.yaml"];
  expect(words(build)).toEqual(["suiden", "build", ...named, "--parameters", "./-p.yaml", "--out", "site"]);
  expect(words(verify)).toEqual(["suiden", "verify", ...named, "site", "--parameters", "./-p.yaml"]);
  expect(shortened).toBe(true);
});
