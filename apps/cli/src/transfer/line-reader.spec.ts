import { LineReader } from './line-reader';

const LINES = ['é €', '', '\u0a0d 😀', 'x'.repeat(5000), 'last'];
const utf16be = (text: string) => Buffer.from(text, 'utf16le').swap16();

function linesOf(bytes: Buffer, chunkBytes: number, encoding?: string) {
  const reader = new LineReader(encoding);
  const lines = [];
  for (let at = 0; at < bytes.length; at += chunkBytes) {
    lines.push(...reader.read(bytes.subarray(at, at + chunkBytes)));
  }
  return [...lines, ...reader.read(undefined)].map(String);
}

test.each<[string, (text: string) => Buffer, string | undefined]>([
  ['UTF-8', (text) => Buffer.from(text), undefined],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`), undefined],
  ['UTF-16LE with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), undefined],
  ['UTF-16BE with a mark', (text) => utf16be(`\ufeff${text}`), undefined],
  ['UTF-16BE by name', utf16be, 'utf-16be'],
])('%s gives the same lines with any ending, in chunks of any size', (_, encode, encoding) => {
  for (const ending of ['\n', '\r\n', '\r']) {
    for (const text of [LINES.join(ending), LINES.join(ending) + ending]) {
      for (const chunkBytes of [1, 7, 65_536]) {
        expect(linesOf(encode(text), chunkBytes, encoding)).toEqual(LINES);
      }
    }
  }
});

test('windows-1252 has its euro sign', () => {
  expect(linesOf(Buffer.from([0xe9, 0x80]), 9, 'windows-1252')).toEqual(['é€']);
});

test.each<[Buffer, string | undefined, string]>([
  [Buffer.from('caf\xe9', 'latin1'), undefined, '--encoding windows-1252'],
  [Buffer.from('abc', 'utf16le'), undefined, 'no byte-order mark'],
  [Buffer.from('\ufeff\0a\0', 'utf16le'), undefined, 'UTF-32'],
  [Buffer.from('\ufeffa\ud800', 'utf16le'), undefined, 'not valid utf-16le'],
  [Buffer.from('\ufeffabc'), 'latin1', 'marked as utf-8'],
  [Buffer.from('abc'), 'klingon', 'unknown'],
  [Buffer.alloc(14_000_000, 'x'), undefined, 'longer than'],
])('what is ambiguous or wrong (%#) is refused by name', (bytes, encoding, cause) => {
  expect(() => linesOf(bytes, 1_000_000, encoding)).toThrow(cause);
});
