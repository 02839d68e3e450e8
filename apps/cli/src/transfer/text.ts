import { TextDecoder } from 'node:util';
import { startsWith } from './input';
import { peek } from './peek';

const MARKS: readonly (readonly [encoding: string, mark: Buffer])[] = [
  ['utf-32', Buffer.from([0xff, 0xfe, 0, 0])],
  ['utf-32', Buffer.from([0, 0, 0xfe, 0xff])],
  ['utf-8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf-16le', Buffer.from([0xff, 0xfe])],
  ['utf-16be', Buffer.from([0xfe, 0xff])],
];

/** What is looked at to tell the encoding. */
const HEAD_BYTES: number = 4096;

export const LINE_BREAK: RegExp = /\r\n|\n|\r/g;

export function lineBreaksIn(text: string): number {
  return text.match(LINE_BREAK)?.length ?? 0;
}

export function faultAt(line: number, cause: string): Error {
  return new Error(`line ${line}: ${cause}`);
}

/** Decodes bytes, without their byte-order mark. No CRLF is cut in two between the texts that it yields. */
export async function* decoded(
  chunks: AsyncIterable<Buffer>,
  askedEncoding: string | undefined,
): AsyncGenerator<string, void> {
  const { head, all } = await peek(chunks, HEAD_BYTES);
  const encoding: string = encodingOf(Buffer.concat(head), askedEncoding);
  // The strict decoder says whether a chunk has a fault, and the lenient one shows where.
  const strict: TextDecoder = new TextDecoder(encoding, { fatal: true });
  const lenient: TextDecoder = new TextDecoder(encoding);
  let line: number = 1;
  let heldReturn: string = '';

  function decode(chunk: Buffer | undefined): string {
    // Without `stream`, Node 20 also reads windows-1252 as ISO 8859-1, which has no euro sign.
    const stream: boolean = chunk !== undefined;
    const text: string = heldReturn + lenient.decode(chunk, { stream });
    try {
      strict.decode(chunk, { stream });
    } catch {
      throw faultAt(
        line + lineBreaksIn(text.split('\ufffd')[0]),
        `it is not valid ${encoding}; name the file's encoding, as in --encoding windows-1252`,
      );
    }
    heldReturn = stream && text.endsWith('\r') ? '\r' : '';
    const complete: string = text.slice(0, text.length - heldReturn.length);
    line += lineBreaksIn(complete);
    return complete;
  }

  for await (const chunk of all) yield decode(chunk);
  yield decode(undefined);
}

function encodingOf(head: Buffer, asked: string | undefined): string {
  const marked: string | undefined = MARKS.find(([, mark]) => startsWith(head, mark))?.[0];
  if (marked === 'utf-32') throw new Error('the file is UTF-32; save it as UTF-8');
  const encoding: string = standardName(asked ?? marked ?? 'utf-8');
  if (marked !== undefined && marked !== encoding) {
    throw new Error(`the file is marked as ${marked}, but --encoding says ${encoding}`);
  }
  if ((asked ?? marked) === undefined && head.subarray(0, HEAD_BYTES).includes(0)) {
    throw new Error(
      'the file has zero bytes but no byte-order mark; give --encoding utf-16le, utf-16be or utf-8',
    );
  }
  return encoding;
}

function standardName(encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding;
  } catch {
    throw new Error(`--encoding ${encoding} is unknown; try utf-8, utf-16le or windows-1252`);
  }
}
