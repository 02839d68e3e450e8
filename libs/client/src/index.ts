export { PinlistError } from '@pinlist/protocol';
export {
  Client,
  type NameOptions,
  type NamespaceOptions,
  type Results,
  type Views,
} from './client';
export { type Codec, codecs } from './codecs';
export type { Cursor, CursorReadOptions } from './cursor';
export type { Elements, RequeueOptions, VersionOptions } from './elements';
export type { List, Range } from './list';
export type { InsertOptions, ListOptions, MoveOptions, RangeOptions } from './list-options';
export type { Scope } from './scope';
export type { GetOptions, PutOptions, PutResult, Table } from './table';
export type { ClientOptions } from './transport/connection';
export type * from './types';
export type { View, WatchOptions } from './watch/types';
export type { Backoff, Job, JobHandler, WorkOptions } from './worker/types';
