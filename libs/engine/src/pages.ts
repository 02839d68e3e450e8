import { isUtf8 } from 'node:buffer';
import type { NamePage } from '@pinlist/arena';
import { invalid, Limit, type ListNamesRequest, tooManyItems } from '@pinlist/protocol';
import { type AnswerBudget, Bytes, textBytes } from './answer-budget';
import { Default } from './limits';

/** The longest name that a token can stand for, in bytes. */
export const enum Longest {
  Name = 255,
  Key = 1024,
}

/** A token is the last name of its page, so it stays good whatever changes. */
export function tokenFor(name: string): string {
  return Buffer.from(name).toString('base64url');
}

export function nameIn(token: string, longest: Longest): string | undefined {
  if (token === '') return undefined;
  const name: Buffer = Buffer.from(token, 'base64url');
  const isName: boolean = name.length <= longest && isUtf8(name) && !/^\.\.?$/.test(String(name));
  if (!isName || name.toString('base64url') !== token) {
    throw invalid('pageToken is not one that this server gave out');
  }
  return name.toString();
}

/** An empty page could not say where to go on, so a limit of 0 is refused. */
export function pageSizeOf(limit: number = Default.PageSize): number {
  if (limit > Limit.Items) throw tooManyItems('limit', Limit.Items);
  if (limit === 0) throw invalid('limit must be 1 or more');
  return limit;
}

/** The most that a token for a name of that many bytes takes. */
export function tokenBytes(nameBytes: number): number {
  return Bytes.Text + Math.ceil((nameBytes * 4) / 3);
}

export function pageOfNames<Info extends { name: string }>(
  answerBudget: AnswerBudget,
  catalog: { names(page: NamePage): string[] },
  { prefix, limit, pageToken }: ListNamesRequest,
  describe: (name: string) => Info,
): [infos: Info[], nextPageToken: string] {
  const size: number = pageSizeOf(limit);
  answerBudget.take(tokenBytes(Longest.Name));
  const most: number = Math.min(size, Math.ceil(answerBudget.left / Bytes.Result));
  const names: string[] = catalog.names({
    prefix,
    after: nameIn(pageToken, Longest.Name),
    limit: most + 1,
  });
  const infos: Info[] = [];
  for (const name of names.slice(0, size)) {
    const info: Info = describe(name);
    if (!answerBudget.tryTake(Bytes.Result + textBytes(Object.values(info).join()))) break;
    infos.push(info);
  }
  answerBudget.wasTruncated(infos.length);
  return [infos, infos.length < names.length ? tokenFor(names[infos.length - 1]) : ''];
}
