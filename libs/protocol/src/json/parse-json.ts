import { invalid, tooManyItems } from '../errors';
import { Limit } from '../limits';

const enum Char {
  Quote = 0x22,
  Comma = 0x2c,
  Backslash = 0x5c,
  /** With `Square` set, `[` and `{` are one code, as are `]` and `}`. */
  Square = 0x20,
  Open = 0x7b,
  Close = 0x7d,
}

type Decoder = InstanceType<typeof TextDecoder>;

/** Each drops a leading byte-order mark, and refuses what is not valid. */
const UTF_8: Decoder = new TextDecoder('utf-8', { fatal: true });
const UTF_16LE: Decoder = new TextDecoder('utf-16le', { fatal: true });
const UTF_16BE: Decoder = new TextDecoder('utf-16be', { fatal: true });

/** Parses a body in UTF-8 or UTF-16. A blank one is `{}`. */
export function parseJson(body: Uint8Array): unknown {
  const text: string = decodeText(body);
  if (text.trim() === '') return {};
  checkShape(text);
  try {
    return JSON.parse(text);
  } catch (error: unknown) {
    // V8's message quotes the text, which it may cut in the middle of a surrogate pair.
    throw invalid(`the body is not JSON: ${(error as Error).message.toWellFormed()}`);
  }
}

/** JSON starts with an ASCII character, so the first bytes tell the encoding. */
function decoderFor([first, second, third, fourth]: Uint8Array): Decoder {
  if ((third === 0 && fourth === 0) || (first === 0 && second === 0)) {
    throw invalid('the body looks like UTF-32; send UTF-8');
  }
  if (first === 0 || (first === 0xfe && second === 0xff)) return UTF_16BE;
  return second === 0 || (first === 0xff && second === 0xfe) ? UTF_16LE : UTF_8;
}

function decodeText(body: Uint8Array): string {
  const decoder: Decoder = decoderFor(body);
  try {
    return decoder.decode(body);
  } catch {
    const advice: string = 'save it as UTF-8, and send binary values as {"base64": "…"}';
    throw invalid(`the body is not valid ${decoder.encoding.toUpperCase()}; ${advice}`);
  }
}

/** Parsed, a body of tiny items would take thirty times its size. */
function checkShape(text: string): void {
  let depth: number = 0;
  let items: number = 0;
  let inString: boolean = false;
  for (let at: number = 0; at < text.length; at++) {
    const code: number = text.charCodeAt(at);
    if (code === Char.Quote) inString = !inString;
    else if (inString) at += code === Char.Backslash ? 1 : 0;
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
}
