import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { SetupError } from '../differential/Jvm';
import { outlineKotlin } from './outline/kotlin';
import type { SourceFile } from './outline/Outline';

interface Project {
  name: string;
  group: string;
  /** The artifact whose version the differential tests pin. */
  pinned: string;
  /** Each ported module's folder in a checkout, with its artifact if it has one. The first tells checkouts apart. */
  modules: Record<string, string | null>;
}

const PROJECTS: Project[] = [
  {
    name: 'OkHttp',
    group: 'com.squareup.okhttp3',
    pinned: 'okhttp-bom',
    modules: {
      okhttp: 'okhttp-jvm',
      'okhttp-brotli': 'okhttp-brotli',
      'okhttp-dnsoverhttps': 'okhttp-dnsoverhttps',
      'okhttp-logging-interceptor': 'logging-interceptor',
      'okhttp-sse': 'okhttp-sse',
      'okhttp-tls': 'okhttp-tls',
      'okhttp-zstd': 'okhttp-zstd',
      mockwebserver: 'mockwebserver3',
      okcurl: null,
    },
  },
  {
    name: 'Okio',
    group: 'com.squareup.okio',
    pinned: 'okio-jvm',
    modules: { okio: 'okio-jvm', 'okio-fakefilesystem': 'okio-fakefilesystem-jvm' },
  },
];

/** The source sets that make up the JVM build. */
const SOURCE_SETS = [
  'main',
  'commonMain',
  'commonJvmAndroid',
  'jvmMain',
  'nonJsMain',
  'systemFileSystemMain',
  'zlibMain',
];

export interface Upstream {
  /** Such as "OkHttp 5.5.1". */
  versions: string[];
  files: SourceFile[];
}

/** Reads each project from its checkout if it has one, and otherwise from sources jars, which are kept in `cache`. */
export function readUpstream(checkouts: string[], cache: string): Upstream {
  const given = new Map<Project, string>();
  for (const checkout of checkouts) {
    const project = PROJECTS.find((it) => existsSync(join(checkout, Object.keys(it.modules)[0], 'src')));
    if (project === undefined) {
      throw new SetupError(
        `${resolve(checkout)} is not a checkout of OkHttp or Okio: it has no okhttp/src or okio/src.`,
      );
    }
    if (given.has(project)) throw new SetupError(`--upstream names two checkouts of ${project.name}.`);
    given.set(project, checkout);
  }
  return {
    versions: PROJECTS.map((it) => `${it.name} ${given.has(it) ? '(checkout)' : versionOf(it)}`),
    files: PROJECTS.flatMap((project) => {
      const checkout = given.get(project);
      if (checkout === undefined) return readFolder(unpackJars(project, cache), '');
      const files = Object.keys(project.modules)
        .flatMap((module) => SOURCE_SETS.map((set) => `${module}/src/${set}/kotlin/`))
        .flatMap((folder) => readFolder(join(checkout, folder), folder));
      if (files.length === 0)
        throw new SetupError(`${resolve(checkout)} has none of ${project.name}'s Kotlin sources.`);
      return files;
    }),
  };
}

function readFolder(folder: string, prefix: string): SourceFile[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.kt'))
    .sort()
    .map((path) => outlineKotlin(prefix + path.replaceAll('\\', '/'), readFileSync(join(folder, path), 'utf8')));
}

function versionOf({ pinned }: Project): string {
  const pom = readFileSync(join(__dirname, '../differential/jvm/pom.xml'), 'utf8');
  return new RegExp(`<artifactId>${pinned}</artifactId>\\s*<version>(.+?)<`).exec(pom)![1];
}

function unpackJars(project: Project, cache: string): string {
  const version = versionOf(project);
  const folder = join(cache, `${project.name.toLowerCase()}-${version}`);
  if (existsSync(folder)) return folder;

  // Maven is a batch file on Windows, which only a shell can start.
  const options = { shell: process.platform === 'win32', env: process.env };
  const instead = `Or name a checkout: npm run side-by-side -- --upstream <checkout of ${project.name}>`;
  if (spawnSync('mvn', ['-version'], options).status !== 0) {
    throw new SetupError(
      `${project.name}'s sources are fetched with Maven, and \`mvn\` does not run. Install Maven and Java.\n${instead}`,
    );
  }

  console.error(`Fetching the sources of ${project.name} ${version} with Maven.`);
  const work = `${folder}.${process.pid}`; // Only a complete download gets the final name.
  mkdirSync(work, { recursive: true });
  try {
    writeFileSync(join(work, 'pom.xml'), pom(project, version));
    const { status } = spawnSync('mvn', ['--quiet', '--batch-mode', 'dependency:unpack'], {
      ...options,
      cwd: work,
      stdio: ['ignore', 2, 2],
    });
    if (status !== 0) {
      throw new SetupError(`Maven could not fetch ${project.name}'s sources. Check its connection.\n${instead}`);
    }
    if (!existsSync(folder)) renameSync(join(work, 'sources'), folder);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return folder;
}

function pom({ group, modules }: Project, version: string): string {
  const items = Object.values(modules)
    .filter((artifact) => artifact !== null)
    .map(
      (artifact) => `<artifactItem>
        <groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>
        <classifier>sources</classifier><outputDirectory>sources/${artifact}</outputDirectory>
      </artifactItem>`,
    );
  return `<project xmlns="http://maven.apache.org/POM/4.0.0">
    <modelVersion>4.0.0</modelVersion>
    <groupId>okhttp-ts</groupId><artifactId>sources</artifactId><version>0</version>
    <build><plugins><plugin>
      <artifactId>maven-dependency-plugin</artifactId><version>3.6.1</version>
      <configuration><artifactItems>${items.join('')}</artifactItems></configuration>
    </plugin></plugins></build>
  </project>`;
}
