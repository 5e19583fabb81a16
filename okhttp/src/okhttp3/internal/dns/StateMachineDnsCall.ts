import { AsyncResource } from 'node:async_hooks';
import { type Awaitable, IllegalStateException, IOException } from '@okhttp-ts/okio';
import { addSuppressed, andThen } from '@okhttp-ts/okio/internal';
import { UnknownHostException } from '../../../java/exceptions';
import { Dns } from '../../Dns';
import { Protocol } from '../../Protocol';
import type { TaskRunner } from '../concurrent/TaskRunner';
import { toCanonicalHost } from '../HostnamesCommon';
import { invokeCallback, requireCallback } from './callbacks';
import {
  type DnsMessage,
  Question,
  ResourceRecord,
  RESPONSE_CODE_SERVER_FAILURE,
  RESPONSE_CODE_SUCCESS,
  TYPE_A,
  TYPE_AAAA,
  TYPE_HTTPS,
} from './DnsMessage';
import type { DnsQuery } from './DnsQuery';

/**
 * Asks for each record type at once, and passes the answers on one at a time. What arrives while the
 * callback is busy goes to it in one batch afterwards. Failures wait until every query has ended.
 */
export class StateMachineDnsCall implements Dns.Call {
  private state: State = 'idle';
  private canceled = false;

  constructor(
    private readonly taskRunner: TaskRunner,
    readonly request: Dns.Request,
    private readonly queryFactory: DnsQuery.Factory,
    private readonly includeIPv6: boolean,
    private readonly includeServiceMetadata: boolean,
  ) {}

  isCanceled(): boolean {
    return this.canceled;
  }

  enqueue(callback: Dns.Callback): void {
    requireCallback(callback);
    if (this.state !== 'idle') throw new IllegalStateException('already enqueued');
    const { hostname, port } = this.request;
    const context = new AsyncResource('OkHttpDns');

    if (this.canceled) {
      this.state = 'complete';
      this.taskRunner.newQueue().execute(`${hostname} dns`, () => {
        return context.runInAsyncScope(() => callback.onFailure(this, new IOException('canceled')));
      });
      return;
    }

    const questions: Question[] = [];
    if (this.includeServiceMetadata) {
      // Another port than the default is part of the name: RFC 9460, section 2.3.
      questions.push(new Question(port === 443 ? hostname : `_${port}._https.${hostname}`, TYPE_HTTPS));
    }
    if (this.includeIPv6) questions.push(new Question(hostname, TYPE_AAAA));
    questions.push(new Question(hostname, TYPE_A));

    const queries = questions.map((it) => this.queryFactory.newQuery(it));
    this.state = new Running(callback, context, new Set(queries));
    queries.forEach((query, i) =>
      query.enqueue({
        onResponse: (dnsResponse) => this.updateStateAndCallCallbacks(query, this.interpret(questions[i], dnsResponse)),
        onFailure: (e) => this.updateStateAndCallCallbacks(query, e),
      }),
    );
  }

  cancel(): void {
    this.canceled = true;
    if (this.state instanceof Running) for (const query of [...this.state.runningQueries]) query.cancel();
  }

  private interpret(question: Question, { responseCode, answers }: DnsMessage): readonly Dns.Record[] | IOException {
    if (responseCode === RESPONSE_CODE_SERVER_FAILURE) return new UnknownHostException('DNS server failure');
    if (responseCode !== RESPONSE_CODE_SUCCESS) return new UnknownHostException();

    const { hostname } = this.request;
    if (question.type !== TYPE_HTTPS) {
      return answers
        .filter((it) => it instanceof ResourceRecord.IpAddress)
        .map((it) => new Dns.Record.IpAddress(hostname, it.address));
    }

    const services = answers.filter((it) => it instanceof ResourceRecord.Https);
    // An alias overrules its neighbours, and aliases are not followed.
    if (services.some((it) => it.priority === 0)) return [];
    return services
      .filter((it) => it.port !== 0 && toCanonicalHost(it.targetName || hostname) !== null)
      .map((record) => ({ record, tieBreak: Math.random() }))
      .sort((a, b) => a.record.priority - b.record.priority || a.tieBreak - b.tieBreak)
      .map(({ record: { targetName, alpnIds, port, ipAddressHints, echConfigList } }) => {
        const rest = { alpnIds: alpnIds?.flatMap(knownProtocol), port, ipAddressHints, echConfigList };
        return new Dns.Record.ServiceMetadata({ hostname: targetName || hostname, ...rest });
      });
  }

  private updateStateAndCallCallbacks(completedQuery: DnsQuery, outcome: readonly Dns.Record[] | IOException): void {
    const running = this.state;
    if (!(running instanceof Running)) return;
    running.runningQueries.delete(completedQuery);
    if (outcome instanceof IOException) running.pendingExceptions.push(outcome);
    else running.pendingRecords = running.pendingRecords.concat(outcome);
    if (!running.lockHeld) void running.context.runInAsyncScope(() => this.callCallbacks(running));
  }

  private callCallbacks(running: Running): Awaitable<void> {
    const { callback, pendingRecords: records, pendingExceptions: exceptions } = running;
    const last = running.runningQueries.size === 0;
    running.lockHeld = last || records.length > 0;
    if (!running.lockHeld) return;

    running.pendingRecords = [];
    if (last) this.state = 'complete';
    const succeeded = last && exceptions.length === 0;
    const delivered =
      records.length > 0 || succeeded ? invokeCallback(() => callback.onRecords(this, succeeded, records)) : undefined;
    return andThen(delivered, () => {
      if (!last) return this.callCallbacks(running);
      if (!succeeded) return invokeCallback(() => callback.onFailure(this, combine(exceptions)));
    });
  }
}

type State = 'idle' | Running | 'complete';

class Running {
  /** True while the callback is running. */
  lockHeld = false;
  pendingRecords: readonly Dns.Record[] = [];
  readonly pendingExceptions: IOException[] = [];

  constructor(
    readonly callback: Dns.Callback,
    /** A merged or cached query is answered in somebody else's async context. */
    readonly context: AsyncResource,
    readonly runningQueries: Set<DnsQuery>,
  ) {}
}

function knownProtocol(alpnId: string): Protocol[] {
  try {
    return [Protocol.get(alpnId)];
  } catch {
    return [];
  }
}

function combine([first, ...others]: readonly IOException[]): IOException {
  // Cached failures come round again, and must not pile up on each other.
  for (const other of others) if (!first.suppressed?.includes(other)) addSuppressed(first, other);
  return first;
}
