import { randomBytes } from 'node:crypto';
import { type Client, codecs, type List, type PinlistError } from '@pinlist/client';
import type { ListInfo } from '@pinlist/protocol';
import { Exit, exitCodeFor } from '../exit-codes';
import type { Session } from '../session';
import { NOTHING_IMPORTED, withOutcome } from './failure';
import type { Item } from './formats/format';

/** Fills a list of its own, which joins the real one in a single splice, or is deleted. Returns what to report. */
export async function importList(
  session: Session,
  name: string,
  groups: AsyncIterable<Item[]>,
  { replace: replaces = false, needsValues = false }: { replace?: boolean; needsValues?: boolean },
): Promise<string[]> {
  const { client } = session;
  const target: ListInfo | undefined = await session.findList(name);
  const staging: string = `pinlist-import-${randomBytes(8).toString('hex')}`;
  const { layout, class: className, link } = target ?? {};
  await session.call('createList', { list: staging, layout, class: className, link });
  try {
    const hasValues: boolean = await fill(client.list(staging, codecs.bytes), groups);
    if (needsValues && !hasValues) {
      await client.list(staging).delete();
      return ['no value came, so nothing was changed'];
    }
    const [count, removed] = await join(client, name, staging, replaces && target !== undefined);
    const report: string = `imported ${count} values into ${name}`;
    return count === 0 && replaces ? [report, `removed the ${removed} that it had`] : [report];
  } catch (error: unknown) {
    await client
      .list(staging)
      .delete()
      .catch(() => console.error(`warning: the list ${staging} may be left over`));
    throw error;
  }
}

/** Returns whether any value came. */
async function fill(staging: List<Uint8Array>, groups: AsyncIterable<Item[]>): Promise<boolean> {
  let place: string = '';
  let hasValues: boolean = false;
  try {
    for await (const items of groups) {
      place = `lines ${items[0].line} to ${items[items.length - 1].line}: `;
      await staging.insertAll(items.map(({ value }) => value));
      place = '';
      hasValues = true;
    }
    return hasValues;
  } catch (error: unknown) {
    throw withOutcome(error, NOTHING_IMPORTED, place);
  }
}

async function join(
  client: Client,
  name: string,
  staging: string,
  clears: boolean,
): Promise<[count: number, removed: number]> {
  try {
    const [removed, count] = await client.atomic((batch) => [
      clears ? batch.list(name).clear() : 0,
      batch.list(name).splice(staging),
      batch.list(staging).delete(),
    ]);
    return [count, removed];
  } catch (error: unknown) {
    if ((error as PinlistError).reason === 'LIST_FULL') {
      throw withOutcome(error, `\`pinlist rules\` can raise the cap; ${NOTHING_IMPORTED}`);
    }
    const isUnknown: boolean = exitCodeFor(error) === Exit.Unavailable;
    throw withOutcome(error, isUnknown ? 'either all or nothing was imported' : NOTHING_IMPORTED);
  }
}
