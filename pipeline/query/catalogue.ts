import { DataType, type Table, type Vector } from "apache-arrow";
import { MINUTES_PER_DAY, MS_PER_MINUTE } from "../../model/core/time.js";
import type { TableInfo } from "../../presentation/sql/catalogue.js";
import type { StoredType } from "../../presentation/sql/parquet.js";
import { tableOf, toCsv, vectorsOf } from "../results/table.js";
import { DECLARED, describeColumn } from "./describe.js";

const MS_PER_DAY = BigInt(MINUTES_PER_DAY * MS_PER_MINUTE);

/** Arrow holds days and shorter steps alike. As DATE, a day cannot be taken for the step that ends at its midnight. */
export function typeOf({ type, data }: Vector): StoredType {
  if (DataType.isTimestamp(type)) {
    const daily = data.every(({ values, length }) =>
      (values as BigInt64Array).subarray(0, length).every((ms) => ms % MS_PER_DAY === 0n),
    );
    return daily ? "DATE" : "TIMESTAMP";
  }
  return DataType.isInt(type) ? "INTEGER" : DataType.isFloat(type) ? "DOUBLE" : "VARCHAR";
}

export function describeTable(name: string, table: Table): TableInfo {
  return {
    name,
    meaning: DECLARED[name]?.meaning ?? "",
    rows: table.numRows,
    columns: vectorsOf(table).map(([column, vector]) => ({
      name: column,
      type: typeOf(vector),
      ...describeColumn(name, column),
    })),
  };
}

/** As CSV. */
export function listColumns(tables: readonly TableInfo[]): string {
  const rows = tables.flatMap(({ name: table, columns }) =>
    columns.map(({ name, type, unit, meaning }) => ({ table, column: name, type, unit, meaning })),
  );
  return toCsv(tableOf(rows, ["table", "column", "type", "unit", "meaning"]));
}
