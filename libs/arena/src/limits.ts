export const enum Limit {
  ValueBytes = 1024 * 1024,
  KeyBytes = 1024,
  NameBytes = 255,
  LinksPerClass = 4,
  Classes = 1024,
  ReferencesPerElement = 2 ** 31 - 1,
  /** Splice, Clear and Swap look at each cursor of their lists, so this bounds their cost. */
  CursorsPerList = 4096,
}
