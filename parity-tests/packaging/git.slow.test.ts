import { pathToFileURL } from 'node:url';
import { copyCheckout, scratchFolder } from './checkout';
import { Project } from './Project';
import { SET_UP_MILLIS } from './run';
import { testBundling } from './suites/bundling';
import { testInstallation } from './suites/installation';
import { testTypings } from './suites/typings';

const scratch = scratchFolder();

describe('a project with the git URL', () => {
  let project: Project;
  beforeAll(async () => {
    await copyCheckout(scratch('clone'));
    project = await Project.install(scratch('project'), 'root', [`git+${pathToFileURL(scratch('clone')).href}`]);
  }, SET_UP_MILLIS);

  for (const suite of [testInstallation, testTypings, testBundling]) suite(() => project);
});
