import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT, tool } from './checkout';
import { type Output, run, SET_UP_MILLIS } from './run';

/** Whether a project has the three packages, or `okhttp-ts`, which bundles them. */
export type Naming = 'scoped' | 'root';

export const EXAMPLE_OUTPUT: Output = { stdout: '200 hello /\n', stderr: '' };
export const TOUR_OUTPUT: Output = { stdout: 'Every step passed.\n', stderr: '' };

/** The scoped names of the public entry points. */
export const ENTRY_POINTS = ['okio', 'okhttp', 'mockwebserver'].flatMap((name) =>
  Object.keys(require(`${CHECKOUT}/${name}/package.json`).exports)
    .filter((subpath) => !['./internal', './package.json'].includes(subpath))
    .map((subpath) => `@okhttp-ts/${name}${subpath.slice(1)}`),
);

/** A user's project, with the fixtures in it as ES modules (`.mjs`) and as CommonJS (`.cjs`). */
export class Project {
  private constructor(
    readonly directory: string,
    readonly naming: Naming,
  ) {}

  static async install(directory: string, naming: Naming, args: readonly string[]): Promise<Project> {
    const project = new Project(directory, naming);
    fs.mkdirSync(directory);
    project.write('package.json', '{ "name": "consumer", "private": true }');
    await run(directory, 'npm', ['install', ...args], SET_UP_MILLIS);
    await project.writeFixtures();
    return project;
  }

  /** Spells the scoped names in `text` as this project does. */
  rename(text: string): string {
    return this.naming === 'scoped' ? text : text.replace(/@okhttp-ts(\/okhttp)?/g, 'okhttp-ts');
  }

  write(file: string, text: string): void {
    fs.writeFileSync(path.join(this.directory, file), this.rename(text));
  }

  run(command: string, ...args: string[]): Promise<Output> {
    return run(this.directory, command, args);
  }

  node(...args: string[]): Promise<Output> {
    return this.run(process.execPath, ...args);
  }

  private async writeFixtures(): Promise<void> {
    const fixtures = path.join(__dirname, 'fixtures');
    const read = (file: string) => fs.readFileSync(path.join(fixtures, file), 'utf8');
    for (const file of fs.readdirSync(fixtures)) this.write(file, read(file));

    // CommonJS has no top-level await, so what follows the imports goes in a function.
    this.write('example.cts', `${read('example.mts').replace('\n\n', '\nasync function main() {\n')}}\nvoid main();`);

    // Node 20 and 22 lack `await using`.
    const compile = (...args: string[]) => this.run(tool('esbuild'), '--target=node20', '--outdir=.', ...args);
    await compile('example.mts', '--out-extension:.js=.mjs');
    await compile('example.cts', 'tour.mjs', '--format=cjs', '--out-extension:.js=.cjs');
  }
}
