import { type HttpUrl, IOException } from '@okhttp-ts/okhttp';
import type { RealConnection } from '../../okhttp/src/okhttp3/internal/connection/RealConnection';
import { RoutePlanner } from '../../okhttp/src/okhttp3/internal/connection/RoutePlanner';
import type { TaskFaker } from './TaskFaker';
import { TestValueFactory } from './TestValueFactory';

/** One step of a fake plan: how long it takes, and how it ends. */
export interface FakeStep {
  millis?: number;
  failure?: Error;
  nextPlan?: FakePlan;
  /** Lets other tasks run once more before the step ends. */
  yields?: boolean;
}

export interface FakePlanScript {
  connected?: boolean;
  planning?: Pick<FakeStep, 'failure' | 'yields'>;
  tcp?: FakeStep;
  tls?: FakeStep;
}

/** Hands out scripted plans, which take fake time and log what is done to them. */
export class FakeRoutePlanner implements RoutePlanner {
  readonly factory = new TestValueFactory();
  readonly pool = this.factory.newConnectionPool();
  readonly address = this.factory.newAddress();
  readonly events: string[] = [];
  readonly deferredPlans: RoutePlanner.Plan[] = [];
  canceled = false;
  private readonly plans: FakePlan[] = [];
  private nextPlanId = 0;

  constructor(readonly taskFaker: TaskFaker) {}

  /** A plan that `plan()` will hand out. */
  addPlan(script: FakePlanScript = {}): FakePlan {
    const plan = this.newPlan(script);
    this.plans.push(plan);
    return plan;
  }

  /** A plan to serve as another's retry or next plan. */
  newPlan(script: FakePlanScript = {}): FakePlan {
    return new FakePlan(this, this.nextPlanId++, script);
  }

  isCanceled(): boolean {
    return this.canceled;
  }

  /** Synchronous unless the script yields, as the real planner is for a pooled connection. */
  plan(): RoutePlanner.Plan | Promise<RoutePlanner.Plan> {
    if (this.deferredPlans.length > 0) return this.deferredPlans.shift()!;
    const plan = this.plans.shift()!;
    this.events.push(`take plan ${plan.id}`);
    const { failure, yields } = plan.script.planning ?? {};
    if (failure) throw failure;
    return yields ? this.taskFaker.yield().then(() => plan) : plan;
  }

  hasNext(): boolean {
    return this.deferredPlans.length + this.plans.length > 0;
  }

  sameHostAndPort(url: HttpUrl): boolean {
    return url.host === this.address.url.host && url.port === this.address.url.port;
  }
}

export class FakePlan implements RoutePlanner.Plan {
  readonly connection: RealConnection;
  retryPlan: FakePlan | null = null;
  private completed: 'nothing' | 'TCP' | 'TLS';
  private canceled = false;

  constructor(
    private readonly planner: FakeRoutePlanner,
    readonly id: number,
    readonly script: FakePlanScript,
  ) {
    this.connection = planner.factory.newConnection(planner.pool, planner.factory.newRoute(planner.address));
    this.completed = script.connected ? 'TLS' : 'nothing';
  }

  get isReady(): boolean {
    return this.completed === 'TLS';
  }

  connectTcp(): Promise<RoutePlanner.ConnectResult> {
    expect(this.completed).toBe('nothing');
    return this.step('TCP', this.script.tcp);
  }

  connectTlsEtc(): Promise<RoutePlanner.ConnectResult> {
    expect(this.completed).toBe('TCP');
    return this.step('TLS', this.script.tls);
  }

  handleSuccess(): RealConnection {
    return this.connection;
  }

  cancel(): void {
    if (this.canceled) throw new Error(`plan ${this.id} was canceled twice`);
    this.canceled = true;
    this.log('cancel');
  }

  retry(): FakePlan | null {
    return this.retryPlan;
  }

  private async step(layer: 'TCP' | 'TLS', { millis = 0, failure, nextPlan, yields }: FakeStep = {}) {
    this.log(`${layer} connecting...`);
    await this.planner.taskFaker.sleep(millis * 1e6);
    if (yields) await this.planner.taskFaker.yield();

    if (failure) this.log(`${layer} connect failed`);
    else if (this.canceled) this.log(`${layer} connect canceled`);
    else if (nextPlan) this.log('needs follow-up');
    else this.log(`${(this.completed = layer)} connected`);
    return new RoutePlanner.ConnectResult(
      this,
      nextPlan,
      failure ?? (this.canceled ? new IOException('canceled') : null),
    );
  }

  private log(event: string): void {
    this.planner.events.push(`plan ${this.id} ${event}`);
  }
}
