import type { Slot } from '@pinlist/protocol';

export const LINE_BYTES: number = 64;

/** The part of one element's slot that lies in one line. */
export interface Piece {
  /** The element's index in its list. */
  readonly index: number;
  readonly from: number;
  readonly to: number;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** The slot touches more lines than its size needs. */
  readonly straddles: boolean;
}

export interface CacheLines {
  /** In the order of their addresses. */
  readonly lines: [number: number, pieces: Piece[]][];
  /** How many of the slots are drawn. */
  readonly count: number;
}

/** Cuts whole slots into lines, until there are `mostLines` of them. */
export function cutIntoLines(slots: readonly Slot[], mostLines: number): CacheLines {
  const lines: Map<number, Piece[]> = new Map();
  let index: number = 0;
  for (; index < slots.length; index++) {
    const { line, offset, bytes } = slots[index];
    const touched: number = Math.ceil((offset + bytes) / LINE_BYTES);
    const steps: number[] = Array.from({ length: touched }, (_, step) => step);
    const added: number = steps.filter((step) => !lines.has(line + step)).length;
    if (index > 0 && added > 0 && lines.size + added > mostLines) break;
    for (const step of steps) {
      const piece: Piece = {
        index,
        from: step === 0 ? offset : 0,
        to: Math.min(LINE_BYTES, offset + bytes - step * LINE_BYTES),
        isFirst: step === 0,
        isLast: step === touched - 1,
        straddles: touched > Math.ceil(bytes / LINE_BYTES),
      };
      lines.set(line + step, [...(lines.get(line + step) ?? []), piece]);
    }
  }
  return { lines: [...lines].sort(([a], [b]) => a - b), count: index };
}
