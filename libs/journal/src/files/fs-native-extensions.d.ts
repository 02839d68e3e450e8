// The package is held at 1.5.0, which has no types: the binary of 1.6.0 crashes Node 20.
declare module 'fs-native-extensions' {
  /** Takes an exclusive lock on the whole file, unless someone else has one. */
  export function tryLock(descriptor: number): boolean;
}
