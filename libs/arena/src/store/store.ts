import { Chains } from '../chain/chains';
import { Runs } from '../chain/runs';
import { Splicer } from '../chain/splicer';
import { Stretches } from '../chain/stretches';
import { Tree } from '../chain/tree';
import { HashIndexes } from '../hash/hash-indexes';
import { Key } from '../hash/key';
import { offset } from '../memory/address';
import { Blobs } from '../memory/blobs';
import { Handles } from '../memory/handles';
import { Heap } from '../memory/heap';
import { Memory } from '../memory/memory';
import { ROOT, Root } from '../memory/roots';
import { Slabs } from '../memory/slabs';
import { WordArrays } from '../memory/word-arrays';
import { TimerIndex } from '../timer/timer-index';
import { Timers } from '../timer/timers';
import { ListExtensions } from './list-extensions';
import { Cursors } from './cursors';
import { Directory } from './directory';
import { Elements } from './elements';
import { Holders } from './holders';
import { ListChanges } from './list-changes';
import { ReadCache } from './read-cache';
import { Reclaimer } from './reclaimer';
import { ClassField, ListField, TableField } from './records';
import { References } from './references';
import { Walks } from './walks';

/** One space of names. */
export interface Scope {
  readonly classes: Directory;
  readonly lists: Directory;
  readonly tables: Directory;
}

/** The parts of one arena, wired together. They work on addresses, and only assert what `api/` has checked. */
export class Store {
  readonly memory: Memory = new Memory();
  readonly slabs: Slabs = new Slabs(this.memory);
  readonly heap: Heap = new Heap(this.memory, this.slabs);
  readonly handles: Handles = new Handles(this.memory, this.heap.mixed);
  readonly blobs: Blobs = new Blobs(this.memory, this.heap);
  readonly arrays: WordArrays = new WordArrays(this.memory, this.heap);

  readonly tree: Tree = new Tree(this.memory, this.heap);
  readonly runs: Runs = new Runs(this.memory, this.heap, this.tree);
  readonly chains: Chains = new Chains(this.memory, this.tree, this.runs);
  readonly stretches: Stretches = new Stretches(this.memory, this.tree, this.runs, this.chains);
  readonly splicer: Splicer = new Splicer(this.memory, this.tree, this.runs, this.chains);

  readonly key: Key = new Key(this.memory);
  readonly indexes: HashIndexes = new HashIndexes(this.memory, this.arrays, this.key);

  readonly extensions: ListExtensions = new ListExtensions(this.memory, this.heap, this.blobs);
  readonly timers: Timers = new Timers(
    this.memory,
    this.heap,
    this.blobs,
    this.chains,
    this.extensions,
    new TimerIndex(this.memory, this.arrays),
  );
  readonly references: References = new References(this.memory, this.timers);
  readonly changes: ListChanges = new ListChanges((list) => this.main.lists.nameOf(list));

  readonly elements: Elements = new Elements(
    this.memory,
    this.slabs,
    this.heap,
    this.blobs,
    this.timers,
    this.references,
  );
  readonly cursors: Cursors = new Cursors(
    this.memory,
    this.heap,
    this.chains,
    this.timers,
    this.changes,
  );
  readonly walks: Walks = new Walks(this.memory, this.handles, this.cursors);
  readonly holders: Holders = new Holders(
    this.memory,
    this.chains,
    this.stretches,
    this.indexes,
    this.elements,
    this.cursors,
    this.timers,
    this.references,
    this.changes,
  );
  readonly reclaimer: Reclaimer = new Reclaimer(this);

  /** The names of each class's links. */
  readonly linkNames: ReadCache<readonly string[]> = new ReadCache(this.memory, (record) =>
    this.blobs.read(this.memory.pointer(record, ClassField.LinkNames)).toString().split('\n'),
  );

  readonly main: Scope = this.scopeAt(Root.Classes, Root.Lists, Root.Tables);
  readonly internal: Scope = this.scopeAt(
    Root.InternalClasses,
    Root.InternalLists,
    Root.InternalTables,
  );

  private scopeAt(classes: Root, lists: Root, tables: Root): Scope {
    return {
      classes: new Directory(this, offset(ROOT, classes), 'class', ClassField.End),
      lists: new Directory(this, offset(ROOT, lists), 'list', ListField.End),
      tables: new Directory(this, offset(ROOT, tables), 'table', TableField.End),
    };
  }
}
