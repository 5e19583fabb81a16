import { MockWebServer } from '@okhttp-ts/mockwebserver';
import { ConnectionPool, Dns, Level, Logger, type LogRecord, OkHttpClient, TimeUnit } from '@okhttp-ts/okhttp';
import { TaskRunner } from '../../okhttp/src/okhttp3/internal/concurrent/TaskRunner';
import { RecordingConnectionListener } from './RecordingConnectionListener';
import { eventually } from './waiting';

/** One address for each name, so that no test falls back to another by surprise. */
const SINGLE_INET_ADDRESS_DNS = async (hostname: string) => (await Dns.SYSTEM.lookup(hostname)).slice(0, 1);

/**
 * Gives each test its clients and servers, and fails a test that leaves behind a connection, a
 * running call, a busy task queue or an uncaught exception.
 *
 * Create it at the top of the file, outside `describe`, so that its check follows the suite's own `afterEach`.
 */
export class OkHttpClientTestRule {
  /** What `okhttp3.OkHttpClient` logged during this test, uncaught exceptions apart. */
  logs: LogRecord[] = [];
  private testClient: OkHttpClient | null = null;
  private servers: MockWebServer[] = [];
  private uncaught: unknown[] = [];
  private connectionListener = new RecordingConnectionListener();

  constructor() {
    const logger = Logger.getLogger('okhttp3.OkHttpClient');
    const handler = (record: LogRecord) => {
      if (record.level === Level.SEVERE) this.uncaught.push(record.thrown);
      else this.logs.push(record);
    };
    beforeEach(() => logger.addHandler(handler));
    afterEach(async () => {
      try {
        await this.checkForLeaks();
      } finally {
        logger.removeHandler(handler);
        this.testClient = null;
        this.logs = [];
        this.uncaught = [];
        this.connectionListener = new RecordingConnectionListener();
      }
    });
  }

  /** The same client throughout one test. Derive others from it, so that the leak check sees their pool. */
  newClient(): OkHttpClient {
    return (this.testClient ??= new OkHttpClient.Builder()
      .connectionPool(new ConnectionPool(5, 5, TimeUnit.MINUTES, TaskRunner.INSTANCE, this.connectionListener))
      .dns(SINGLE_INET_ADDRESS_DNS)
      .build());
  }

  newClientBuilder(): OkHttpClient.Builder {
    return this.newClient().newBuilder();
  }

  /** A started server, which is closed after the test. */
  async newServer(): Promise<MockWebServer> {
    const server = new MockWebServer();
    this.servers.push(server);
    await server.start();
    return server;
  }

  /** Waits for an exception that had no caller to go to, and excuses it. */
  async takeUncaughtException(): Promise<unknown> {
    await eventually(() => this.uncaught.length > 0, 'an uncaught exception');
    return this.uncaught.shift();
  }

  recordedConnectionEventTypes() {
    return this.connectionListener.recordedEventTypes();
  }

  async ensureAllConnectionsReleased(): Promise<void> {
    const pool = this.testClient?.connectionPool;
    if (pool === undefined) return;
    const released = () => {
      pool.evictAll();
      return pool.connectionCount() === 0;
    };
    await eventually(released, 'every connection to be released', 3_000);
  }

  private async checkForLeaks(): Promise<void> {
    try {
      const dispatcher = this.testClient?.dispatcher;
      await eventually(() => !dispatcher?.runningCallsCount(), 'every call to finish', 3_000);
      await this.ensureAllConnectionsReleased();
    } finally {
      this.testClient?.dispatcher.cancelAll();
      await Promise.all(this.servers.splice(0).map((server) => server.close()));
    }
    for (const queue of TaskRunner.INSTANCE.activeQueues()) {
      if (await queue.idleLatch().await(3_000)) continue;
      TaskRunner.INSTANCE.cancelAll();
      throw new Error(`Task ${String(queue.activeTask)} is still running`);
    }
    if (this.uncaught.length > 0) throw new Error('Uncaught exception during the test', { cause: this.uncaught[0] });
  }
}
