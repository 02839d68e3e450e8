import { cluster } from './cluster';
import type { Dashboard } from './dashboard';
import { memory } from './memory';
import { overview } from './overview';
import { queues } from './queues';

/** Each key names a JSON file. */
export const DASHBOARDS: Readonly<Record<string, Dashboard>> = {
  overview,
  memory,
  queues,
  cluster,
};
