import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load } from "../../loaders/index.js";
import { placesOf } from "../../loaders/places.js";
import { forEachObservation, seriesOf } from "../../loaders/series/table.js";
import { formatStamp } from "../../model/core/time.js";
import { csvCell } from "../../presentation/csv-cell.js";

const read = (content, options) => load({ name: "t.csv", bytes: Buffer.from(content) }, options);

async function rowsOf(content, options) {
  const rows = [];
  forEachObservation(
    seriesOf((await read(content, options)).tables[0]),
    (row) =>
      Number.isNaN(row.value) ||
      rows.push(`${row.station} ${formatStamp(row.stamp, row.intervalMinutes)} ${row.variable} ${row.value}`),
  );
  return rows;
}

const CLEAN = "station,date,precipitation_mm,temperature_c\n007,2024-02-01,12.5,-0.5\n007,2024-02-29,,3\n";
const ROWS = [
  "007 2024-02-01 precipitation_mm 12.5",
  "007 2024-02-01 temperature_c -0.5",
  "007 2024-02-29 temperature_c 3",
];

describe("a series", () => {
  test.each([
    ["clean", CLEAN],
    ["with a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["gzipped", gzipSync(CLEAN)],
    ["with tabs", CLEAN.replaceAll(",", "\t")],
    ["with semicolons and decimal commas", CLEAN.replaceAll(",", ";").replaceAll(".", ",")],
    ["under a title, with blank rows and a comment", `Weather, by station\n\n${CLEAN}\n,,,\n# end\n`],
    [
      "with units in its headings",
      CLEAN.replace("precipitation_mm,temperature_c", "Precipitation (mm), Temperature [°C] "),
    ],
    ["with full-width digits and a true minus", CLEAN.replace("12.5", "１２．５").replace("-0.5", "−0.5")],
    ["with a missing-value code", CLEAN.replace(",,", ",-9999,")],
    ["with NA", CLEAN.replace(",,", ",NA,")],
    ["with slashed dates", CLEAN.replace(/2024-02-0?/g, "2024/2/")],
    ["with the day first", CLEAN.replace(/2024-02-(\d\d)/g, "$1.02.2024")],
    ["with midnight on every date", CLEAN.replace(/(-02-\d\d)/g, "$1 00:00:00")],
    ["as suiden read prints it", `station,time,variable,value\n${ROWS.join("\n").replaceAll(" ", ",")}`],
  ])("reads the same %s", async (_, content) => {
    expect(await rowsOf(content)).toEqual(ROWS);
  });

  test("is an Arrow table", async () => {
    expect((await read(CLEAN)).tables[0].get(1).toJSON()).toEqual({
      station: "007",
      time: Date.UTC(2024, 1, 29),
      interval_min: 1440,
      line: 3,
      precipitation_mm: null,
      precipitation_mm_flag: "",
      temperature_c: 3,
      temperature_c_flag: "",
    });
  });

  test("keeps Japanese and Western names in their legacy encodings", async () => {
    const named = (...bytes) =>
      Buffer.concat([Buffer.from("station,date,pet_mm\n"), Buffer.from(bytes), Buffer.from(",2024-01-01,1\n")]);
    const stationOf = async (content) => (await rowsOf(content))[0].split(" ")[0];
    expect(await stationOf(named(0x8d, 0x82, 0x93, 0x63))).toBe("高田");
    expect(await stationOf(named(0xb9, 0xe2, 0xc5, 0xc4))).toBe("高田");
    expect(await stationOf(named(...Buffer.from("Orléans", "latin1")))).toBe("Orléans");
  });

  test("warns when it guesses an encoding that another could pass for, and leaves signs in names alone", async () => {
    const warnings = [];
    const gbk = Buffer.concat([
      Buffer.from("station,date,pet_mm\n"),
      Buffer.of(0xb8, 0xdf, 0xcc, 0xef),
      Buffer.from(",2024-01-01,1\n"),
    ]);
    await read(gbk, { warn: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(/tables.encoding/)]);
    expect(await rowsOf(gbk, { encoding: "gbk" })).toEqual(["高田 2024-01-01 pet_mm 1"]);
    expect(await rowsOf("station,date,pet_mm\n№5℃,2024-01-01,1\n")).toEqual(["№5℃ 2024-01-01 pet_mm 1"]);
  });

  test("stamps hours at their end, with 24:00 as the next midnight", async () => {
    expect(await rowsOf("gauge,date,time,stage_m\ng,2024-12-31,23:00,1\ng,2024-12-31,24:00,2\n")).toEqual([
      "g 2024-12-31T23:00 stage_m 1",
      "g 2025-01-01T00:00 stage_m 2",
    ]);
  });

  test("names unknown columns and impossible values, and leaves them out", async () => {
    const warnings = [];
    expect(
      await rowsOf("station,date,precipitation_mm,cloud\na,2024-01-01,-3,1\n", {
        warn: (message) => warnings.push(message),
      }),
    ).toEqual([]);
    expect(warnings.join("\n")).toMatch(/"cloud".*\n.*line 2: precipitation_mm is -3/);
  });

  test("takes a setting for what is ambiguous", async () => {
    expect(
      await rowsOf('gauge,date,discharge_m3s\ng,01/02/2024,"1,234"\n', { dateOrder: "mdy", decimalMark: "." }),
    ).toEqual(["g 2024-01-02 discharge_m3s 1234"]);
  });

  test.each([
    ["a cut-off row", CLEAN.slice(0, -8), /line 3.*cut off/],
    ["an extra cell", CLEAN.replace("12.5", "12,5"), /line 2.*5 cells under 4/],
    ["an open quote", CLEAN.replace("12.5", '"12.5'), /line 2.*quotation mark/],
    ["text for a number", CLEAN.replace("12.5", "0x1F"), /line 2: "0x1F".*not a number/],
    ["a day that does not exist", CLEAN.replaceAll("2024", "2023"), /line 3: "2023-02-29"/],
    ["an ambiguous date", "station,date,pet_mm\na,01/02/2024,1\n", /tables.date_order/],
    ["an ambiguous number", 'gauge,date,discharge_m3s\ng,2024-01-01,"1,234"\n', /tables.decimal_mark/],
    ["a time zone", "station,time,pet_mm\na,2024-01-01T03:00Z,1\n", /time zone/],
    ["days stamped at 09:00", "station,time,pet_mm\na,2024-01-01T09:00,1\na,2024-01-02T09:00,1\n", /one row a day/],
    ["uneven times", "station,time,pet_mm\na,2024-01-01T09:07,1\na,2024-01-01T10:07,1\n", /even intervals/],
    ["a doubled column", "station,date,pet_mm,PET (mm)\n", /both give pet_mm/],
    [
      "a stray byte in UTF-8",
      Buffer.concat([Buffer.from(CLEAN.replaceAll("007", "高田")), Buffer.of(0xeb)]),
      /line 4: the file is UTF-8/,
    ],
    ["no rows", "station,date,pet_mm\n", /no rows/],
    ["nothing", "", /is empty/],
    ["a web page", "<html><body>Not found</body></html>", /no format that suiden reads/],
    ["a cut-off gzip", gzipSync(CLEAN).subarray(0, 40), /cut off/],
  ])("with %s is refused", async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

describe("a list of places", () => {
  test("keeps ids as text", async () => {
    const [place] = placesOf((await read('ID,Name,Longitude,Latitude\n007,"Takada, old",138.25,37.1\n')).table);
    expect(place).toMatchObject({ id: "007", name: "Takada, old", lon: 138.25, lat: 37.1, elevation: null });
  });

  test("has every faulty row reported at once", async () => {
    await expect(read("id,lon,lat\na,,\nb,37.1,138.2\nb,138,37\n")).rejects.toThrow(
      /line 2: "a" has no position.*\n.*line 3.*swapped.*\n.*line 4: "b" is already on line 3/,
    );
  });
});

test("a damaged file of any text format loads or gets a clear error", async () => {
  const samples = [
    CLEAN,
    "id,lon,lat\na,138,37\n",
    "ncols 2\nnrows 1\nxllcorner 138\nyllcorner 37\ncellsize 0.01\n1 2\n",
    '{"type":"Feature","geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]}}',
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.nat(90),
      fc.nat(6),
      fc.string({ maxLength: 3 }),
      async (text, at, length, filler) => {
        const outcome = await read(text.slice(0, at) + filler + text.slice(at + length)).then(
          () => "InputError",
          (error) => error.name,
        );
        expect(outcome).toBe("InputError");
      },
    ),
    { seed: 3, numRuns: 1500 },
  );
});

test("text stays text in CSV", () => {
  expect(["=1+1", 'a,"b"', "-12", -12, Number.NaN].map(csvCell)).toEqual(["'=1+1", '"a,""b"""', "-12", "-12", ""]);
});

describe("an interval", () => {
  const at = (minute) => new Date(Date.UTC(2024, 0, 1, 0, minute)).toISOString().slice(0, 16);
  const table = (rows) => `station,time,precipitation_mm\n${rows.join("\n")}\n`;

  test("that changes within a station's rows is refused, but scattered missing rows are gaps", async () => {
    const hourly = Array.from({ length: 24 }, (_, hour) => `a,${at(60 * hour + 60)},1`);
    await expect(read(table([...hourly, `a,${at(1450)},1`]))).rejects.toThrow(/60 minutes apart from 2024-01-01T01:00/);
    expect(await rowsOf(table(hourly.filter((_, hour) => hour % 3 > 0)))).toHaveLength(16);
  });

  test("stamped 24:00 belongs to the date that it names", async () => {
    expect(await rowsOf(table(["a,2024-01-30T24:00,1", "a,2024-01-31T24:00,2"]))).toEqual([
      "a 2024-01-30 precipitation_mm 1",
      "a 2024-01-31 precipitation_mm 2",
    ]);
  });

  test("of a station with one row is that of the file", async () => {
    const rows = await rowsOf(table([`a,${at(60)},1`, `a,${at(120)},1`, `b,${at(1440)},5`]));
    expect(rows[2]).toBe("b 2024-01-02T00:00 precipitation_mm 5");
  });
});

test("every faulty row is named at once", async () => {
  await expect(read(`${CLEAN}007,2024-03-01,x,1\n007,2024-03-32,1,1\n`)).rejects.toThrow(/line 4: "x".*line 5:/s);
});
