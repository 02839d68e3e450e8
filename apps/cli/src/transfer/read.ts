import { FORMATS } from './formats';
import type { Item, ReadFlags, Skipped } from './formats/format';
import type { FormatName } from './formats/names';
import { unpacked } from './input';
import { decoded, faultAt } from './text';

const enum Most {
  ValueBytes = 1024 * 1024,
  /** In one request. */
  Items = 5000,
  Bytes = 1024 * 1024,
}

/** Reads a file's bytes as items, in groups that each fit one request. */
export async function* readGroups(
  chunks: AsyncIterable<Buffer>,
  format: FormatName,
  flags: ReadFlags & { readonly encoding?: string },
  skipped: Skipped,
): AsyncGenerator<Item[], void> {
  const texts: AsyncIterable<string> = decoded(unpacked(chunks), flags.encoding);
  let group: Item[] = [];
  let bytes: number = 0;
  for await (const item of FORMATS[format].read(texts, flags, skipped)) {
    const { line, value, key = '' } = item;
    if (value.length > Most.ValueBytes) {
      throw faultAt(line, `its value has ${value.length} bytes; the limit is 1 MiB`);
    }
    bytes += value.length + Buffer.byteLength(key);
    if (group.push(item) < Most.Items && bytes < Most.Bytes) continue;
    yield group;
    [group, bytes] = [[], 0];
  }
  if (group.length > 0) yield group;
}
