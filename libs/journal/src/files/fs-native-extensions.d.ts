// The package is held at 1.5.0, which has no types: the binary of 1.6.0 crashes Node 20.
declare module 'fs-native-extensions' {
  /** Locks the whole file, unless someone else has. Any number may hold a shared lock. */
  export function tryLock(descriptor: number, options: { shared: boolean }): boolean;
}
