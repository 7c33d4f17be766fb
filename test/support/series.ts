import { load } from "../../loaders/index.js";
import { forEachObservation, MONTHLY, seriesOf } from "../../loaders/series/table.js";
import { formatDate, formatStamp } from "../../model/core/time.js";

/** Each value of a file as "station time variable value", and its flag if it has one. */
export async function observations(content, options = {}, name = "t.csv") {
  const rows = [];
  for (const table of (await load({ name, bytes: Buffer.from(content) }, options)).tables) {
    forEachObservation(seriesOf(table), ({ station, stamp, intervalMinutes, variable, value, flag }) => {
      const time = intervalMinutes === MONTHLY ? formatDate(stamp).slice(0, 7) : formatStamp(stamp, intervalMinutes);
      rows.push(`${station} ${time} ${variable} ${value} ${flag}`.trim());
    });
  }
  return rows;
}

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** The files of an xlsx workbook, to be zipped. A cell is text, a number, or `{ day }`: a day number formatted as a date. */
export function workbookFiles(sheets) {
  const cell = (value, column, row) => {
    const at = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (typeof value === "string")
      return value === "" ? "" : `<c ${at} t="inlineStr"><is><t>${escaped(value)}</t></is></c>`;
    return typeof value === "number" ? `<c ${at}><v>${value}</v></c>` : `<c ${at} s="1"><v>${value.day}</v></c>`;
  };
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const names = Object.keys(sheets);
  const files = {
    "xl/workbook.xml": `<workbook ${main} xmlns:r="${relations}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${names.map((_, i) => `<Relationship Id="s${i}" Type="${relations}/worksheet" Target="worksheets/sheet${i + 1}.xml"/>`).join("")}<Relationship Id="styles" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet ${main}><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
  };
  names.forEach((name, i) => {
    const rows = sheets[name].map(
      (cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join("")}</row>`,
    );
    files[`xl/worksheets/sheet${i + 1}.xml`] = `<worksheet ${main}><sheetData>${rows.join("")}</sheetData></worksheet>`;
  });
  return Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, Buffer.from(xml)]));
}
