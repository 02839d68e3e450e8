import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { FORMATS } from './formats';
import type { Entry, Item } from './formats/format';
import { type FormatName, formatNamedBy } from './formats/names';
import { readGroups } from './read';

type Flags = Parameters<typeof readGroups>[2];
const RUNS = { seed: 22, numRuns: 150 };

async function itemsOf(
  format: FormatName,
  file: string | Buffer,
  flags: Flags = {},
  size = 65_536,
) {
  const bytes = Buffer.from(file);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  const items: Item[] = [];
  const skipped = { blank: 0, title: 0 };
  for await (const group of readGroups(Readable.from(chunks), format, flags, skipped)) {
    items.push(...group);
  }
  return items;
}

async function read(...args: Parameters<typeof itemsOf>) {
  return (await itemsOf(...args)).map(({ value }) => String(Buffer.from(value)));
}

async function written(format: FormatName, entries: Entry[], withKeys = false) {
  let text = '';
  const source = { entries: () => Readable.from(entries), withKeys };
  for await (const line of FORMATS[format].write(source)) text += `${line}\n`;
  return text;
}

const unkeyed = (values: (string | Uint8Array)[]) =>
  values.map((value) => ({ key: undefined, value: Buffer.from(value) }));
const utf16be = (text: string) => Buffer.from(text, 'utf16le').swap16();
/** Mostly the characters that mean something to a parser. */
const tricky = fc.string({ unit: fc.constantFrom(...Array.from(',;\t"\\\n\r []{}:a1é😀\ufeff')) });

test('a name gives the format in any letter case, also under .gz', () => {
  const names = ['a.CSV', 'a.tsv.GZ', 'a.Json', 'a.ndjson.gz', 'a.txt.gz', 'a.csv.txt', 'csv'];
  expect(names.map(formatNamedBy).join()).toBe('csv,tsv,json,jsonl,,,');
});

describe('text', () => {
  const LINES = ['é €', '', '\u0a0d 😀', 'x'.repeat(1500), '\ufefflast'];

  test.each<[string, (text: string) => Buffer, string?]>([
    ['UTF-8', (text) => Buffer.from(text), undefined],
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`), undefined],
    ['UTF-16LE with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), undefined],
    ['UTF-16BE with a mark', (text) => utf16be(`\ufeff${text}`), undefined],
    ['UTF-16BE by name', utf16be, 'utf-16be'],
    ['gzip', (text) => gzipSync(text), undefined],
  ])(
    '%s gives the same lines with any ending, in chunks of any size',
    async (_, encode, encoding) => {
      for (const ending of ['\n', '\r\n', '\r']) {
        for (const text of [LINES.join(ending), LINES.join(ending) + ending]) {
          for (const size of [1, 7, 65_536]) {
            const flags = { encoding, keepBlank: true };
            expect(await read('lines', encode(text), flags, size)).toEqual(LINES);
          }
        }
      }
    },
  );

  test('windows-1252 has its euro sign', async () => {
    const flags = { encoding: 'windows-1252' };
    expect(await read('lines', Buffer.from([0xe9, 0x80]), flags)).toEqual(['é€']);
  });

  test.each<[string, Buffer, string?]>([
    ['line 3: it is not valid utf-8', Buffer.from('a\r\nb\rcaf\xe9\n', 'latin1'), undefined],
    ['no byte-order mark', Buffer.from('abc', 'utf16le'), undefined],
    ['UTF-32', Buffer.from('\ufeff\0a\0', 'utf16le'), undefined],
    ['not valid utf-16le', Buffer.from('\ufeffa\ud800', 'utf16le'), undefined],
    ['marked as utf-8', Buffer.from('\ufeffabc'), 'latin1'],
    ['unknown', Buffer.from('abc'), 'klingon'],
    ['line 1: it is longer than', Buffer.alloc(14_000_000, 'x'), undefined],
    ['the limit is 1 MiB', Buffer.alloc(1_100_000, 'x'), undefined],
    ['the gzip is damaged', gzipSync('a\nb\n').subarray(0, -4), undefined],
    ['a workbook', Buffer.from('PK\x03\x04\x14\0'), undefined],
  ])('is refused with "%s"', async (cause, bytes, encoding) => {
    await expect(read('lines', bytes, { encoding }, 1_000_000)).rejects.toThrow(cause);
  });
});

describe('JSON', () => {
  test.each<[FormatName, string, string[]]>([
    ['json', '[\n  "a",\n  "b"\n]\n', ['a', 'b']],
    ['json', ' [ ] ', []],
    ['json', '', []],
    [
      'json',
      '[1.0,-0,1E400,null,[],{"n": 12345678901234567890}]',
      ['1.0', '-0', '1E400', 'null', '[]', '{"n": 12345678901234567890}'],
    ],
    ['json', '[{\r\n "b": "x y",\r\n "1": [\r\n 1.10 ]\r\n}]', ['{"b":"x y","1":[1.10]}']],
    [
      'json',
      '[{"a":"\\ud800 \\udc00\\ud83d\\ude00\\u00e9"},"b"]',
      ['{"a":"\\ud800 \\udc00\\ud83d\\ude00\\u00e9"}', 'b'],
    ],
    ['json', '{"id":1}\n{"id":2}\n', ['{"id":1}', '{"id":2}']],
    ['jsonl', '{"id":1}\n\n 2.50 \n["a"]', ['{"id":1}', '2.50', '["a"]']],
    ['jsonl', '{"value":"a","handle":"1"}\n{"base64":"Yg=="}', ['a', 'b']],
    ['jsonl', '{"value":5}\n{"value":"a","unit":"m"}', ['{"value":5}', '{"value":"a","unit":"m"}']],
  ])('%s %j', async (format, file, values) => {
    expect(await read(format, file)).toEqual(values);
  });

  test('an array is cut where JSON.parse cuts it, in chunks of any size', () => {
    const item = fc.oneof(
      tricky,
      fc.array(tricky),
      fc.dictionary(tricky, fc.jsonValue({ maxDepth: 2 })),
    );
    const layout = fc.tuple(fc.constantFrom(0, 2), fc.integer({ min: 1, max: 40 }));
    return fc.assert(
      fc.asyncProperty(fc.array(item, { maxLength: 5 }), layout, async (items, [indent, size]) => {
        expect(await read('json', JSON.stringify(items, null, indent), {}, size)).toEqual(
          items.map((each) => (typeof each === 'string' ? each : JSON.stringify(each))),
        );
      }),
      RUNS,
    );
  });

  test('a key is a field as it is written, or that of an element', async () => {
    const file = '{"a":{"id":0},"id":12345678901234567890}\n"{\\"id\\":\\"x\\"}"';
    expect(await itemsOf('jsonl', file, { key: 'id' })).toMatchObject([
      { key: '12345678901234567890' },
      { key: 'x' },
    ]);
    expect(await itemsOf('json', '[{"key":"k","value":"v"}]')).toEqual([
      { line: 1, key: 'k', value: Buffer.from('v') },
    ]);
  });

  test.each<[FormatName, string, RegExp, Flags?]>([
    ['json', '\n{"items": [1]}', /^line 2: the file is no JSON array.*--format jsonl/, {}],
    ['json', '{"n": {"a": []}, "data": [1]}', /`jq \.data`/, {}],
    ['json', '{"a b": [1]}', /`jq \.FIELD`/, {}],
    ['json', '[\n"a",\n]', /^line 3: a comma has no item/, {}],
    ['json', '[\n"a"\n"b"]', /^line 2: the item that starts here is not JSON/, {}],
    ['json', '[\n"é",\n“b”]', /^line 3: it is not JSON: "“"/, {}],
    ['json', '["a\nb"]', /^line 1: it is not JSON: "\\n"/, {}],
    ['json', '[1}', /^line 1: it is not JSON: "}"/, {}],
    ['json', '["a",\n"b"', /^line 2: the file ends before/, {}],
    ['json', '[1]\n[2]', /^line 2: more follows.*--format jsonl/, {}],
    ['json', '[1] 2', /^line 1: more follows/, {}],
    ['json', '["\\ud800"]', /^line 1: .*lone surrogate/, {}],
    ['jsonl', '[\n  "a"\n]', /^line 1: JSON Lines has one whole value.*--format json /, {}],
    ['jsonl', '{"id":1}\n{"Id":2}', /^line 2: it has no field "id", only "Id"/, { key: 'id' }],
    ['jsonl', '{"id":null}', /^line 1: .* is no key/, { key: 'id' }],
  ])('%s %j is refused', async (format, file, message, flags) => {
    await expect(read(format, file, flags)).rejects.toThrow(message);
  });

  test.each(['json', 'jsonl'] as const)('%s carries any keys and bytes out and in', (format) => {
    const value = fc
      .oneof(fc.uint8Array(), tricky, fc.constant('{"value":"a"}'))
      .map((each) => Buffer.from(each));
    return fc.assert(
      fc.asyncProperty(fc.array(fc.record({ key: tricky, value })), async (entries) => {
        const items = await itemsOf(format, await written(format, entries, true));
        expect(items.map(({ key, value }) => ({ key, value }))).toEqual(entries);
      }),
      { ...RUNS, numRuns: 40 },
    );
  });
});

describe('CSV', () => {
  const PEOPLE = ['{"name":"Ada","note":"one\\ntwo"}', '{"name":"Bob","note":"1,5"}'];
  const CLEAN = 'name,note\nAda,"one\ntwo"\nBob,"1,5"\n';

  test.each([
    CLEAN,
    '\ufeffname,note\r\nAda,"one\ntwo"\r\nBob,"1,5"',
    'name;note\nAda;"one\ntwo"\nBob;1,5\n',
    'name\tnote\rAda\t"one\ntwo"\rBob\t1,5\r',
    'sep=|\r\nname|note\nAda|"one\ntwo"\nBob|1,5\n',
    '"name";"note"\n"Ada";"one\ntwo"\n"Bob";"1,5"\n',
    'name, note\nAda, "one\ntwo"\nBob, "1,5"\n',
    'name,note,\nAda,"one\ntwo",\nBob,"1,5"\n',
    '\n,\nname,note\n\nAda,"one\ntwo"\n,\n  \nBob,"1,5"\n\n',
    `People\n${CLEAN}`,
    `People,\nAs of today,\n,\n${CLEAN}`,
    `People, as of today\n\n${CLEAN}`,
    `People; all of them\n${CLEAN}`,
  ])('%j is the clean file', async (file) => {
    expect(await read('csv', file, {}, 5)).toEqual(PEOPLE);
  });

  test.each<[string, Flags, string[]]>([
    [
      'name\nAda\n\n"B, ""b"""\nLovelace, Ada\n""',
      {},
      ['name', 'Ada', 'B, "b"', 'Lovelace, Ada', ''],
    ],
    ['People\n\nname\nAda', { column: 'name' }, ['Ada']],
    ['a,\nb,\n', {}, ['a', 'b']],
    [CLEAN, { column: 'note' }, ['one\ntwo', '1,5']],
    ['a,\n1,2', { header: false }, ['["a",""]', '["1","2"]']],
    ['a,b\n1,2', { header: false, column: '2' }, ['b', '2']],
    [',2024,__proto__\n0,5" disk,x', {}, ['{"column 1":"0","2024":"5\\" disk","__proto__":"x"}']],
    ['a,b\n1', { shortRows: true }, ['{"a":"1","b":""}']],
    ['a,b;c\n1,2;3', { delimiter: ';' }, ['{"a,b":"1,2","c":"3"}']],
    ['x,y\na,b,c\n1,2,3', { skip: 1 }, ['{"a":"1","b":"2","c":"3"}']],
    ['a,b\n', {}, []],
    ['', {}, []],
  ])('%j with %j', async (file, flags, values) => {
    expect(await read('csv', file, flags)).toEqual(values);
  });

  test('only tabs separate the cells of TSV', async () => {
    expect(await read('tsv', 'a,b\nc,d')).toEqual(['a,b', 'c,d']);
  });

  test.each<[string, RegExp, Flags]>([
    ['a,b;c\n1,2;3', /^line 1: both "," and ";".*--delimiter/, {}],
    ['a,b\n1,2,3\n4,5,6', /^line 1: it may be a title.*--skip 1/, {}],
    ['price\n1,5\n2,5', /^line 1: it may be a title.*--format lines/, {}],
    ['name\nLovelace, Ada\nHopper, Grace', /^line 1: it may be a title/, {}],
    ['a,b\r\n"1\r\n",2\r\n3,4,5', /^line 4: it has 3 cells, but line 1 has 2/, {}],
    ['a,b\n1,2\nTotal', /^line 3: it has 1 cell.*--short-rows/, {}],
    ['a,b\n1,2\n3,"4\n5,6', /^line 3: a quote opens a cell/, {}],
    ['a,b\n1,"2\n3,"4"\n', /^line 2: a quote opens a cell/, {}],
    ['a,a\n1,2', /^line 1: two columns are named "a".*--no-header/, {}],
    [
      'Title\na,b\n1,2',
      /^line 2: there is no column "c"; the header has "a", "b"/,
      { column: 'c' },
    ],
  ])('%j is refused', async (file, message, flags) => {
    await expect(read('csv', file, flags)).rejects.toThrow(message);
  });

  test('objects are written as columns, and formulas as text', async () => {
    const values = ['{"b":"=1+1","1":-5,"key":{"n": 1.0}}', '{"@c":" +x","b":null}'];
    const entries = values.map((value) => ({ key: '-k', value: Buffer.from(value) }));
    expect(await written('csv', entries, true)).toBe(
      `_key,b,1,key,'@c\n'-k,'=1+1,-5,"{""n"": 1.0}",\n'-k,,,,' +x\n`,
    );
    expect(await written('tsv', unkeyed(['{"a":1}', '\t=1', '-1+1']))).toBe(
      `"{""a"":1}"\n"'\t=1"\n'-1+1\n`,
    );
    await expect(written('csv', unkeyed(['a', Buffer.from([0xff])]))).rejects.toThrow(
      'element 1: it is not UTF-8',
    );
  });

  test.each(['csv', 'tsv'] as const)('%s reads what it has written', (format) => {
    const cell = tricky.filter((text) => !/^[\t\r]/.test(text));
    const filled = cell.filter((text) => text.trim() !== '');
    const rows = fc.array(fc.record({ a: cell, b: filled }).map((row) => JSON.stringify(row)));
    const plain = fc.array(cell.filter((text) => !text.includes('{')));
    return fc.assert(
      fc.asyncProperty(fc.oneof(rows, plain), async (values) => {
        expect(await read(format, await written(format, unkeyed(values)))).toEqual(values);
      }),
      RUNS,
    );
  });
});
