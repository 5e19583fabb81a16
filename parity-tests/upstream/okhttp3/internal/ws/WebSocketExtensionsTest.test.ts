import { Headers } from '@okhttp-ts/okhttp';
import { WebSocketExtensions } from '../../../../../okhttp/src/okhttp3/internal/ws/WebSocketExtensions';

const deflate = { perMessageDeflate: true };
const unknown = { unknownValues: true };
const clientResets = { clientNoContextTakeover: true };
const serverResets = { serverNoContextTakeover: true };

function check(headers: string | string[], ...parts: Partial<WebSocketExtensions>[]) {
  const parsed = WebSocketExtensions.parse(
    Headers.of(...[headers].flat().flatMap((it) => ['Sec-WebSocket-Extensions', it])),
  );
  expect(parsed).toEqual(new WebSocketExtensions(Object.assign({}, ...parts)));
}

describe('okhttp3.internal.ws.WebSocketExtensionsTest', () => {
  test('emptyHeader', () => check(''));

  test('noExtensionHeader', () => check([]));

  test('emptyExtension', () => check(', permessage-deflate', deflate, unknown));

  test('unknownExtension', () => check('unknown-ext', unknown));

  test('perMessageDeflate', () => check('permessage-deflate', deflate));

  test('emptyParameters', () => check('permessage-deflate;', deflate));

  test('repeatedPerMessageDeflate', () => {
    check('permessage-deflate, permessage-deflate; server_no_context_takeover', deflate, serverResets, unknown);
  });

  test('multiplePerMessageDeflateHeaders', () => check(['', 'permessage-deflate'], deflate));

  test('noContextTakeoverServerAndClient', () => {
    check(
      'permessage-deflate; server_no_context_takeover; client_no_context_takeover',
      deflate,
      clientResets,
      serverResets,
    );
  });

  test('everything', () => {
    const client = 'client_max_window_bits=15; client_no_context_takeover';
    const server = 'server_max_window_bits=8; server_no_context_takeover';
    const bits = { clientMaxWindowBits: 15, serverMaxWindowBits: 8 };
    check(`permessage-deflate; ${client}; ${server}`, deflate, bits, clientResets, serverResets);
  });

  test('noWhitespace', () => {
    check(
      'permessage-deflate;server_no_context_takeover;client_no_context_takeover',
      deflate,
      clientResets,
      serverResets,
    );
  });

  test('excessWhitespace', () => {
    const header = '  permessage-deflate\t ; \tserver_no_context_takeover\t ;  client_no_context_takeover  ';
    check(header, deflate, clientResets, serverResets);
  });

  test('noContextTakeoverClientAndServer', () => {
    check(
      'permessage-deflate; client_no_context_takeover; server_no_context_takeover',
      deflate,
      clientResets,
      serverResets,
    );
  });

  test('noContextTakeoverClient', () => check('permessage-deflate; client_no_context_takeover', deflate, clientResets));

  test('noContextTakeoverServer', () => check('permessage-deflate; server_no_context_takeover', deflate, serverResets));

  for (const side of ['client', 'server']) {
    test(`${side}MaxWindowBits`, () => {
      const assignments = { '=8': 8, '="8"': 8, '=15': 15, '="15"': 15, '\t =\t 8\t ': 8, '\t =\t "8"\t ': 8 };
      for (const [assignment, bits] of Object.entries(assignments)) {
        check(`permessage-deflate; ${side}_max_window_bits${assignment}`, deflate, { [`${side}MaxWindowBits`]: bits });
      }
    });
  }

  test('unknownParameters', () => {
    for (const parameters of ['unknown', 'unknown_parameter=15', 'unknown_parameter=15; unknown_parameter=15']) {
      check(`permessage-deflate; ${parameters}`, deflate, unknown);
    }
  });

  test('unexpectedValue', () => {
    check('permessage-deflate; client_no_context_takeover=true', deflate, clientResets, unknown);
    check('permessage-deflate; server_max_window_bits=true', deflate, unknown);
  });

  test('absentValue', () => check('permessage-deflate; server_max_window_bits', deflate, unknown));

  test('uppercase', () => {
    check(
      'PERMESSAGE-DEFLATE; SERVER_NO_CONTEXT_TAKEOVER; CLIENT_NO_CONTEXT_TAKEOVER',
      deflate,
      clientResets,
      serverResets,
    );
  });
});
