import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { SetupError } from '../differential/Jvm';
import { align } from './align/align';
import { EXCEPTIONS } from './exceptions';
import { readPort } from './port';
import { report } from './report';
import { writeSite } from './site/writeSite';
import { readUpstream } from './upstream';

const ROOT = join(__dirname, '../..');
const BUILD = join(ROOT, '.build');

const USAGE = `Usage: npm run side-by-side -- [--upstream CHECKOUT]... [--report]

  --upstream CHECKOUT  read OkHttp or Okio from a checkout, not from the sources jars that Maven fetches
  --report             print the alignment report and build no site`;

function parseOptions() {
  const options = {
    upstream: { type: 'string', multiple: true },
    report: { type: 'boolean' },
    help: { type: 'boolean', short: 'h' },
  } as const;
  try {
    return parseArgs({ options }).values;
  } catch (e) {
    throw new SetupError(`${(e as Error).message}\n\n${USAGE}`);
  }
}

async function main(): Promise<void> {
  const options = parseOptions();
  if (options.help) return console.log(USAGE);

  // npm runs scripts in the root, wherever the user stood.
  const checkouts = (options.upstream ?? []).map((it) => resolve(process.env.INIT_CWD ?? '', it));
  const { versions, files } = readUpstream(checkouts, join(BUILD, 'upstream'));
  const pages = align(files, readPort(ROOT), EXCEPTIONS);
  console.log(`${versions.join(', ')}\n${report(pages, EXCEPTIONS)}`);
  if (options.report) return;

  console.error('\nHighlighting and writing the pages.');
  const site = join(BUILD, 'side-by-side');
  await writeSite(pages, versions, site, join(BUILD, 'highlighted'));
  console.log(`Open ${pathToFileURL(join(site, 'index.html')).href}`);
}

main().catch((e: unknown) => {
  console.error(e instanceof SetupError ? e.message : e);
  process.exitCode = 1;
});
