import { IllegalStateException, IOException, UnknownServiceException } from '@okhttp-ts/okhttp';
import { FastFallbackExchangeFinder } from '../../../../../okhttp/src/okhttp3/internal/connection/FastFallbackExchangeFinder';
import { type FakePlan, FakeRoutePlanner } from '../../../../support/FakeRoutePlanner';
import { TaskFaker } from '../../../../support/TaskFaker';

const take = (id: number) => `take plan ${id}`;
const cancel = (id: number) => `plan ${id} cancel`;
const followUp = (id: number) => `plan ${id} needs follow-up`;
const eventsOf = (layer: string) => ({
  start: (id: number) => `plan ${id} ${layer} connecting...`,
  done: (id: number) => `plan ${id} ${layer} connected`,
  failed: (id: number) => `plan ${id} ${layer} connect failed`,
  canceled: (id: number) => `plan ${id} ${layer} connect canceled`,
});
const tcp = eventsOf('TCP');
const tls = eventsOf('TLS');
const launch = (id: number) => [take(id), tcp.start(id)];
const secure = (id: number) => [tls.start(id), tls.done(id)];
const boom = (message = 'boom!') => new IOException(message);

describe('okhttp3.internal.connection.FastFallbackExchangeFinderTest', () => {
  let faker: TaskFaker;
  let planner: FakeRoutePlanner;
  /** What each `find` returned or threw. */
  let outcomes: unknown[];

  beforeEach(() => {
    faker = new TaskFaker();
    planner = new FakeRoutePlanner(faker);
    outcomes = [];
  });

  afterEach(() => {
    faker.assertNoMoreTasks();
    faker.close();
  });

  function find(times = 1) {
    const finder = new FastFallbackExchangeFinder(planner, faker.taskRunner);
    faker.taskRunner.newQueue().execute('connect', async () => {
      try {
        while (outcomes.length < times) outcomes.push(await finder.find());
      } catch (e) {
        outcomes.push(e);
      }
    });
  }

  /** Moves the clock to `millis`, and checks what happened since the last time. */
  async function at(millis: number, ...events: (string | string[])[]) {
    await faker.advanceUntil(millis * 1e6);
    expect(planner.events.splice(0)).toEqual(events.flat());
  }

  function expectWinners(...plans: FakePlan[]) {
    expect(outcomes).toHaveLength(plans.length);
    plans.forEach((plan, i) => expect(outcomes[i]).toBe(plan.connection));
  }

  /** Starts a search in which the second plan joins the first after 250 ms. */
  async function raceTwo(times?: number) {
    find(times);
    await at(0, launch(0));
    await at(250, launch(1));
  }

  test('takeConnectedConnection', async () => {
    const plan0 = planner.addPlan({ connected: true });
    find();
    await at(0, take(0));
    expectWinners(plan0);
  });

  test('takeConnectingConnection', async () => {
    const plan0 = planner.addPlan({ tcp: { millis: 240 } });
    find();
    await at(0, launch(0));
    await at(240, tcp.done(0), secure(0));
    expectWinners(plan0);
  });

  test('firstPlanConnectedBeforeSecondPlan', async () => {
    const plan0 = planner.addPlan({ tcp: { millis: 260 } });
    planner.addPlan({ tcp: { millis: 20 } });
    await raceTwo();
    await at(260, tcp.done(0), cancel(1), secure(0));
    await at(270, tcp.canceled(1));
    expectWinners(plan0);
  });

  test('secondPlanAlreadyConnected', async () => {
    planner.addPlan({ tcp: { millis: 260 } });
    const plan1 = planner.addPlan({ connected: true });
    find();
    await at(0, launch(0));
    await at(250, take(1), cancel(0));
    await at(260, tcp.canceled(0));
    expectWinners(plan1);
  });

  test('secondPlanConnectedBeforeFirstPlan', async () => {
    planner.addPlan({ tcp: { millis: 270 } });
    const plan1 = planner.addPlan({ tcp: { millis: 10 } });
    await raceTwo();
    await at(260, tcp.done(1), cancel(0), secure(1));
    await at(270, tcp.canceled(0));
    expectWinners(plan1);
  });

  test('thirdPlanAlreadyConnected', async () => {
    planner.addPlan({ tcp: { millis: 520 } });
    planner.addPlan({ tcp: { millis: 260 } });
    const plan2 = planner.addPlan({ connected: true });
    await raceTwo();
    await at(500, take(2), cancel(0), cancel(1));
    await at(510, tcp.canceled(1));
    await at(520, tcp.canceled(0));
    expectWinners(plan2);
  });

  test('takeMultipleConnections', async () => {
    const plans = [planner.addPlan({ connected: true }), planner.addPlan({ connected: true })];
    find(2);
    await at(0, take(0), take(1));
    expectWinners(...plans);
  });

  test('takeMultipleConnectionsReturnsRaceLoser', async () => {
    const plan0 = planner.addPlan({ tcp: { millis: 270 } });
    const plan1 = planner.addPlan({ tcp: { millis: 10 } });
    const plan2 = (plan0.retryPlan = planner.newPlan({ tcp: { millis: 20 } }));
    await raceTwo(2);
    await at(260, tcp.done(1), cancel(0), secure(1), tcp.start(2));
    await at(270, tcp.canceled(0));
    await at(280, tcp.done(2), secure(2));
    expectWinners(plan1, plan2);
  });

  test('firstConnectionFailsAndNoOthersExist', async () => {
    const failure = boom();
    planner.addPlan({ tcp: { failure } });
    find();
    await at(0, launch(0), tcp.failed(0));
    expect(outcomes[0]).toBe(failure);
  });

  test('firstConnectionFailsToConnectAndSecondSucceeds', async () => {
    planner.addPlan({ tcp: { failure: boom() } });
    const plan1 = planner.addPlan({ connected: true });
    find();
    await at(0, launch(0), tcp.failed(0), take(1));
    expectWinners(plan1);
  });

  test('firstConnectionFailsToConnectAndSecondFailureIsSuppressedException', async () => {
    const [first, second] = [boom('boom 0!'), boom('boom 1!')];
    for (const failure of [first, second]) planner.addPlan({ tcp: { failure } });
    find();
    await at(0, launch(0), tcp.failed(0), launch(1), tcp.failed(1));
    expect(outcomes[0]).toBe(first);
    expect(first.suppressed).toEqual([second]);
  });

  test('firstConnectionCrashesWithUncheckedException', async () => {
    const failure = new IllegalStateException('boom!');
    planner.addPlan({ tcp: { failure } });
    planner.addPlan();
    find();
    await at(0, launch(0), tcp.failed(0));
    expect(outcomes[0]).toBe(failure);
  });

  test('routePlannerPlanThrowsOnOnlyPlan', async () => {
    const failure = new UnknownServiceException('boom!');
    planner.addPlan({ planning: { failure } });
    find();
    await at(0, take(0));
    expect(outcomes[0]).toBe(failure);
  });

  test('recoversAfterFirstPlanCallThrows', async () => {
    planner.addPlan({ planning: { failure: new UnknownServiceException('boom!') } });
    const plan1 = planner.addPlan();
    find();
    await at(0, take(0), launch(1), tcp.done(1), secure(1));
    expectWinners(plan1);
  });

  test('retryConnectionThatLostTcpRaceAfterWinnersTlsFails', async () => {
    const plan0 = planner.addPlan({ tcp: { millis: 270 } });
    planner.addPlan({ tcp: { millis: 10 }, tls: { failure: boom() } });
    const plan2 = (plan0.retryPlan = planner.newPlan());
    await raceTwo();
    await at(260, tcp.done(1), cancel(0), tls.start(1), tls.failed(1), tcp.start(2), tcp.done(2), secure(2));
    await at(270, tcp.canceled(0));
    expectWinners(plan2);
  });

  test('losingPlanDoesNotConnectTls', async () => {
    planner.addPlan({ tcp: { millis: 270 } });
    const plan1 = planner.addPlan({ tcp: { millis: 10 }, tls: { millis: 20 } });
    await raceTwo();
    await at(260, tcp.done(1), cancel(0), tls.start(1));
    await at(270, tcp.canceled(0));
    await at(280, tls.done(1));
    // Upstream names plan 0 here, on a thread whose failure it does not see. Its events agree with this.
    expectWinners(plan1);
  });

  test('tcpConnectFollowUpPlanUsed', async () => {
    const plan0 = planner.addPlan();
    const nextPlan = planner.newPlan();
    plan0.script.tcp = { nextPlan };
    find();
    await at(0, launch(0), followUp(0), tcp.start(1), tcp.done(1), secure(1));
    expectWinners(nextPlan);
  });

  test('tlsConnectFollowUpPlanUsed', async () => {
    const plan0 = planner.addPlan();
    const nextPlan = planner.newPlan();
    plan0.script.tls = { nextPlan };
    find();
    await at(0, launch(0), tcp.done(0), tls.start(0), followUp(0), tcp.start(1), tcp.done(1), secure(1));
    expectWinners(nextPlan);
  });

  test('tcpConnectionsRaceAfterTlsFails', async () => {
    const plan0 = planner.addPlan({ tcp: { millis: 280 } });
    const plan1 = planner.addPlan({ tcp: { millis: 10 } });
    plan1.script.tls = { millis: 10, failure: boom(), nextPlan: planner.newPlan({ tcp: { millis: 270 } }) };
    const plan3 = (plan0.retryPlan = planner.newPlan({ tcp: { millis: 10 } }));
    await raceTwo();
    await at(260, tcp.done(1), cancel(0), tls.start(1));
    await at(270, tls.failed(1), tcp.start(2));
    await at(280, tcp.canceled(0));
    await at(520, tcp.start(3));
    await at(530, tcp.done(3), cancel(2), secure(3));
    await at(540, tcp.canceled(2));
    expectWinners(plan3);
  });

  test('minimumDelayEnforcedBetweenConnects', async () => {
    for (const millis of [510, 270, 30]) planner.addPlan({ tcp: { millis, failure: boom() } });
    planner.addPlan({ tcp: { millis: 270 } });
    const plan4 = planner.addPlan({ tcp: { millis: 10 } });
    await raceTwo();
    await at(500, launch(2));
    await at(510, tcp.failed(0));
    await at(520, tcp.failed(1));
    await at(530, tcp.failed(2), launch(3));
    await at(780, launch(4));
    await at(790, tcp.done(4), cancel(3), secure(4));
    await at(800, tcp.canceled(3));
    expectWinners(plan4);
  });

  test('reusePlanAndNewConnectRace', async () => {
    planner.addPlan({ tcp: { millis: 250, yields: true } });
    const plan1 = planner.addPlan({ connected: true, planning: { yields: true } });
    find();
    await at(0, launch(0));
    await at(250, take(1), cancel(0), tcp.canceled(0));
    // As in losingPlanDoesNotConnectTls, the canceled plan cannot be the winner.
    expectWinners(plan1);
  });
});
