// JSON.parse rounds numbers and reorders fields. These functions work on the text instead, which must be valid JSON.

/** A string, a punctuation mark, or a number or a word. */
const TOKEN: RegExp = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]:,]|[^\s"{}[\]:,]+/g;

export function withoutSpaces(json: string): string {
  return (json.match(TOKEN) ?? []).join('');
}

/** The fields of an object, in their order, each with the JSON text of its value. */
export function fieldsOf(object: string): Map<string, string> {
  const fields: Map<string, string> = new Map();
  let depth: number = 0;
  let name: string | undefined;
  let start: number = 0;
  for (const { 0: token, index } of object.matchAll(TOKEN)) {
    if (depth === 1 && (token === ',' || token === '}')) {
      if (name !== undefined) fields.set(name, object.slice(start, index).trim());
      name = undefined;
    } else if (depth === 1 && token === ':') start = index + 1;
    else if (depth === 1) name ??= JSON.parse(token) as string;
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
  }
  return fields;
}

/** Takes any text, and gives undefined unless it is a JSON object. */
export function fieldsIfObject(text: string): Map<string, string> | undefined {
  if (!text.trimStart().startsWith('{')) return undefined;
  try {
    JSON.parse(text);
  } catch {
    return undefined;
  }
  return fieldsOf(text);
}

/** A string is its content, and anything else is its text. */
export function contentOf(json: string): string {
  return json.startsWith('"') ? (JSON.parse(json) as string) : json;
}
