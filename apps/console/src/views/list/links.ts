import { queueNameOf } from '../../api/queues';
import { linkTo } from '../../route';

/** A dead list with a name of its own does not tell its queue, so the link does. */
export function linkToStage(queue: string, name: string, view: string = 'list'): string {
  return linkTo(view, { name, queue: queueNameOf(name) === queue ? '' : queue });
}
