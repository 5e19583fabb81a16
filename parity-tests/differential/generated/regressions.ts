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
  'a dotted capital I equals i': [
    { on: 'okhttp3.HttpUrl', call: 'get', args: ['http://a/'] },
    { on: 'Probes', call: 'cookie', args: [0, result(0), 'a=b; SameSİte=Lax'] },
  ],
  'two spaces before a zone': [
    { on: 'Probes', call: 'headers', args: [['Date', 'Thu, 01 Jan 1970 00:00:00  GMT-8:00']] },
    { on: result(0), call: 'getDate', args: ['Date'] },
  ],
  'lone surrogates either side of a dropped character': each('okhttp3.HttpUrl', [['get', 'http://a/#\ud83d\r\ude00']]),
  'a host that looks like an exception rule': each('okhttp3.HttpUrl', [['get', 'http://!/']], ['topPrivateDomain']),
};

export const REGRESSIONS = Object.entries(PROGRAMS).map(([name, program]) => ({ area: 'regressions', name, program }));
