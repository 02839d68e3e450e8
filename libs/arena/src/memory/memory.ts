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
  LoopBytes = 48,
}

/**
 * The arena's words, off the JavaScript heap. All of an arena's state is in here and every write
 * goes through this class, so undoing writes undoes everything, and storing them stores everything.
 *
 * WebAssembly.Memory starts on a page boundary, which makes alignment true, and grows in place.
 * A `shared` one is a tenth faster, but V8 does not count its size, and leaves dropped arenas uncollected.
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
    this.wasm = new WebAssembly.Memory({ initial: 0, maximum: Wasm.MaxPages });
    this.words = new Int32Array(this.wasm.buffer);
    this.bytes = new Uint8Array(this.wasm.buffer);
  }

  get(base: Address, field: number): number {
    return this.words[base + field];
  }

  pointer(base: Address, field: number): Address {
    return this.words[base + field] as Address;
  }

  set(base: Address, field: number, word: number): void {
    if (this.recording) this.record(base + field);
    this.words[base + field] = word;
  }

  add(base: Address, field: number, delta: number): void {
    if (this.recording) this.record(base + field);
    this.words[base + field] += delta;
  }

  clear(base: Address, wordCount: number): void {
    if (this.recording) this.recordRange(base, wordCount);
    this.words.fill(0, base, base + wordCount);
  }

  writeBytes(to: Address, source: Uint8Array, start: number, length: number): void {
    if (this.recording) this.recordRange(to, wordsFor(length));
    copy(source, start, this.bytes, to * Size.WordBytes, length);
  }

  readBytes(from: Address, target: Uint8Array, start: number, length: number): void {
    copy(this.bytes, from * Size.WordBytes, target, start, length);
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
    for (const changes of changeSets) changes.addAll(undoLog.entries, undoLog.length);
    undoLog.clear();
    this.recording = changeSets.length > 0;
  }

  private record(address: number): void {
    this.undoLog.push(address, this.words[address]);
  }

  private recordRange(base: Address, wordCount: number): void {
    for (let at: number = base; at < base + wordCount; at++) this.record(at);
  }
}

function copy(
  source: Uint8Array,
  from: number,
  target: Uint8Array,
  to: number,
  length: number,
): void {
  if (length > Copy.LoopBytes) target.set(source.subarray(from, from + length), to);
  else for (let at: number = 0; at < length; at++) target[to + at] = source[from + at];
}
