import type { Layout } from '@pinlist/arena';
import type { GetLayoutResponse, Init, Op } from '@pinlist/protocol';
import type { Request } from '../clients/connection';
import { batchOf, PinlistConnection } from '../clients/pinlist-connection';
import { fillList, fillPinlist, moveOp, pinlistRequests } from '../contest';
import {
  alternate,
  CONNECTIONS,
  type Figure,
  MILLION,
  randomBelow,
  type Rate,
  type Sample,
  serverRateOf,
  times,
  versus,
} from '../measure';
import { cleanUp, type Pinlist, startPinlist } from '../processes';

const LAYOUTS: Layout[] = ['packed', 'aligned', 'split'];
/** A packed element straddles two lines most often at the first two. */
const VALUE_BYTES: number[] = [40, 100, 400];
const OPS: number = 150_000;
const PAGES: number = 600;
const PAGE: number = 1000;

/** A server with one shuffled list of 1M. */
class Subject {
  private constructor(
    private readonly server: Pinlist,
    private readonly connections: PinlistConnection[],
    private readonly handles: BigUint64Array,
  ) {}

  static async start(layout: Layout, valueBytes: number): Promise<Subject> {
    const server: Pinlist = await startPinlist();
    const connections: PinlistConnection[] = times(
      CONNECTIONS,
      () => new PinlistConnection(server),
    );
    const [first] = connections;
    await first.run([{ case: 'createList', value: { list: 'l', layout } }]);
    const handles: BigUint64Array = await fillList(
      first,
      'l',
      MILLION,
      Buffer.alloc(valueBytes, 'v'),
    );
    await fillPinlist(first, 2 * MILLION, () => moveOp(handles));
    return new Subject(server, connections, handles);
  }

  async bytesEach(): Promise<number> {
    const [{ value }] = await this.connections[0].run([
      { case: 'getLayout', value: { list: 'l' } },
    ]);
    return (value as GetLayoutResponse).bytesPerElement;
  }

  moves(): Promise<Rate> {
    return this.rateOf(pinlistRequests(OPS, () => moveOp(this.handles)));
  }

  lookups(): Promise<Rate> {
    const lookup = (): Init<Op> => ({
      case: 'getElement',
      value: { element: { handle: this.handles[randomBelow(MILLION)] } },
    });
    return this.rateOf(pinlistRequests(OPS, lookup));
  }

  pages(omitValues: boolean): Promise<Rate> {
    const page = (): Request => {
      const from = { case: 'index', value: randomBelow(MILLION - PAGE) } as const;
      return batchOf([{ case: 'range', value: { list: 'l', from, limit: PAGE, omitValues } }]);
    };
    return this.rateOf(times(PAGES, page));
  }

  private rateOf(requests: Request[]): Promise<Rate> {
    return serverRateOf(this.server.process, this.connections, requests);
  }
}

const WORKS: [work: string, unit: string, (subject: Subject) => Promise<Sample>][] = [
  ['moves', 'ops/s', (subject) => subject.moves()],
  ['lookups by handle', 'ops/s', (subject) => subject.lookups()],
  ['pages', 'pages/s', (subject) => subject.pages(false)],
  ['pages without values', 'pages/s', (subject) => subject.pages(true)],
  ['memory', 'bytes', (subject) => subject.bytesEach()],
];

/** Through the server. Each layout is held against `packed`. */
export async function layouts(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const valueBytes of VALUE_BYTES) {
    const subjects: Subject[] = await Promise.all(
      LAYOUTS.map((layout) => Subject.start(layout, valueBytes)),
    );
    for (const [work, unit, measure] of WORKS) {
      const [packed, ...others]: Sample[][] = await alternate(
        subjects.map((subject) => () => measure(subject)),
        unit === 'bytes' ? 1 : undefined,
      );
      others.forEach((samples, index) => {
        const name: string = `${valueBytes}-byte values, ${work}: ${LAYOUTS[index + 1]}`;
        figures.push(versus(name, unit, 'packed', [samples, packed]));
      });
    }
    await cleanUp();
  }
  return figures;
}
