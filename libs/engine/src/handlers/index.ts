import type { Handlers } from '../context';
import { catalogHandlers } from './catalogs';
import { cursorHandlers } from './cursors';
import { elementHandlers } from './elements';
import { listHandlers } from './lists';
import { queueHandlers } from './queues';
import { tableHandlers } from './tables';

export const HANDLERS: Handlers = {
  ...catalogHandlers,
  ...listHandlers,
  ...queueHandlers,
  ...elementHandlers,
  ...tableHandlers,
  ...cursorHandlers,
};
