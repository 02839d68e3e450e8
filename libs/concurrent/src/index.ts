export { ArenaError, type Codec, codecs } from '@pinlist/arena';
export { DlockList, type DlockListOptions } from './dlock-list';
export { Llist } from './llist';
export { RcuList, type RcuStart } from './rcu-list';
export { SharedArena, type SharedArenaOptions, type SharedList } from './shared-arena';
export { StalledError } from './stalled-error';
export type { SharedElement } from './view';
