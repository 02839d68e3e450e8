import type { Init, Op, Position, Ref } from '@pinlist/protocol';
import { PinlistConnection } from '../clients/pinlist-connection';
import { fillList, VALUE } from '../contest';
import {
  alternate,
  type Figure,
  median,
  microsecondsOf,
  MILLION,
  randomBelow,
  ROUNDS,
  versus,
} from '../measure';
import { startPinlist } from '../processes';

const CALLS: number = 300;

/** One list on a server of its own. Each probe returns the time of one call, in microseconds. */
class Subject {
  private handles: BigUint64Array = new BigUint64Array(0);
  private removed: number = 0;

  constructor(
    private readonly connection: PinlistConnection,
    private readonly size: number,
  ) {}

  async refill(): Promise<void> {
    this.handles = await fillList(this.connection, 'l', this.size);
  }

  /** From the even places, as the odd ones are there to be removed. */
  anyElement(): Init<Ref> {
    return { handle: this.handles[2 * randomBelow(this.size / 2)] };
  }

  unremovedElement(): Init<Ref> {
    const stride: number = 2 * Math.floor(this.size / 2 / (CALLS * (ROUNDS + 1)));
    return { handle: this.handles[1 + stride * this.removed++] };
  }

  gapAt(share: number): Init<Position> {
    return { case: 'index', value: Math.floor(share * this.size * 0.99) };
  }

  async time(op: Init<Op>, undo?: Init<Op>): Promise<number> {
    const microseconds: number = await microsecondsOf(() => this.connection.run([op]));
    if (undo !== undefined) await this.connection.run([undo]);
    return microseconds;
  }
}

const SPLICE_BACK: Init<Op> = { case: 'splice', value: { list: 'l', from: 'other' } };
const SWAP: Init<Op> = { case: 'swap', value: { list: 'l', with: 'other' } };

const PROBES: Record<string, (subject: Subject) => Promise<number>> = {
  Insert: (subject) =>
    subject.time({
      case: 'insert',
      value: { list: 'l', values: [VALUE], at: { case: 'after', value: subject.anyElement() } },
    }),
  Remove: (subject) =>
    subject.time({ case: 'remove', value: { list: 'l', elements: [subject.unremovedElement()] } }),
  Move: (subject) =>
    subject.time({
      case: 'move',
      value: {
        list: 'l',
        element: subject.anyElement(),
        to: { case: 'after', value: subject.anyElement() },
      },
    }),
  'Splice of a whole list': (subject) =>
    subject.time({ case: 'splice', value: { list: 'other', from: 'l' } }, SPLICE_BACK),
  'Splice of a range': (subject) =>
    subject.time(
      {
        case: 'splice',
        value: {
          list: 'other',
          from: 'l',
          start: subject.gapAt(Math.random() / 2),
          stop: subject.gapAt(0.5 + Math.random() / 2),
        },
      },
      SPLICE_BACK,
    ),
  Swap: (subject) => subject.time(SWAP, SWAP),
  'the element at an index': (subject) =>
    subject.time({
      case: 'range',
      value: { list: 'l', from: subject.gapAt(Math.random()), limit: 1 },
    }),
  "an element's position": (subject) =>
    subject.time({ case: 'getElement', value: { element: subject.anyElement() } }),
};

async function medianOfCalls(probe: () => Promise<number>): Promise<number> {
  const samples: number[] = [];
  while (samples.length < CALLS) samples.push(await probe());
  return median(samples);
}

/** Single calls on a list of 10M against the same on a list of 10,000. */
export async function scaling(): Promise<Figure[]> {
  const subjects: Subject[] = [];
  for (const size of [10 * MILLION, 10_000]) {
    subjects.push(new Subject(new PinlistConnection(await startPinlist()), size));
    await subjects[subjects.length - 1].refill();
  }
  const figures: Figure[] = [];
  const add = async (name: string, probe: (subject: Subject) => Promise<number>): Promise<void> => {
    const samples: number[][] = await alternate(subjects.map((subject) => () => probe(subject)));
    figures.push(versus(`${name}, list of 10M`, 'µs', 'a list of 10,000', samples));
  };
  for (const [name, probe] of Object.entries(PROBES)) {
    await add(name, (subject) => medianOfCalls(() => probe(subject)));
  }
  for (const [name, op] of [
    ['Clear', 'clear'],
    ['DeleteList', 'deleteList'],
  ] as const) {
    await add(name, async (subject) => {
      await subject.refill();
      // Both servers are equally warm for the one call that counts.
      await medianOfCalls(() => PROBES.Swap(subject));
      return subject.time({ case: op, value: { list: 'l' } });
    });
  }
  return figures;
}
