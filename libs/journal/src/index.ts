export { type BackupSource, encodeBackup, joinBackups, readBackup } from './backup';
export { messageOf, NewerFormatError, StorageError } from './errors';
export { inspectDataDirectory, openDataDirectory } from './files/data-directory';
export { REAL_DISK } from './files/disk';
export { publish } from './files/publish';
export type { Bytes } from './format/archive';
export { Journal, type JournalListener, type JournalOptions } from './journal';
export { firstSnapshot, load, type Loaded } from './load';
export type { Storage, Store } from './storage';
