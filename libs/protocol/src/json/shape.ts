import { invalid, tooManyItems } from '../errors';
import { Limit } from '../limits';
import { quote } from '../quote';

/* What `JSON.parse` does not check. */

const enum Char {
  Quote = 0x22,
  Comma = 0x2c,
  Colon = 0x3a,
  Backslash = 0x5c,
  /** With `Square` set, `[` and `{` are one code, as are `]` and `}`. */
  Square = 0x20,
  Open = 0x7b,
  Close = 0x7d,
}

/** Parsed, a body of tiny items would take thirty times its size. Returns the number of keys. */
export function checkShape(text: string): number {
  let depth: number = 0;
  let items: number = 0;
  let keyCount: number = 0;
  for (let at: number = 0; at < text.length; at++) {
    const code: number = text.charCodeAt(at);
    if (code === Char.Quote) at = closingQuote(text, at);
    else if (code === Char.Colon) keyCount++;
    else if (code === Char.Comma) items++;
    else if ((code | Char.Square) === Char.Close) depth--;
    else if ((code | Char.Square) === Char.Open) {
      items++;
      if (++depth > Limit.JsonDepth) {
        throw invalid(`the body is nested deeper than ${Limit.JsonDepth} levels`);
      }
    }
  }
  if (items > Limit.AllItems) throw tooManyItems('the number of all items', Limit.AllItems);
  return keyCount;
}

/** Of a key that is given twice `JSON.parse` keeps the last, so `json` has fewer than `text`. */
export function checkNoKeyIsLost(text: string, json: unknown, keyCount: number): void {
  if (keyCount < 2 || countKeys(json) === keyCount) return;
  const openObjects: Set<string>[] = [];
  let lastString: string = '';
  for (let at: number = 0; at < text.length; at++) {
    const code: number = text.charCodeAt(at);
    if (code === Char.Open) openObjects.push(new Set());
    else if (code === Char.Close) openObjects.pop();
    else if (code === Char.Quote) {
      const end: number = closingQuote(text, at);
      lastString = text.slice(at, end + 1);
      at = end;
    } else if (code === Char.Colon) {
      const key: string = JSON.parse(lastString) as string;
      const keys: Set<string> = openObjects[openObjects.length - 1];
      if (keys.has(key)) throw invalid(`${quote(key)} is given twice in one object`);
      keys.add(key);
    }
  }
}

function countKeys(json: unknown): number {
  if (typeof json !== 'object' || json === null) return 0;
  let count: number = 0;
  if (Array.isArray(json)) for (const item of json) count += countKeys(item);
  else for (const key in json) count += 1 + countKeys((json as Record<string, unknown>)[key]);
  return count;
}

/** At or past the end of the text, if the string is not closed. */
function closingQuote(text: string, opening: number): number {
  let at: number = opening + 1;
  for (; at < text.length; at++) {
    const code: number = text.charCodeAt(at);
    if (code === Char.Quote) break;
    if (code === Char.Backslash) at++;
  }
  return at;
}
