import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Answer, List } from '../../api/json';
import { usePoll } from '../../api/poll';
import { Card, Meter, Problem, Stat } from '../../parts/page';
import { useSession } from '../../shell/session';
import { bytes, counted, percent } from '../../text/numbers';
import { cutIntoLines, LINE_BYTES, type Piece } from './cache-lines';

type Report = Answer<'getLayout'>;

const SLOTS: number = 128;
const LINES: number = 36;
/** A narrower piece has no room for its number. */
const LABEL_BYTES: number = 8;
/** A report looks at thousands of elements. */
const POLL_MS: number = 10_000;

function classOf({ straddles, isFirst, isLast }: Piece, isPointed: boolean): string {
  const marks: Record<string, boolean> = {
    piece: true,
    straddles,
    continues: !isFirst,
    'goes-on': !isLast,
    pointed: isPointed,
  };
  return Object.keys(marks)
    .filter((mark) => marks[mark])
    .join(' ');
}

function Drawing({ slots }: Pick<Report, 'slots'>): VNode {
  const [pointed, setPointed] = useState<number>();
  const { lines, count } = cutIntoLines(slots, LINES);
  const straddling: number = lines
    .flatMap(([, pieces]) => pieces)
    .filter(({ straddles, isFirst }) => straddles && isFirst).length;
  const drawPiece = (piece: Piece): VNode => (
    <span
      class={classOf(piece, piece.index === pointed)}
      style={{
        left: `${(100 * piece.from) / LINE_BYTES}%`,
        right: `${100 - (100 * piece.to) / LINE_BYTES}%`,
      }}
      title={`Element ${piece.index}: ${bytes(slots[piece.index].bytes)}`}
      onPointerEnter={() => setPointed(piece.index)}
      onPointerLeave={() => setPointed(undefined)}
    >
      {piece.to - piece.from >= LABEL_BYTES ? piece.index : '\u00a0'}
    </span>
  );
  return (
    <Card
      title="Cache lines"
      note={`the first ${counted(count, 'element')}, by index; each bar is 64 bytes`}
    >
      <div
        class="cache-lines"
        role="img"
        aria-label={`${straddling} of the first ${count} elements straddle`}
      >
        {lines.map(([number, pieces]) => (
          <div class="cache-line" key={number}>
            <span>{number}</span>
            <div>{pieces.map(drawPiece)}</div>
          </div>
        ))}
      </div>
      <p class="legend">
        <span>
          <i class="fits" /> in as few lines as it can be
        </span>
        <span>
          <i class="straddles" /> straddles into one more
        </span>
        <span>
          <i class="other" /> free, or something else
        </span>
      </p>
    </Card>
  );
}

function Comparison({ report, length }: { report: Report; length: number }): VNode {
  const { layouts = [] } = report.comparison ?? {};
  const most: number = Math.max(...layouts.map(({ bytesPerElement }) => bytesPerElement));
  return (
    <Card title="What each layout would cost" note="if these elements were inserted anew">
      <table>
        <thead>
          <tr>
            <th>Layout</th>
            <th class="number">Bytes each</th>
            <th class="wide-only" aria-label="Bytes, as a bar" />
            <th class="number wide-only">Whole list</th>
            <th class="number">Lines each</th>
            <th class="number">Straddle</th>
          </tr>
        </thead>
        <tbody>
          {layouts.map(({ layout, bytesPerElement, linesPerElement, straddlingRatio }) => (
            <tr key={layout}>
              <th scope="row" class="fill">
                {layout} {layout === report.layout && <span class="tag">now</span>}{' '}
                {layout === report.recommended && <span class="tag">recommended</span>}
              </th>
              <td class="number">{bytesPerElement.toFixed(1)}</td>
              <td class="bar wide-only">
                <Meter ratio={bytesPerElement / most} />
              </td>
              <td class="number wide-only">{bytes(bytesPerElement * length)}</td>
              <td class="number">{linesPerElement.toFixed(2)}</td>
              <td class="number">{percent(straddlingRatio)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}

export function LayoutView({ list: { name, length } }: { list: List }): VNode {
  const { api } = useSession();
  const { data: report, error } = usePoll(
    () => api.call('getLayout', { list: name, slots: SLOTS, compare: true }),
    [],
    POLL_MS,
  );
  if (report === undefined) return <Problem error={error} />;
  return (
    <>
      <Problem error={error} />
      <div class="columns three">
        <Stat
          label="Size"
          value={report.bytesPerElement.toFixed(1)}
          unit="bytes for each element"
        />
        <Stat
          label="Lines touched"
          value={report.linesPerElement.toFixed(2)}
          unit="by each element"
        />
        <Stat
          label="Straddling"
          value={percent(report.straddlingRatio)}
          unit={`of ${counted(report.sampled, 'element')} looked at`}
        />
      </div>
      <Drawing slots={report.slots} />
      <Comparison report={report} length={length} />
    </>
  );
}
