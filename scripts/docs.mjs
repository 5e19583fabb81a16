// Builds the API reference of the public entry points into .build/api/.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Application, Converter, ReflectionKind } from 'typedoc';

const require = createRequire(import.meta.url);
process.chdir(path.dirname(require.resolve('../package.json')));

const out = '.build/api';
const entryPoints = Object.entries(require('../tsconfig.json').compilerOptions.paths).filter(
  ([name]) => !name.endsWith('/internal'),
);

const app = await Application.bootstrap({
  name: 'okhttp-ts',
  tsconfig: 'tsconfig.build.json',
  entryPoints: entryPoints.map(([, [file]]) => file),
  readme: 'none',
  disableSources: true,
  excludeInternal: true,
  excludeExternals: true,
  skipErrorChecking: true,
  sortEntryPoints: false,
});

// TypeDoc names a module after its file. Users know it by what they import.
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  for (const module of project.getChildrenByKind(ReflectionKind.Module)) {
    const files = [`./${module.name}.ts`, `./${module.name}/index.ts`];
    [module.name] = entryPoints.find(([, [file]]) => files.includes(file));
  }
});

const project = await app.convert();
if (project !== undefined) {
  app.validate(project);
  await app.generateDocs(project, out);
  console.log(pathToFileURL(path.join(out, 'index.html')).href);
}
process.exitCode = app.logger.hasErrors() || app.logger.hasWarnings() ? 1 : 0;
