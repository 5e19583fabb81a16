// Generated cases on which the port once differed. They are recorded, so `npm test` runs them.
import { each, type Program, result } from './Program';

const PROGRAMS: Record<string, Program> = {
  'a number that is too large is not consumed': [
    { on: 'okio.Buffer', call: 'new' },
    ...each(result(0), [
      ['writeUtf8', '9'.repeat(30)],
      ['readHexadecimalUnsignedLong'],
      ['readDecimalLong'],
      ['readUtf8'],
    ]),
  ],
  'an unpaired surrogate in a challenge': [
    { on: 'Probes', call: 'headers', args: [['WWW-Authenticate', 'Basic realm="\ud83d"']] },
    { on: 'Probes', call: 'response', args: ['http://a/', 401, result(0), 0, 0] },
    { on: result(1), call: 'challenges' },
  ],
  'a host that looks like an exception rule': each('okhttp3.HttpUrl', [['get', 'http://!/']], ['topPrivateDomain']),
};

export const REGRESSIONS = Object.entries(PROGRAMS).map(([name, program]) => ({ area: 'regressions', name, program }));
