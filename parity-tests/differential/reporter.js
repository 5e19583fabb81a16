// A Jest reporter that ends a run with one table, by area.
const { existsSync, readFileSync } = require('node:fs');
const { join, relative, sep } = require('node:path');
const { table } = require('./table');

const UPSTREAM = join(__dirname, '..', 'upstream');

/** The area of one of upstream's suites is the first whose pattern its name matches. */
const AREAS = [
  ['okio', /^okio\./],
  ['mockwebserver', /^mockwebserver3\./],
  ['extensions', /^okhttp3\.(brotli|curl|dnsoverhttps|logging|sse|zstd|internal\.ws)\./],
  ['cache', /^okhttp3\.(Cache(?!Control)|internal\.cache\.)/],
  ['connections', /^okhttp3\.(tls|internal\.(connection|dns|http2|platform|tls))\./],
  ['connections', /^okhttp3\.(Address|CallHandshake|Certificate|CipherSuite|Connection|Dns|Duplex|Fa[ks]|Handshake)/],
  ['connections', /^okhttp3\.(InsecureForHost|LookupDns|Route|SessionReuse|Socks)/],
  ['values', /^okhttp3\.internal\.(idn\.|publicsuffix\.|Hostnames|IsProbablyUtf8|Tags|Util|http\.HttpDate)/],
  ['values', /^okhttp3\.(CacheControl|Common|CookieTest|Form|Headers|HttpUrl|Media|Multipart|Protocol)/],
  ['values', /^okhttp3\.(Request|Response|WebPlatform)/],
  ['calls', /^/],
];

const upstreamArea = (suite) => `upstream: ${AREAS.find(([, pattern]) => pattern.test(suite))[0]}`;

/** The parts of `file`'s path within parity-tests. */
const partsOf = (file) => relative(join(__dirname, '..'), file).split(sep);

/** From `upstream/okhttp3/CallTest.test.ts` or `upstream/okhttp3/CallTest/auth.test.ts` to `okhttp3.CallTest`. */
const suiteOf = (name) => /^(?:[a-z0-9]+\.)*[^.]*/.exec(name)[0];

function areaOf(file, test) {
  const [folder, ...rest] = partsOf(file);
  if (folder === 'upstream') return upstreamArea(suiteOf(rest.join('.')));
  if (folder === 'differential') return `differential: ${test?.ancestorTitles[0] ?? 'harness'}`;
  return 'other tests';
}

/** The suite of each test in not-applicable.tsv. */
function excusedSuites() {
  const rows = readFileSync(join(UPSTREAM, 'not-applicable.tsv'), 'utf8').split(/\r?\n/);
  return rows.map((row) => row.split('\t')).flatMap(([kind, name]) => (kind === 'test' ? [suiteOf(name)] : []));
}

function isPorted(suite) {
  const path = join(UPSTREAM, ...suite.split('.'));
  return existsSync(path) || existsSync(`${path}.test.ts`);
}

function tally(files) {
  const areas = new Map();
  const add = (area, column) => {
    if (!areas.has(area)) areas.set(area, { passed: 0, excused: 0, skipped: 0, failed: 0 });
    areas.get(area)[column]++;
  };
  for (const { testFilePath, testResults, testExecError } of files) {
    if (testExecError) add(areaOf(testFilePath), 'failed');
    for (const test of testResults) {
      add(areaOf(testFilePath, test), test.status === 'passed' || test.status === 'failed' ? test.status : 'skipped');
    }
  }

  // A partial run counts only the excuses of what it ran.
  const ran = new Set(files.map((file) => suiteOf(partsOf(file.testFilePath).slice(1).join('.'))));
  for (const suite of excusedSuites()) {
    const area = upstreamArea(suite);
    if (isPorted(suite) ? ran.has(suite) : areas.has(area)) add(area, 'excused');
  }
  return areas;
}

function render(areas) {
  const rank = (name) => ['upstream', 'differential', 'other'].findIndex((it) => name.startsWith(it));
  const rows = [...areas]
    .sort(([a], [b]) => rank(a) - rank(b) || a.localeCompare(b))
    .map(([name, it]) => [name, it.passed, it.excused, it.skipped, it.failed]);
  const total = (column) => [...areas.values()].reduce((sum, it) => sum + it[column], 0);
  const summary = `${total('passed')} passed, ${total('failed')} failed, ${total('skipped')} skipped`;
  return `\n${table(['area', 'passed', 'not applicable', 'skipped', 'failed'], rows)}\n\n${summary}\n`;
}

module.exports = class ParityReporter {
  constructor(config) {
    this.config = config;
  }

  onRunComplete(_contexts, { testResults }) {
    if (testResults.length === 0 || this.config.watch || this.config.watchAll) return;
    const text = render(tally(testResults));
    // Jest prints its own summary after every reporter, and with --json it needs standard output to itself.
    process.once('exit', () => (this.config.json ? process.stderr : process.stdout).write(text));
  }
};
