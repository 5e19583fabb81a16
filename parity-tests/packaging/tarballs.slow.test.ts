import { copyCheckout, scratchFolder, tool } from './checkout';
import { Project } from './Project';
import { run, SET_UP_MILLIS } from './run';
import { testBundling } from './suites/bundling';
import { testInstallation } from './suites/installation';
import { testNodeReleases } from './suites/nodeReleases';
import { testRunners } from './suites/testRunners';
import { testDeclarations, testTypings } from './suites/typings';

const { version } = require('../../package.json');
const WORKSPACES = ['okio', 'okhttp', 'mockwebserver'];
const scratch = scratchFolder();
const tarball = (name: string) => scratch(`${name}-${version}.tgz`);

beforeAll(async () => {
  await copyCheckout(scratch('clone'));
  for (const args of [WORKSPACES.flatMap((it) => ['-w', it]), []]) {
    await run(scratch('clone'), 'npm', ['pack', ...args, '--pack-destination', scratch()], SET_UP_MILLIS);
  }
}, SET_UP_MILLIS);

describe.each(['okhttp-ts', ...WORKSPACES.map((it) => `okhttp-ts-${it}`)])('the tarball of %s', (name) => {
  test('is clean by publint', async () => {
    expect((await run(scratch(), tool('publint'), ['run', '--strict', tarball(name)])).stdout).toContain('All good!');
  });

  test('is clean by arethetypeswrong', async () => {
    expect((await run(scratch(), tool('attw'), [tarball(name)])).stdout).toContain('No problems found');
  });
});

describe('a project with the three tarballs', () => {
  let project: Project;
  beforeAll(async () => {
    const tarballs = WORKSPACES.map((it) => tarball(`okhttp-ts-${it}`));
    project = await Project.install(scratch('scoped'), 'scoped', tarballs);
  });

  for (const suite of [testInstallation, testTypings, testDeclarations, testRunners, testBundling])
    suite(() => project);
  describe('on other releases', () => testNodeReleases(() => project));
});

describe('a project with the root tarball, installed offline', () => {
  let project: Project;
  beforeAll(async () => {
    const args = [tarball('okhttp-ts'), '--offline', '--cache', scratch('empty-cache')];
    project = await Project.install(scratch('root'), 'root', args);
  });

  testInstallation(() => project);
});
