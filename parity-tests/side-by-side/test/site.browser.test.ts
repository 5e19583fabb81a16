import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

// These keep Chromium off the network.
const args = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

(executablePath === undefined ? describe.skip : describe)('the side-by-side site in Chromium', () => {
  let folder: string;
  let browser: Browser;
  let page: Page;
  let problems: string[];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'side-by-side-'));
    execFileSync(process.execPath, ['-r', 'ts-node/register', join(__dirname, 'sampleSite.ts'), folder]);
    browser = await chromium.launch({ executablePath, args });
  });

  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  beforeEach(async () => {
    problems = [];
    page = await browser.newPage({ viewport: { width: 1400, height: 800 }, offline: true });
    page.on('pageerror', (e) => problems.push(e.message));
    page.on('requestfailed', (request) => problems.push(request.url()));
    page.on('request', (request) => /^(file|data):/.test(request.url()) || problems.push(request.url()));
  });

  afterEach(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });

  const open = (name = 'okio.Kettle.html') => page.goto(`${pathToFileURL(join(folder, 'site')).href}/${name}`);
  const row = (name: string) => page.locator(`[id="Kettle.${name}"]`);
  const boxes = async (name: string) => [
    (await row(name).locator('.upstream').boundingBox())!,
    (await row(name).locator('.port').boundingBox())!,
  ];
  const style = (selector: string, property: string) =>
    page.evaluate(`getComputedStyle(document.querySelector(${JSON.stringify(selector)})).${property}`);
  const overflows = () => page.evaluate('document.documentElement.scrollWidth > innerWidth');
  const press = (name: string) => page.getByRole('button', { name }).click();

  test('shows Kotlin on the left and the port beside it, highlighted and escaped', async () => {
    await open();
    const [left, right] = await boxes('boil');
    expect(right.y).toBe(left.y);
    expect(right.x).toBeGreaterThanOrEqual(left.x + left.width);
    expect(await row('boil').locator('.upstream code').allTextContents()).toEqual([
      '  /** Heats the water. */',
      '  fun boil() = "<img src=x onerror=alert(1)> & </code>"',
    ]);
    const keywords = await page.locator('#Kettle .k').allTextContents();
    expect(keywords).toEqual(expect.arrayContaining(['class', 'val', 'export', 'readonly']));
    expect(await page.locator('#Kettle .upstream').textContent()).toContain('@get:JvmName("volume")');
    expect(await style('.k', 'color')).not.toBe(await style('.line code', 'color'));
  });

  test('marks what one side lacks, and folds what a rule leaves out', async () => {
    await open();
    expect(await row('descale').locator('.port').innerText()).toMatch(/^only upstream/);
    expect(await row('whistle').locator('.upstream').innerText()).toMatch(/^only in the port/);
    expect(await row('simmer').innerText()).toMatch(/left out Deprecated\.$/);
    await open('okio.Kettle.html#Kettle.simmer');
    await row('simmer').locator('.upstream').waitFor();
    expect(await row('simmer').innerText()).toContain('fun simmer()');
  });

  test('opens a deep link just below the headings', async () => {
    await open('okio.Kettle.html#Kettle.step30');
    const headings = (await page.locator('.columns').boundingBox())!;
    const [{ y }] = await boxes('step30');
    expect(Math.abs(y - headings.y - headings.height)).toBeLessThan(4);
  });

  test('searches from the keyboard, by the name on either side', async () => {
    await open('index.html');
    await page.keyboard.press('/');
    await page.keyboard.type('kettle.of');
    expect(await page.getByRole('option').locator('code').allTextContents()).toEqual(['Kettle.toKettle → Kettle.of']);
    await page.keyboard.press('Enter');
    await page.waitForURL(/okio\.Kettle\.html#Kettle\.toKettle$/);

    await page.keyboard.press('Control+k');
    await page.keyboard.type('step5');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await page.waitForURL(/#Kettle\.step50$/);
    expect(await page.getByRole('listbox').isVisible()).toBe(false);

    await page.keyboard.press('/');
    await page.keyboard.type('<b>teapot');
    expect(await page.getByRole('listbox').innerText()).toBe('No class or member has that name.');
    await page.keyboard.press('Escape');
    expect(await page.getByRole('listbox').isVisible()).toBe(false);
  });

  test('steps through members and differences', async () => {
    await open('okio.Kettle.html#Kettle');
    const visited: string[] = [];
    for (const key of 'jnnjkp') {
      await page.keyboard.press(key);
      visited.push((await page.evaluate('location.hash.slice(8)')) as string);
    }
    expect(visited).toEqual(['boil', 'whistle', 'descale', 'step0', 'descale', 'whistle']);
  });

  test('has a tree of packages, with files that one side lacks', async () => {
    await open();
    expect(await page.locator('#tree [aria-current]').innerText()).toBe('Kettle');
    await page.locator('#tree summary', { hasText: 'internal' }).click();
    await page.getByRole('link', { name: 'Stove' }).click();
    await page.waitForURL(/okio\.internal\.Stove\.html$/);
    expect(await page.locator('#Stove .port').isVisible()).toBe(false);
    await open('okio.src.node.plug.html');
    expect(await page.locator('#tree details[open] > summary').allInnerTexts()).toEqual([
      'Only in the port',
      'okio/src/node',
    ]);
  });

  test('shows a function that changed files on both their pages', async () => {
    await open('okio.water.html');
    expect(await page.locator('.file > .row .line').allInnerTexts()).toEqual([
      'export function drain() {}',
      'export function fill() {}',
    ]);
    await page.getByRole('link', { name: 'fill', exact: true }).click();
    await page.waitForURL(/okio\.Tap\.html#fill$/);
    expect(await page.locator('#fill .line:visible').allInnerTexts()).toEqual([
      'fun fill() {}',
      'export function fill() {}',
    ]);
  });

  test('follows the colour scheme until told otherwise, and remembers', async () => {
    await open();
    const light = await style('body', 'backgroundColor');
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.locator('html.dark').waitFor();
    expect(await style('body', 'backgroundColor')).not.toBe(light);
    await press('Dark');
    await press('Comments');
    await page.reload();
    expect(await style('body', 'backgroundColor')).toBe(light);
    expect(await row('boil').innerText()).not.toContain('Heats');
  });

  test('wraps or scrolls a long line inside its column', async () => {
    await open();
    const [wrapped] = await boxes('pour');
    expect(await overflows()).toBe(false);
    await press('Wrap');
    const [scrolled] = await boxes('pour');
    expect(scrolled.height).toBeLessThan(wrapped.height / 2);
    expect(scrolled.width).toBe(wrapped.width);
    expect(await overflows()).toBe(false);
  });

  test('stacks the sides in a narrow window, with the tree behind a button', async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await open('index.html');
    expect(await overflows()).toBe(false);
    await open();
    const [above, below] = await boxes('boil');
    expect([below.x, below.y]).toEqual([above.x, above.y + above.height]);
    expect(await overflows()).toBe(false);
    expect(await page.locator('#tree').isVisible()).toBe(false);
    await press('Packages');
    expect(await page.locator('#tree').isVisible()).toBe(true);
  });
});
