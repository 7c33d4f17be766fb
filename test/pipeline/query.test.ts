import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import Papa from "papaparse";
import { beforeAll, describe, expect, test } from "vitest";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { describeTable } from "../../pipeline/query/catalogue.js";
import { connect } from "../../pipeline/query/engine.js";
import { openResults } from "../../pipeline/query/folder.js";
import { runStudy } from "../../pipeline/run.js";
import { sqlChapter } from "../../pipeline/site/sql.js";
import { readStudy } from "../../pipeline/study/study.js";
import { Database } from "../../presentation/sql/database.js";
import { splitStatements } from "../../presentation/sql/statements.js";
import { pixel } from "../support/basins.js";
import { MARKS, NAMES, observedStudy } from "../support/query.js";
import { dateOf, scratch, smallStudy, suiden, write } from "../support/studies.js";

const study = observedStudy();
const results = join(study, "results");
const parse = (csv) => Papa.parse(csv, { header: true, skipEmptyLines: true }).data;
const runOf = async (folder) => runStudy(await prepare(readStudy(folder)));

async function asker(tables, read) {
  const database = await Database.open(await connect(), tables, read);
  return async (sql) => {
    let csv = "";
    for await (const piece of (await database.ask(sql)).csv()) csv += piece;
    return csv;
  };
}

let ask: (sql: string) => Promise<string>;
beforeAll(async () => {
  expect(await suiden(["run", study])).toMatchObject({ code: 0 });
  const folder = openResults(results);
  const read = (name) => folder.read(`${name}.arrow`);
  ask = await asker(
    folder.tables.map((name) => describeTable(name, tableFromIPC(read(name)))),
    read,
  );
});

describe("the command", () => {
  test("prints a table as its CSV has it, in any time zone", async () => {
    const stdout = readFileSync(join(results, "flow.csv"), "utf8");
    const printed = await suiden(["query", results, "select * from FLOW;"], { TZ: "America/Los_Angeles" });
    expect(printed).toEqual({ code: 0, stdout, stderr: "" });
  });

  test("lists every column with its unit and meaning", async () => {
    const columns = parse((await suiden(["query", results])).stdout);
    const unit = (table, column) => columns.find((row) => row.table === table && row.column === column).unit;
    expect([unit("flow", "observed_m3s"), unit("weather", "temperature_c")]).toEqual(["m³/s", "°C"]);
    expect([unit("basin", "rain_mm"), unit("cells", "rain_mm"), unit("cells", "snow_mm")]).toEqual([
      "mm",
      "mm/year",
      "mm",
    ]);
    expect(columns.filter(({ meaning }) => !meaning)).toEqual([]);
  });

  test("reports bad SQL, a wrong folder and a changed table, without a stack", async () => {
    const changed = scratch();
    cpSync(results, changed, { recursive: true });
    write(changed, { "flow.arrow": "cut" });
    for (const [args, message] of [
      [[results, "select simulated from flow"], /column "simulated" not found.*LINE 1: select simulated from flow\n/s],
      [[study, "from flow"], /is no result folder.*Did you mean .*results\?/],
      [[join(study, "nowhere")], /nowhere does not exist/],
      [[changed, "from flow"], /flow\.arrow was changed after it was written/],
    ]) {
      const { code, stdout, stderr } = await suiden(["query", ...args]);
      expect({ code, stdout, stderr }).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(message) });
      expect(stderr).not.toMatch(/\n\s+at /);
    }
  });
});

describe("a query", () => {
  test("gives back every CSV of the folder, byte for byte", async () => {
    const files = openResults(results).names.filter((name) => name.endsWith(".csv"));
    expect(files.length).toBeGreaterThan(12);
    for (const file of files)
      expect(await ask(`from ${file.slice(0, -4)}`), file).toBe(readFileSync(join(results, file), "utf8"));
  });

  test("finds every kind of input", async () => {
    const [row] = parse(
      await ask(`select (select max(precipitation_mm) from weather where time = '${dateOf(9)}') weather,
        (select max(observed_m3s) from flow) flow, (select max(observed_storage_m3) from reservoirs) reservoir_records,
        (select observed_swe_mm from snow_surveys) snow_surveys, (select max(snow_depth_m) from weather) depth,
        (select capacity_m3 from facilities where id = 'dam') capacity, (select count(*) from stations) stations`),
    );
    const numbers = Object.fromEntries(Object.entries(row).map(([name, text]) => [name, Number(text)]));
    expect(numbers).toEqual({ ...MARKS, depth: 0.75, capacity: 1e5, stations: 4 });
  });

  test.each([
    ["9007199254740993", "9007199254740993"],
    ["-170141183460469231731687303715884105727", "-170141183460469231731687303715884105727"],
    ["sum(3)", "3"],
    ["-12345678901234567890.050", "-12345678901234567890.050"],
    ["0.1::float", "0.1"],
    ["1 / 4", "0.25"],
    ["date '1969-12-31'", "1969-12-31"],
    ["timestamp '2004-02-29 00:00'", "2004-02-29T00:00"],
    ["timestamp '2004-02-29 13:05:00.25'", "2004-02-29T13:05:00.25"],
    ["time '13:05'", "13:05:00"],
    ["interval 36 hour", "36:00:00"],
    ["[1, null]", '"[1, NULL]"'],
    ["{day: date '2004-02-29'}", "{'day': 2004-02-29}"],
    ["(1, 2)", '"(1, 2)"'],
    ["map {'a': 1}", "{a=1}"],
    ["'ab'::blob", "ab"],
    ["true", "true"],
    ["null", ""],
    ["'@SUM(A1)'", "'@SUM(A1)"],
    [`'関川 "a"'`, '"関川 ""a"""'],
  ])("prints %s as %s", async (expression, printed) => {
    expect(await ask(`select ${expression} as v, 0 as w`)).toBe(`v,w\n${printed},0\n`);
  });

  test("keeps its order over many pages, and a header over no rows", async () => {
    const lines = (await ask("select range n from range(300000) order by n desc")).trimEnd().split("\n").slice(1);
    expect(lines.length).toBe(300_000);
    expect(lines.every((line, i) => Number(line) === 299_999 - i)).toBe(true);
    expect(await ask("select gauge from flow where false")).toBe("gauge\n");
  });

  test("may be several statements, or one that is no SELECT", async () => {
    expect(await ask("create view few as from flow limit 3; select count(*) n from few; -- done")).toBe("n\n3\n");
    expect(await ask("describe flow")).toContain("time,DATE");
    expect(await ask("explain select 1")).toContain("PROJECTION");
    expect(await ask("pivot scores on period using first(value)")).toMatch(/^gauge,metric,all\n/);
    await expect(ask("begin; select error('on purpose')")).rejects.toThrow("on purpose");
    expect(await ask("select 1 n")).toBe("n\n1\n");
    await expect(ask(" -- nothing")).rejects.toThrow("The query is empty");
    expect(splitStatements(`a ';' ";" $x$;$x$ e'\\';' /* ; */ b; -- ;\n;c`)).toHaveLength(2);
  });

  test("leaves names as text", async () => {
    const ids = parse(await ask("select id from stations")).map(({ id }) => id);
    expect(ids.sort()).toEqual([...NAMES.slice(0, 3), "'=1+1"].sort());
    expect(await ask("select count(*) n from weather where station = '''; drop table flow; --'")).toBe("n\n731\n");
    expect(await ask("select count(*) n from flow")).toBe("n\n731\n");
  });

  test("reaches no file and no server", async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(`a\n${++requests}\n`)).listen(0, "127.0.0.1");
    await once(server, "listening");
    const settings = "select distinct value from duckdb_settings() where name like 'auto%known_extensions'";
    expect(await ask(settings)).toBe("value\nfalse\n");
    for (const sql of [
      `from read_csv('http://127.0.0.1:${server.address().port}/a.csv')`,
      `from read_csv('${join(results, "flow.csv")}')`,
      `copy flow to '${join(scratch(), "copy.csv")}'`,
    ])
      await expect(ask(sql), sql).rejects.toThrow("Queries see only the study's tables");
    await expect(ask("set enable_external_access = true")).rejects.toThrow("locked");
    server.close();
    expect(requests).toBe(0);
  });
});

describe("the page's tables", () => {
  test("of an hourly study with floods keep their hours, and its starters run", async () => {
    const hours = Array.from({ length: 23 }, (_, hour) => `2003-10-05T${String(hour + 1).padStart(2, "0")}:00`);
    const folder = smallStudy(
      {
        time_step_min: 60,
        period: { end: "2003-10-20", warmup_years: 0 },
        flow: ["flow.csv", "stage.csv"],
        floods: { points: { low: { at: pixel(6, 10), capacity_m3s: 0.1 } } },
      },
      {
        "weather/hours.csv": `station,time,precipitation_mm\n${hours.map((time) => `a,${time},12.5`).join("\n")}\n`,
        "stage.csv": `gauge,time,stage_m\n${hours.map((time) => `g,${time},1.25`).join("\n")}\n`,
      },
    );
    const { json, onDemand } = sqlChapter(await runOf(folder));
    const own = await asker(json.sql.tables, (name) => onDemand[`${name}.arrows`]);
    expect(await own("select time from flow offset 23 limit 1")).toBe("time\n2003-10-02T00:00\n");
    expect(parse(await own("from weather_steps"))).toEqual(
      hours.map((time) => ({ station: "a", time, precipitation_mm: "12.5" })),
    );
    expect(parse(await own("from stage"))).toEqual(hours.map((time) => ({ gauge: "g", time, stage_m: "1.25" })));
    expect(json.sql.starters.map(({ title }) => title)).toContain("The largest floods");
    for (const { sql } of json.sql.starters) expect(parse(await own(sql)).length, sql).toBeGreaterThan(0);
    expect(json.sql.tables.flatMap(({ columns }) => columns).filter(({ meaning }) => !meaning)).toEqual([]);
  });

  test.each(Object.keys(MARKS))("hold no value of %s if it is withheld, and keep the others", async (kind) => {
    const second = `gauge,date,discharge_m3s\n=1+1,${dateOf(9)},9.03125\n`;
    const settings = { site: { withhold: [kind] }, flow: ["flow.csv", "again.csv"] };
    const { json, onDemand } = sqlChapter(await runOf(observedStudy(settings, { "again.csv": second })));
    const values = Object.entries(onDemand)
      .filter(([name]) => name.endsWith(".arrows"))
      .flatMap(([, bytes]) => tableFromIPC(bytes).toArray())
      .flatMap((row) => row.toArray());
    // A flow that lost a conflict is left out with the conflicts, so either value shows that flow is there.
    const marks = (own) => (own === "flow" ? [MARKS.flow, 9.03125] : [MARKS[own]]);
    const found = Object.keys(MARKS).filter((own) =>
      marks(own).some((mark) => values.some((value) => typeof value === "number" && Math.abs(value - mark) < 1e-9)),
    );
    expect(found).toEqual(Object.keys(MARKS).filter((other) => other !== kind));
    const own = await asker(json.sql.tables, (name) => onDemand[`${name}.arrows`]);
    for (const { sql } of json.sql.starters) expect(parse(await own(sql)).length, sql).toBeGreaterThan(0);
  });
});
