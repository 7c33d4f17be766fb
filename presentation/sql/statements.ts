/** Comments, the four kinds of quoted text, words, and any other character. An open quote runs to the end. */
const TOKEN =
  /--.*|\/\*[\s\S]*?\*\/|e'(?:\\[\s\S]|''|[^'\\])*'?|'[^']*'?|"[^"]*"?|(\$(?:[a-z_]\w*)?\$)[\s\S]*?\1|\w+|\S/gi;

/** SQL cut at the semicolons that lie outside quotes and comments, without empty statements. */
export function splitStatements(sql: string): string[] {
  const statements: string[] = [];
  let [start, end] = [-1, -1];
  const close = (): void => {
    if (start >= 0) statements.push(sql.slice(start, end));
    start = -1;
  };
  for (const { 0: token, index } of sql.matchAll(TOKEN)) {
    if (token === ";") close();
    else if (!/^(--|\/\*)/.test(token)) [start, end] = [start < 0 ? index : start, index + token.length];
  }
  close();
  return statements;
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
