import fc from 'fast-check';
import type { Layout } from '..';
import * as catalog from './catalog-steps';
import * as cursor from './cursor-steps';
import * as element from './element-steps';
import * as list from './list-steps';
import type { Kind } from './model';
import * as reference from './reference-steps';
import { type Step, World } from './world';

const { addList, ...catalogSteps } = catalog;
const { insertValues, ...listSteps } = list;

export const STEPS = {
  ...catalogSteps,
  ...listSteps,
  ...cursor,
  ...element,
  ...reference,
} satisfies Record<string, Step>;

export type StepName = keyof typeof STEPS;

/** Each step comes with the seed of its arguments. */
export type Script = [StepName, number][];

const FAVOURED: StepName[] = ['insert', 'move', 'splice', 'exchange', 'put', 'readCursor'];

export function scripts(maxLength: number) {
  const names = fc.constantFrom(...(Object.keys(STEPS) as StepName[]), ...FAVOURED, ...FAVOURED);
  const step = fc.tuple(fc.noBias(names), fc.noShrink(fc.noBias(fc.integer())));
  return fc.noBias(fc.array(step, { maxLength, size: 'max' }));
}

/** A world with a table, and two lists that can trade elements, one of them circular. */
export function newWorld(kind: Kind, layout: Layout, values: string[]) {
  const world = new World(kind, layout);
  addList(world, { name: 'a', kind, layout, link: 0, circular: false });
  addList(world, { name: 'b', kind, layout, link: 0, circular: true });
  insertValues(world, world.model.lists[0], values, 'back');
  catalog.createTable(world);
  return world;
}

export function play(world: World, script: Script, auditEvery: number) {
  script.forEach(([name, seed], index) => {
    world.run(STEPS[name], seed);
    if (index % auditEvery === 0) world.audit();
  });
  world.audit();
}
