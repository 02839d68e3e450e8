import { readFileSync } from 'node:fs';
import { Client, type ClientOptions } from '@pinlist/client';
import {
  type Init,
  type ListInfo,
  type MessageSchema,
  Op,
  type Operation,
  OPERATIONS,
  type OpName,
  type PinlistError,
  type RequestOf,
  type ResponseOf,
  type RpcName,
  toJson,
} from '@pinlist/protocol';
import { Exit } from './exit-codes';
import { type Cell, escapeText, lineOf, writeOut } from './terminal';

export interface SessionFlags {
  readonly address: string;
  readonly namespace?: string;
  readonly token?: string;
  readonly tls?: boolean;
  readonly tlsCa?: string;
  readonly timeout: number;
  readonly json?: boolean;
}

type PagedName = 'listLists' | 'listTables' | 'listClasses' | 'scanTable';

const PAGE_SIZE: number = 1000;

function clientOptionsFor({
  address,
  namespace,
  token,
  tls,
  tlsCa,
  timeout,
}: SessionFlags): ClientOptions {
  return {
    address: address.split(','),
    namespace,
    token,
    tls: tlsCa === undefined ? tls : { ca: readFileSync(tlsCa) },
    timeoutMs: timeout,
  };
}

/** A reader that has seen enough, such as `head`, is no failure. A full disk is. */
function endForOutput({ code, message }: NodeJS.ErrnoException): never {
  if (code === 'EPIPE') process.exit(0);
  process.stderr.write(`error: cannot write the output: ${message}\n`);
  process.exit(Exit.Failed);
}

function jsonLine(json: unknown): string {
  return escapeText(JSON.stringify(json));
}

async function writeLines(lines: string[]): Promise<void> {
  if (lines.length > 0) await writeOut(`${lines.join('\n')}\n`);
}

/** One command's calls to a server, and its output. */
export class Session {
  private constructor(
    readonly client: Client,
    readonly flags: SessionFlags,
  ) {}

  /** Fails at once if no server is there. Later calls are retried, as over a restart. */
  static async run(flags: SessionFlags, work: (session: Session) => Promise<void>): Promise<void> {
    process.stdout.on('error', endForOutput);
    const client: Client = new Client(clientOptionsFor(flags));
    try {
      await client.connection.reach();
      await work(new Session(client, flags));
    } finally {
      await client.close();
    }
  }

  call<Name extends RpcName>(
    name: Name,
    request: Init<RequestOf<Name>>,
  ): Promise<ResponseOf<Name>> {
    const { batcher } = this.client;
    const operation: Operation = OPERATIONS[name];
    const answer: Promise<unknown> = !Op.fields.some((field) => field.name === name)
      ? batcher.unary.call(operation, request as object)
      : batcher.send(
          name as OpName,
          () => request as never,
          (response) => response,
          undefined,
        );
    return answer as Promise<ResponseOf<Name>>;
  }

  /** Calls, and prints the answer: as rows for people, or with `--json` as the API has it. */
  async show<Name extends RpcName>(
    name: Name,
    request: Init<RequestOf<Name>>,
    rows: (response: ResponseOf<Name>) => Cell[][],
  ): Promise<ResponseOf<Name>> {
    const response: ResponseOf<Name> = await this.call(name, request);
    await this.print(OPERATIONS[name].response, [response as object], () => rows(response));
    return response;
  }

  /** Prints the items in `field` of every page. With `--json`, each is one line. */
  async showPages<Name extends PagedName>(
    name: Name,
    request: Init<RequestOf<Name>>,
    field: keyof ResponseOf<Name>,
    rows: (item: never) => Cell[][],
  ): Promise<void> {
    const { type } = OPERATIONS[name].response.fields.find((each) => each.name === field) as {
      type: () => MessageSchema;
    };
    for await (const page of this.pages(name, request)) {
      await this.print(type(), page[field] as never[], rows);
    }
  }

  async *pages<Name extends PagedName>(
    name: Name,
    request: Init<RequestOf<Name>>,
  ): AsyncGenerator<ResponseOf<Name>, void> {
    let pageToken: string = '';
    do {
      const page: ResponseOf<Name> = await this.call(
        name,
        Object.assign({}, request, { limit: PAGE_SIZE, pageToken }),
      );
      yield page;
      pageToken = (page as ResponseOf<'listLists'>).nextPageToken;
    } while (pageToken !== '');
  }

  /** Undefined if there is no such list. */
  async findList(list: string): Promise<ListInfo | undefined> {
    try {
      return await this.call('getList', { list });
    } catch (error: unknown) {
      if ((error as PinlistError).reason === 'LIST_NOT_FOUND') return undefined;
      throw error;
    }
  }

  /** Prints an answer that is no message of the API. */
  async report(json: unknown, rows: Cell[][]): Promise<void> {
    await writeLines(this.flags.json === true ? [jsonLine(json)] : rows.map(lineOf));
  }

  private async print<Message extends object>(
    schema: MessageSchema,
    messages: readonly Message[],
    rows: (message: Message) => Cell[][],
  ): Promise<void> {
    const lines: string[] = messages.flatMap((message) =>
      this.flags.json === true ? jsonLine(toJson(schema, message)) : rows(message).map(lineOf),
    );
    await writeLines(lines);
  }
}
