import { paging } from '@pinlist/arena';
import type * as Koffi from 'koffi' with { 'resolution-mode': 'import' };

/* Node has no calls for what the system does with an arena's pages, so this asks the C library. */

const enum Advice {
  DontNeed = 4,
  /** On macOS, this alone lowers a process's footprint. */
  FreeReusable = 7,
  HugePages = 14,
  NoHugePages = 15,
}

/** A smaller arena would gain little, and each huge page takes 2 MiB at its first write. */
const HUGE_FROM_BYTES: number = 16 * 1024 * 1024;

const IS_LINUX: boolean = process.platform === 'linux';

type Advise = (bytes: Uint8Array, advice: Advice) => void;
type Foreign = (...args: unknown[]) => unknown;

let bound: Advise | undefined;

/** Call before the first arena is made. Huge pages spare a large arena most page faults and TLB misses. */
export function tunePaging(): void {
  paging.isShared = true;
  paging.onGrow = (added) => {
    const small: number = Math.max(0, HUGE_FROM_BYTES - added.byteOffset);
    if (IS_LINUX && small < added.length) advise(added.subarray(small), Advice.HugePages);
  };
}

/** Gives the whole pages within `bytes` back to the system. They stay addressable, with any contents. */
export function discardPages(bytes: Uint8Array): void {
  // Else Linux would slowly fill the holes again, to make huge pages.
  if (IS_LINUX) advise(new Uint8Array(bytes.buffer), Advice.NoHugePages);
  advise(bytes, process.platform === 'darwin' ? Advice.FreeReusable : Advice.DontNeed);
}

function advise(bytes: Uint8Array, advice: Advice): void {
  (bound ??= bind())(bytes, advice);
}

function bind(): Advise {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Where it cannot load, the server must still start.
    const { load } = require('koffi') as typeof Koffi;
    if (process.platform === 'win32') {
      const discard: Foreign = load('kernel32.dll').func(
        'uint32 __stdcall DiscardVirtualMemory(void*, size_t)',
      );
      return (bytes) => void discard(bytes, bytes.length);
    }
    const libc: Koffi.LibraryHandle = load(null);
    const pageBytes: number = libc.func('int getpagesize()')() as number;
    const madvise: Foreign = libc.func('int madvise(void*, size_t, int)');
    return ({ buffer, byteOffset, length }, advice) => {
      // A page can be larger than a slab, and madvise would round the length up.
      const start: number = Math.ceil(byteOffset / pageBytes) * pageBytes;
      const size: number = Math.floor((byteOffset + length) / pageBytes) * pageBytes - start;
      if (size > 0) madvise(new Uint8Array(buffer, start, size), size, advice);
    };
  } catch (error: unknown) {
    process.emitWarning(`emptied memory stays with the process: ${(error as Error).message}`);
    return () => undefined;
  }
}
