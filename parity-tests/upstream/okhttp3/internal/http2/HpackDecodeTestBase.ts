import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Buffer, ByteString } from '@okhttp-ts/okio';
import { Header } from '../../../../../okhttp/src/okhttp3/internal/http2/Header';
import { Hpack } from '../../../../../okhttp/src/okhttp3/internal/http2/Hpack';

export interface Case {
  wire: ByteString | null;
  headersList: Header[];
}

const root = process.env.PARITY_DATA && join(process.env.PARITY_DATA, 'hpack');

/** Defines `name` once for each story of http2jp/hpack-test-case in the folders that `accepts`. */
export function testEachStory(name: string, accepts: (folder: string) => boolean, block: (cases: Case[]) => void) {
  if (!root) return test.skip(`${name} [PARITY_DATA is not set]`, () => {});
  const stories = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((it) => /story_\d+\.json$/.test(it));
  for (const story of stories.sort().filter((it) => accepts(it.split(/[\\/]/)[0]))) {
    test(`${name} [${story}]`, () => block(readStory(join(root, story))));
  }
}

function readStory(file: string): Case[] {
  const json: { cases: { wire?: string; headers: Record<string, string>[] }[] } = JSON.parse(
    readFileSync(file, 'utf8'),
  );
  return json.cases.map(({ wire, headers }) => ({
    wire: wire === undefined ? null : ByteString.decodeHex(wire),
    headersList: headers.flatMap((it) => Object.entries(it)).map(([name, value]) => new Header(name, value)),
  }));
}

export function testDecoder(cases: Case[]) {
  const bytesIn = new Buffer();
  const reader = new Hpack.Reader(bytesIn, 4096);
  expect(cases.length).toBeGreaterThan(0);
  for (const { wire, headersList } of cases) {
    bytesIn.write(wire!);
    reader.readHeaders();
    expect(reader.getAndResetHeaderList().map(String)).toEqual(headersList.map(String));
  }
}
