import type { Failure, OpName } from '@pinlist/protocol';
import { Refusal, send } from './http';
import type { Answer, List, Question } from './json';

type Outcome<Name extends OpName> = Record<Name, Answer<Name>> & { error?: Failure };

/** The operations of one namespace. Each goes as a batch, so one route serves all, and no key is in a URL. */
export class Api {
  constructor(readonly namespace: string) {}

  async call<Name extends OpName>(name: Name, question: Question<Name>): Promise<Answer<Name>> {
    const [outcome] = await this.batch(name, [question]);
    if (outcome.error !== undefined) throw new Refusal(outcome.error);
    return outcome[name];
  }

  /** Leaves out the answers of the ops that were refused. */
  async callEach<Name extends OpName>(
    name: Name,
    questions: Question<Name>[],
  ): Promise<Answer<Name>[]> {
    const outcomes: Outcome<Name>[] = questions.length > 0 ? await this.batch(name, questions) : [];
    return outcomes.filter(({ error }) => error === undefined).map((outcome) => outcome[name]);
  }

  /** Those that exist. GetList would count each of the others as a refusal, in the metrics. */
  async findLists(names: string[]): Promise<Map<string, List>> {
    const pages: Answer<'listLists'>[] = await this.callEach(
      'listLists',
      names.map((prefix) => ({ prefix, limit: 1 })),
    );
    const found: List[] = pages.flatMap(({ lists }) => lists);
    return new Map(
      found.filter(({ name }) => names.includes(name)).map((list) => [list.name, list]),
    );
  }

  private async batch<Name extends OpName>(
    name: Name,
    questions: Question<Name>[],
  ): Promise<Outcome<Name>[]> {
    const body: object = { ops: questions.map((question) => ({ [name]: question })) };
    const { namespace } = this;
    return (await send<{ results: Outcome<Name>[] }>('batch', { namespace, body })).results;
  }
}
