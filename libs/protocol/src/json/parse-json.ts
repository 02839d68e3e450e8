import { invalid } from '../errors';
import { checkNoKeyIsLost, checkShape } from './shape';

type Decoder = InstanceType<typeof TextDecoder>;

/** Each drops a leading byte-order mark, and refuses what is not valid. */
const UTF_8: Decoder = new TextDecoder('utf-8', { fatal: true });
const UTF_16LE: Decoder = new TextDecoder('utf-16le', { fatal: true });
const UTF_16BE: Decoder = new TextDecoder('utf-16be', { fatal: true });

/** Parses a body in UTF-8 or UTF-16. A blank one is `{}`. */
export function parseJson(body: Uint8Array): unknown {
  const text: string = decodeText(body);
  if (text.trim() === '') return {};
  const keyCount: number = checkShape(text);
  const json: unknown = parseText(text);
  checkNoKeyIsLost(text, json, keyCount);
  return json;
}

function parseText(text: string): unknown {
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
