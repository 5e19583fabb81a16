import { Dispatcher, IOException, Request } from '@okhttp-ts/okhttp';
import { microtaskExecutor } from '../../../okhttp/src/java/ExecutorService';
import { OkHttpClientTestRule } from '../../support/OkHttpClientTestRule';
import { eventually } from '../../support/waiting';

const rule = new OkHttpClientTestRule();

describe('okhttp3.DispatcherCleanupTest', () => {
  test('testFinish', async () => {
    const server = await rule.newServer();
    const executor = { ...microtaskExecutor };
    const dispatcher = new Dispatcher(executor);
    const client = rule.newClientBuilder().dispatcher(dispatcher).build();
    const request = new Request({ url: server.url('/') });
    const failures: IOException[] = [];
    const callback = { onFailure: (_: unknown, e: IOException) => void failures.push(e), onResponse: jest.fn() };
    for (let i = 0; i < 10_000; i++) client.newCall(request).enqueue(callback);
    executor.isShutdown = true;

    // Rejecting a long queue must neither recurse nor lose a call.
    await server.close();
    await eventually(() => failures.length === 10_000 && dispatcher.runningCallsCount() === 0);
    expect(failures.filter((it) => it.message === 'executor rejected')).toHaveLength(9_995);
    expect(dispatcher.queuedCallsCount()).toBe(0);
    expect(callback.onResponse).not.toHaveBeenCalled();
  });
});
