import type * as Koffi from 'koffi' with { 'resolution-mode': 'import' };

/** MADV_DONTNEED, but on macOS MADV_FREE_REUSABLE, which alone lowers a process's footprint there. */
const ADVICE: number = process.platform === 'darwin' ? 7 : 4;

type Discard = (bytes: Uint8Array) => void;
type Foreign = (...args: unknown[]) => unknown;

let discard: Discard | undefined;

/**
 * Gives the whole pages within `bytes` back to the system. They stay addressable, with any contents.
 * A WebAssembly memory never shrinks and Node has no call for this, so it asks the C library.
 */
export function discardPages(bytes: Uint8Array): void {
  (discard ??= bindDiscard())(bytes);
}

function bindDiscard(): Discard {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Where it cannot load, the server must still start.
    const { load } = require('koffi') as typeof Koffi;
    if (process.platform === 'win32') {
      const call: Foreign = load('kernel32.dll').func(
        'uint32 __stdcall DiscardVirtualMemory(void*, size_t)',
      );
      return (bytes) => void call(bytes, bytes.length);
    }
    const libc: Koffi.LibraryHandle = load(null);
    const pageBytes: number = libc.func('int getpagesize()')() as number;
    const madvise: Foreign = libc.func('int madvise(void*, size_t, int)');
    return ({ buffer, byteOffset, length }) => {
      // A page can be larger than a slab, and madvise would round the length up.
      const start: number = Math.ceil(byteOffset / pageBytes) * pageBytes;
      const size: number = Math.floor((byteOffset + length) / pageBytes) * pageBytes - start;
      if (size > 0) madvise(new Uint8Array(buffer, start, size), size, ADVICE);
    };
  } catch (error: unknown) {
    process.emitWarning(`emptied memory stays with the process: ${(error as Error).message}`);
    return () => undefined;
  }
}
