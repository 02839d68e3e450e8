import type { GetLayoutResponse, Slot } from '@pinlist/protocol';

const LINE_BYTES: number = 64;
const CELL_BYTES: number = 2;
const CELLS: number = LINE_BYTES / CELL_BYTES;

function straddles({ offset, bytes }: Slot): boolean {
  return Math.ceil((offset + bytes) / LINE_BYTES) > Math.ceil(bytes / LINE_BYTES);
}

/** One row for each cache line that a slot touches, and then the report's figures. */
export function drawLayout(report: GetLayoutResponse): string[] {
  const rows: Map<number, string[]> = new Map();
  report.slots.forEach((slot, index) => {
    const letter: string = String.fromCharCode((straddles(slot) ? 65 : 97) + (index % 26));
    for (let at: number = slot.offset; at < slot.offset + slot.bytes; at += CELL_BYTES) {
      const line: number = slot.line + Math.floor(at / LINE_BYTES);
      const cells: string[] = rows.get(line) ?? Array<string>(CELLS).fill('·');
      cells[(at % LINE_BYTES) / CELL_BYTES] = letter;
      rows.set(line, cells);
    }
  });
  const picture: string[] = [...rows]
    .sort(([a], [b]) => a - b)
    .map(([line, cells]) => `${String(line).padStart(9)} |${cells.join('')}|`);
  const legend: string = `Each row is a 64-byte line. a, b, … are the first ${report.slots.length} elements; capitals straddle.`;
  return [
    ...(picture.length > 0 ? [legend, '', ...picture, ''] : []),
    `layout ${report.layout ?? ''}, from ${report.sampled} elements:`,
    `  ${report.bytesPerElement.toFixed(1)} bytes per element`,
    `  ${report.linesPerElement.toFixed(2)} lines per element`,
    `  ${(report.straddlingRatio * 100).toFixed(0)}% straddle`,
    ...(report.recommended === undefined ? [] : [`recommended: ${report.recommended}`]),
  ];
}
