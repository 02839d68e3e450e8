export {
  type BackupPart,
  type BackupSource,
  encodeBackup,
  joinBackups,
  readBackup,
} from './backup';
export { ExistsError, messageOf, NewerFormatError } from './errors';
export { inspectDataDirectory, openDataDirectory } from './files/data-directory';
export { REAL_DISK } from './files/disk';
export { publish } from './files/publish';
export type { Bytes } from './format/archive';
export type { Headroom } from './headroom';
export { Journal, type JournalListener, type JournalOptions } from './journal';
export { firstSnapshot, load, type Loaded } from './load';
export { Database, QueryError } from './postgres/database';
export { LeaseWatch } from './postgres/lease-watch';
export { evict, type NodeRow, selectNodes } from './postgres/node-rows';
export { PostgresStorage } from './postgres/postgres-storage';
export type { Storage, Store } from './storage';
