/*
 * What the compiler knows of the records in `records.ts`. `Memory` takes its types from here, so it
 * refuses a field of another record, and a pointer of another kind:
 *
 *   memory.pointer(link, Link.Run)      gives a RunAddress
 *   memory.pointer(run, Link.Next)      does not compile, as a run has no such field
 *   memory.set(link, Link.Next, run)    does not compile, as that field holds a link
 */
import type {
  Address,
  BranchAddress,
  ChainAddress,
  LinkAddress,
  NodeAddress,
  RunAddress,
} from '../memory/address';
import type { Branch, Chain, Link, Node, Run } from './records';

/** A plain number passes for a member of any enum. Only a plain number passes for this one. */
declare enum Computed {}

/** The record that has `Field`. */
export type RecordWith<Field> = Field extends Computed
  ? Address
  : Field extends Link
    ? LinkAddress
    : Field extends Run
      ? RunAddress
      : Field extends Node
        ? NodeAddress
        : Field extends Branch
          ? BranchAddress
          : Field extends Chain
            ? ChainAddress
            : Address;

/** The kind of address that `Field` holds, or `Otherwise` if this file does not know it. */
export type HeldBy<Field, Otherwise> = Field extends Computed
  ? Otherwise
  : Field extends Link.Next | Link.Prev | Run.First | Run.Last | Chain.First | Chain.Last
    ? LinkAddress
    : Field extends Link.Run
      ? RunAddress
      : Field extends Chain.Root
        ? BranchAddress
        : Otherwise;
