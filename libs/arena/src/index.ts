export { Arena, type ArenaOptions, type Catalogs } from './api/arena';
export { CList, type CListOptions } from './foreign/c-list';
export type { Classes, ClassOptions, ElementClass, Linkage } from './api/classes';
export { type Codec, codecs } from './api/codecs';
export type { Cursor, CursorReadOptions, Position, Span } from './api/cursor';
export type { ElementDirectory, ElementOptions } from './api/element-directory';
export { type HlistNode, Hlists, type HlistsOptions } from './api/hlists';
export type { LayoutCost, LayoutReport } from './api/layout-report';
export type { List, MoveOptions, SpliceOptions, TakeOptions } from './api/list';
export type { RangeOptions, WalkOptions } from './api/list-reader';
export type { ListOptions, Lists } from './api/lists';
export type { PutResult, ScanOptions, Table } from './api/table';
export type { TableOptions, Tables } from './api/tables';
export type { Element, End, Handle, Place, ReadOptions } from './api/types';
export { ArenaError, type ArenaErrorReason } from './errors';
export type { NamePage } from './store/directory';
export type { Layout } from './store/records';
/** @internal */
export type { Changes } from './image/changes';
/** @internal */
export type { Image } from './image/image';
/** @internal */
export type { LayoutUse, SizeVisitor } from './api/statistics';
/** @internal */
export type { History } from './host/attempts';
/** @internal */
export type { Clearing } from './host/expiries';
/** @internal */
export type { Host } from './host/host';
/** @internal */
export type { Rules } from './host/list-rules';
/** @internal */
export type { Move, MoveTerms } from './host/timed-moves';
/** @internal */
export { Tally } from './memory/roots';
/** @internal */
export { TimerKind } from './timer/records';
/** @internal */
export { type Survey, survey } from './host/survey';
/** @internal */
export type { ListListener } from './store/list-changes';
/** @internal */
export { paging } from './memory/memory';
/** @internal */
export { type ElementSink, ElementView } from './api/element-view';
/** @internal */
export type { ElementAddress } from './memory/address';
