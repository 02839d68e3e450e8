import { Arena, codecs } from '..';
import { refusalOf } from '../testing/fixtures';

/* Jest checks the refusals. `tsc` checks that each marked line does not compile. */

function jobsAndUsers() {
  const arena = new Arena();
  const codec = codecs.text;
  const job = arena.classes.create('job', { links: ['state', 'owner'] });
  // It shares a link's name with `job`, so that only the class tells their lists apart.
  const user = arena.classes.create('user', { links: ['state'] });
  const ready = arena.lists.create('ready', { codec, class: job, link: 'state' });
  const owned = arena.lists.create('owned', { codec, class: job, link: 'owner' });
  const online = arena.lists.create('online', { codec, class: user });
  return {
    arena,
    job,
    ready,
    owned,
    online,
    build: ready.insert('build'),
    ada: online.insert('ada'),
  };
}

describe('the compiler and the arena both', () => {
  it('accept an element on a list for each link of its class', () => {
    const { arena, job, ready, owned, build } = jobsAndUsers();
    const done = arena.lists.create('done', { codec: codecs.text, class: job, link: 'state' });
    const byId = arena.tables.create('by id', { codec: codecs.text, class: job });
    owned.move(build);
    owned.move(byId.put('7', 'test').element.handle);
    done.splice(ready);
    expect([[...ready], [...done], [...owned]]).toEqual([[], ['build'], ['build', 'test']]);
  });

  it('refuse an element of another class', () => {
    const { arena, ready, build, ada } = jobsAndUsers();
    const plain = arena.tables.create('plain', { codec: codecs.text }).put('key', '').element;
    // @ts-expect-error: a user is not a job
    expect(refusalOf(() => ready.move(ada))).toBe('CLASS_MISMATCH');
    // @ts-expect-error: a user cannot replace a job
    expect(refusalOf(() => ready.exchange(build, ada))).toBe('CLASS_MISMATCH');
    // @ts-expect-error: the default class is a class like any other
    expect(refusalOf(() => ready.move(plain.handle))).toBe('CLASS_MISMATCH');
    // @ts-expect-error: a handle keeps its class when it is read back
    expect(refusalOf(() => ready.move(arena.elements.get(ada).handle))).toBe('CLASS_MISMATCH');
  });

  it('refuse a position beside an element of another class', () => {
    const { ready, ada } = jobsAndUsers();
    // @ts-expect-error: no user is on a list of jobs
    expect(refusalOf(() => ready.insert('test', { after: ada }))).toBe('NOT_IN_LIST');
  });

  it('refuse a list of another class', () => {
    const { ready, online, build } = jobsAndUsers();
    // @ts-expect-error: users are not jobs
    expect(refusalOf(() => ready.splice(online))).toBe('CLASS_MISMATCH');
    // @ts-expect-error: users are not jobs
    expect(refusalOf(() => ready.swap(online))).toBe('CLASS_MISMATCH');
    // @ts-expect-error: no job comes from a list of users
    expect(refusalOf(() => ready.move(build, 'back', { from: online }))).toBe('CLASS_MISMATCH');
  });

  it('refuse a list of another link', () => {
    const { ready, owned, build } = jobsAndUsers();
    // @ts-expect-error: `state` is not `owner`
    expect(refusalOf(() => owned.splice(ready))).toBe('CLASS_MISMATCH');
    // @ts-expect-error: `state` is not `owner`
    expect(refusalOf(() => owned.swap(ready))).toBe('CLASS_MISMATCH');
    // @ts-expect-error: `state` is not `owner`
    expect(refusalOf(() => owned.move(build, 'back', { from: ready }))).toBe('CLASS_MISMATCH');
  });

  it('refuse a link that the class does not have', () => {
    const { arena, job } = jobsAndUsers();
    // @ts-expect-error: a job has `state` and `owner`
    const create = () => arena.lists.create('late', { class: job, link: 'deadline' });
    expect(refusalOf(create)).toBe('INVALID_ARGUMENT');
  });
});

it('the arena alone refuses a mix of lists found by name, whose types cannot tell', () => {
  const { arena, ada } = jobsAndUsers();
  const ready = arena.lists.get('ready');
  expect(refusalOf(() => ready.move(ada))).toBe('CLASS_MISMATCH');
  expect(refusalOf(() => ready.splice(arena.lists.get('owned')))).toBe('CLASS_MISMATCH');
});
