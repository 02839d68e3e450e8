import { Settings } from '../config/settings';
import { Buffers, Holding } from './buffers';

afterEach(() => jest.useRealTimers());

test('time in which the server was too busy to send does not count against a client', () => {
  jest.useFakeTimers({ doNotFake: ['performance'] });
  const buffers = new Buffers(Object.create(Settings.prototype, { maxMemory: { value: 0 } }));
  const disconnect = jest.fn();
  new Holding(buffers, disconnect).add(40_000_000);
  jest.spyOn(performance, 'now').mockReturnValue(performance.now() + 60_000);
  jest.advanceTimersByTime(2000);
  expect([buffers.room, disconnect.mock.calls.length]).toEqual([32 * 1024, 0]);
  jest.advanceTimersByTime(250);
  expect([buffers.room, disconnect.mock.calls.length]).toEqual([Infinity, 1]);
});
