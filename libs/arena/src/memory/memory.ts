import type { HeldBy, RecordWith } from '../chain/fields';
import { ArenaError } from '../errors';
import { type Address, Size, wordsFor } from './address';
import type { ChangeSet } from './change-set';
import { UndoLog } from './undo-log';

const enum Wasm {
  PageBytes = 65536,
  MaxPages = 65536,
}

/** Committed writes go to the change sets in bulk, while the log still fits the fastest cache. */
const BULK_LOG_WORDS: number = 4096;

/** Below this, a loop beats making a view for `set`. */
const enum Copy {
  LoopBytes = 96,
}

/** @internal How this process gets the pages of its arenas. A server sets it before it makes one. */
export const paging: {
  /**
   * Growing a memory that is not shared detaches a buffer, and from then on V8 checks every typed
   * array in the process for that. But it does not count a shared one, so the host must ask for a
   * collection when it drops an arena.
   */
  isShared: boolean;
  /** Is shown the pages that were added, before they are first written. */
  onGrow?: (added: Uint8Array) => void;
} = { isShared: false };

/**
 * The arena's words, off the JavaScript heap. All of an arena's state is in here and every write
 * goes through this class, so undoing writes undoes everything, and storing them stores everything.
 *
 * A record is read and written by its address and one of its fields, and the compiler checks that
 * the two go together; see `chain/fields.ts`.
 *
 * WebAssembly.Memory starts on a page boundary, which makes alignment true, and grows in place.
 */
export class Memory {
  /** Good until the next `reserve`. A write to it is neither undone nor stored. */
  words: Int32Array;
  /** Changes whenever what was cached from memory may have become wrong. */
  generation: number = 0;
  private bytes: Uint8Array;
  private readonly wasm: WebAssembly.Memory;
  private readonly undoLog: UndoLog = new UndoLog();
  private changeSets: ChangeSet[] = [];
  private depth: number = 0;
  private recording: boolean = false;

  constructor() {
    this.wasm = new WebAssembly.Memory({
      initial: 0,
      maximum: Wasm.MaxPages,
      shared: paging.isShared,
    });
    this.words = new Int32Array(this.wasm.buffer);
    this.bytes = new Uint8Array(this.wasm.buffer);
  }

  get<Field extends number>(base: RecordWith<Field>, field: Field): number {
    return this.words[base + field];
  }

  pointer<Field extends number>(base: RecordWith<Field>, field: Field): HeldBy<Field, Address> {
    return this.words[base + field] as HeldBy<Field, Address>;
  }

  set<Field extends number>(
    base: RecordWith<Field>,
    field: Field,
    word: HeldBy<Field, number>,
  ): void {
    const { words } = this;
    if (this.recording) this.undoLog.push(base + field, words[base + field]);
    words[base + field] = word;
  }

  add<Field extends number>(base: RecordWith<Field>, field: Field, delta: number): void {
    this.set<number>(base, field, (this.words[base + field] + delta) | 0);
  }

  /** Returns the words, of which the caller may write these. Many writes then share one check. */
  edit(base: Address, wordCount: number): Int32Array {
    if (this.recording) this.undoLog.pushRange(base, wordCount, this.words);
    return this.words;
  }

  clear(base: Address, wordCount: number): void {
    this.edit(base, wordCount).fill(0, base, base + wordCount);
  }

  /** What is left of the last word may be overwritten too. */
  writeBytes(to: Address, source: Uint8Array, start: number, length: number): void {
    const words: Int32Array = this.edit(to, wordsFor(length));
    const end: number = start + length;
    if (length > Copy.LoopBytes) {
      return this.bytes.set(source.subarray(start, end), to * Size.WordBytes);
    }
    let word: number = to;
    let at: number = start;
    for (; at + 4 <= end; at += 4) {
      words[word++] =
        source[at] | (source[at + 1] << 8) | (source[at + 2] << 16) | (source[at + 3] << 24);
    }
    if (at === end) return;
    let last: number = 0;
    for (let back: number = end - 1; back >= at; back--) last = (last << 8) | source[back];
    words[word] = last;
  }

  readBytes(from: Address, target: Uint8Array, start: number, length: number): void {
    if (length > Copy.LoopBytes / 2) return target.set(this.view(from, length), start);
    const { words } = this;
    for (let at: number = 0; at < length; at++) {
      target[start + at] = words[from + (at >> 2)] >> (at << 3);
    }
  }

  /**
   * As `readBytes`, but by whole words: up to three more bytes of `target` may be overwritten. At
   * any length this beats `set`, which copies out of a shared memory byte by byte unless it is aligned.
   */
  readWords(from: Address, target: DataView, start: number, length: number): void {
    const { words } = this;
    for (let at: number = 0; at < length; at += 4) {
      target.setInt32(start + at, words[from + (at >> 2)], true);
    }
  }

  /** Good until the next `reserve`. A write to it is neither undone nor stored. */
  view(from: Address, length: number): Uint8Array {
    return this.bytes.subarray(from * Size.WordBytes, from * Size.WordBytes + length);
  }

  /** Makes the first `wordCount` words addressable. Pages that nobody writes take no RAM. */
  reserve(wordCount: number): void {
    if (wordCount <= this.words.length) return;
    const pages: number = this.bytes.length / Wasm.PageBytes;
    const needed: number = Math.ceil((wordCount * Size.WordBytes) / Wasm.PageBytes);
    try {
      this.wasm.grow(Math.min(Wasm.MaxPages, Math.ceil(needed * 1.5)) - pages);
    } catch {
      throw new ArenaError('OUT_OF_MEMORY', 'the operating system refused more memory');
    }
    this.words = new Int32Array(this.wasm.buffer);
    this.bytes = new Uint8Array(this.wasm.buffer);
    paging.onGrow?.(this.bytes.subarray(pages * Wasm.PageBytes));
  }

  /** Grows with every write inside a transaction. */
  get writeMark(): number {
    return this.undoLog.length;
  }

  /** Runs `work`; if it throws, every word that it wrote is put back. Calls may nest. */
  atomically<Result>(work: () => Result): Result {
    const mark: number = this.begin();
    try {
      return work();
    } catch (error: unknown) {
      this.undo(mark);
      throw error;
    } finally {
      this.end();
    }
  }

  /** Starts a transaction, which `end` must end. Returns the mark to `undo` to. */
  begin(): number {
    this.depth++;
    this.recording = true;
    return this.undoLog.length;
  }

  /** Puts back every word written since `mark`. The transaction goes on. */
  undo(mark: number): void {
    if (this.undoLog.length > mark) this.generation++;
    this.undoLog.undo(mark, this.words);
  }

  end(): void {
    this.depth--;
    if (this.changeSets.length === 0 || this.undoLog.length > BULK_LOG_WORDS) this.publish();
  }

  /** From now on, `changes` is told of each write that is not undone. */
  watch(changes: ChangeSet): void {
    this.publish();
    this.changeSets.push(changes);
    this.recording = true;
  }

  unwatch(changes: ChangeSet): void {
    this.changeSets = this.changeSets.filter((other) => other !== changes);
    this.publish();
  }

  /** Brings the change sets up to date. Inside a transaction nothing is final, so it waits. */
  publish(): void {
    if (this.depth > 0) return;
    const { undoLog, changeSets } = this;
    for (let at: number = 0; at < changeSets.length; at++) {
      changeSets[at].addAll(undoLog.entries, undoLog.length);
    }
    undoLog.clear();
    this.recording = changeSets.length > 0;
  }
}
