import { Dns, UnknownHostException } from '@okhttp-ts/okhttp';
import { LookupDnsCall } from '../../../okhttp/src/okhttp3/internal/dns/LookupDnsCall';
import { ip } from '../../support/DnsTesting';
import { TaskFaker } from '../../support/TaskFaker';

const ANSWERED = 'onRecords(last=true, records=[lysine.dev/127.0.0.1])';
const CANCELED = 'onFailure(canceled)';

describe('okhttp3.LookupDnsCallTest', () => {
  let taskFaker: TaskFaker;
  let call: LookupDnsCall;
  let events: string[];
  let failure: Error | null;

  const callback: Dns.Callback = {
    onRecords: (_call, last, records) => void events.push(`onRecords(last=${last}, records=[${records}])`),
    onFailure: (_call, e) => void events.push(`onFailure(${e.message})`),
  };

  /** The look-up takes a nanosecond, so that a test can cancel in the middle of it. */
  async function lookup() {
    await taskFaker.sleep(1);
    if (failure) throw failure;
    return [ip('127.0.0.1')];
  }

  async function startLookup() {
    call.enqueue(callback);
    await taskFaker.runTasks();
  }

  const finishLookup = () => taskFaker.advanceUntil(1);

  beforeEach(() => {
    taskFaker = new TaskFaker();
    call = new LookupDnsCall(taskFaker.taskRunner, { lookup }, new Dns.Request('lysine.dev'));
    events = [];
    failure = null;
  });

  test('happy path', async () => {
    await startLookup();
    await finishLookup();
    expect(events).toEqual([ANSWERED]);
  });

  test('delegate throws', async () => {
    failure = new UnknownHostException('boom!');
    await startLookup();
    await finishLookup();
    expect(events).toEqual(['onFailure(boom!)']);
  });

  test('call canceled before callback is enqueued', () => {
    call.cancel();
    call.enqueue(callback);
    expect(events).toEqual([CANCELED]);
  });

  test('call canceled before results are returned', () => {
    call.enqueue(callback);
    call.cancel();
    expect(events).toEqual([CANCELED]);
    expect(call.isCanceled()).toBe(true);
  });

  test('call canceled after results are returned', async () => {
    await startLookup();
    await finishLookup();
    call.cancel();
    expect(events).toEqual([ANSWERED]);
    expect(call.isCanceled()).toBe(false);
  });

  test('results after cancel are not delivered', async () => {
    await startLookup();
    call.cancel();
    await finishLookup();
    expect(events).toEqual([CANCELED]);
    taskFaker.assertNoMoreTasks();
  });

  test('exception after cancel is not delivered', async () => {
    failure = new UnknownHostException('boom!');
    await startLookup();
    call.cancel();
    await finishLookup();
    expect(events).toEqual([CANCELED]);
    taskFaker.assertNoMoreTasks();
  });
});
