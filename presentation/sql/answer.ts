import { csvCell } from "../csv-cell.js";
import { type Connection, valuesOf } from "./connection.js";
import type { StoredColumn, StoredType } from "./parquet.js";
import { quoteName } from "./statements.js";

export type Cell = string | number | null;

const CSV_ROWS_AT_ONCE = 50_000;
const WHOLE = /^U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/;
const FRACTIONAL = /^(DOUBLE|FLOAT|DECIMAL\(\d+,\d+\))$/;
const TIMESTAMP = /^TIMESTAMP(_S|_MS|_NS| WITH TIME ZONE)?$/;

export function isNumeric(type: string): boolean {
  return WHOLE.test(type) || FRACTIONAL.test(type);
}

/** Doubles and times are written as in the result folder's CSV. DuckDB writes the rest, so that no digit is lost. */
function printed({ name, type }: Answer["columns"][number]): string {
  const column = quoteName(name);
  if (type === "DOUBLE") return column;
  if (!TIMESTAMP.test(type)) return `${column}::VARCHAR`;
  return String.raw`regexp_replace(regexp_replace(${column}::VARCHAR, ' (\d)', 'T\1'), '(T\d\d:\d\d):00$', '\1')`;
}

/** The rows that a query gave, held in a table of DuckDB's. */
export class Answer {
  private constructor(
    private readonly connection: Connection,
    private readonly table: string,
    readonly columns: readonly { name: string; type: string }[],
    readonly rowCount: number,
  ) {}

  static async of(connection: Connection, table: string): Promise<Answer> {
    const [names, types] = valuesOf<string>(await connection.query(`DESCRIBE ${table}`));
    const [[count]] = valuesOf(await connection.query(`SELECT count(*) FROM ${table}`));
    const columns = names.map((name, index) => ({ name, type: types[index] }));
    return new Answer(connection, table, columns, Number(count));
  }

  async rows(first: number, count: number): Promise<Cell[][]> {
    const columns = await this.select<Cell>(this.columns.map(printed), `LIMIT ${count} OFFSET ${first}`);
    return columns[0].map((_, row) => columns.map((column) => column[row]));
  }

  /** In pieces, since a long answer would not fit in one string. */
  async *csv(): AsyncGenerator<string> {
    const line = (cells: readonly Cell[]): string => `${cells.map(csvCell).join(",")}\n`;
    yield line(this.columns.map(({ name }) => name));
    for (let first = 0; first < this.rowCount; first += CSV_ROWS_AT_ONCE)
      yield (await this.rows(first, CSV_ROWS_AT_ONCE)).map(line).join("");
  }

  /** Each column in the nearest type that we write to Parquet. */
  async stored(): Promise<StoredColumn[]> {
    const columns: StoredColumn[] = [];
    for (const column of this.columns) {
      const [type, expression] = await this.storing(column);
      const [values] = await this.select([expression]);
      columns.push({ name: column.name, type, values });
    }
    return columns;
  }

  private async storing({ name, type }: Answer["columns"][number]): Promise<[StoredType, string]> {
    const column = quoteName(name);
    if (type === "BOOLEAN" || type === "INTEGER") return [type, column];
    if (FRACTIONAL.test(type)) return ["DOUBLE", `${column}::DOUBLE`];
    if (type === "DATE" || TIMESTAMP.test(type))
      return [type === "DATE" ? type : "TIMESTAMP", `epoch_ms(${column}::TIMESTAMP)::DOUBLE`];
    if (WHOLE.test(type)) {
      const [[fits]] = await this.select([`count(try_cast(${column} AS BIGINT)) = count(${column})`]);
      if (fits) return ["BIGINT", `${column}::BIGINT`];
    }
    return ["VARCHAR", `${column}::VARCHAR`];
  }

  private async select<Value>(expressions: readonly string[], limits = ""): Promise<Value[][]> {
    const list = expressions.map((expression, index) => `${expression} AS suiden_${index}`);
    return valuesOf(await this.connection.query(`SELECT ${list} FROM ${this.table} ${limits}`));
  }
}
