import { Arena, codecs, type Cursor, type Layout, type List } from '@pinlist/arena';
import { alternate, type Figure, MILLION, randomBelow, syncRateOf, versus } from '../measure';

const LAYOUTS: Layout[] = ['packed', 'aligned', 'split'];
const OPS: number = 300_000;

class Subject {
  private readonly arena: Arena = new Arena();
  private readonly list: List;
  private readonly handles: BigUint64Array;

  constructor(layout: Layout, valueBytes: number) {
    const value: Uint8Array = new Uint8Array(valueBytes);
    this.list = this.arena.lists.create('l', { layout });
    this.handles = new BigUint64Array(MILLION).map(() => this.list.insert(value));
    this.move(2 * MILLION);
  }

  get bytesEach(): number {
    return this.arena.usedBytes / MILLION;
  }

  move(count: number): number {
    const { list, handles } = this;
    const picks: BigUint64Array = new BigUint64Array(2 * count).map(
      () => handles[randomBelow(MILLION)],
    );
    return syncRateOf(count, () => {
      for (let at: number = 0; at < count; at++) list.move(picks[at], { after: picks[count + at] });
    });
  }

  walk(readsValues: boolean): number {
    const cursor: Cursor<unknown> = this.list
      .as<unknown>(readsValues ? codecs.bytes : codecs.none)
      .openCursor();
    return syncRateOf(OPS, () => {
      for (let done: number = 0; done < OPS; done += 100) cursor.read({ count: 100 });
      cursor.close();
    });
  }
}

/** In one process, where the network cannot hide a difference. Each is held against `packed`. */
export async function layouts(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const valueBytes of [16, 400]) {
    const subjects: Subject[] = LAYOUTS.map((layout) => new Subject(layout, valueBytes));
    const compare = (work: string, unit: string, [packed, ...others]: number[][]): void =>
      others.forEach((samples, index) => {
        figures.push(
          versus(`${valueBytes}-byte values, ${work}: ${LAYOUTS[index + 1]}`, unit, 'packed', [
            samples,
            packed,
          ]),
        );
      });
    compare(
      'random moves',
      'ops/s',
      await alternate(subjects.map((subject) => () => subject.move(OPS))),
    );
    compare(
      'a walk',
      'ops/s',
      await alternate(subjects.map((subject) => () => subject.walk(true))),
    );
    compare(
      'a walk without values',
      'ops/s',
      await alternate(subjects.map((subject) => () => subject.walk(false))),
    );
    compare(
      'memory',
      'bytes',
      subjects.map(({ bytesEach }) => [bytesEach]),
    );
  }
  return figures;
}
