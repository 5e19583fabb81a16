import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { CERTIFICATES, keyPair } from './certificates';
import type { Program } from './generated/Program';
import type { Server, Settings } from './Scenario';
import type { Network, RunningClient, RunningServer, Side, Transcript } from './Side';

const PROJECT = join(__dirname, 'jvm');
const CLASSPATH = join(PROJECT, 'target', 'classpath.txt');

/** A problem that the user can fix, so it is shown without a stack trace. */
export class SetupError extends Error {}

/** The real OkHttp, in one JVM that serves a whole run. */
export class Jvm implements Side {
  readonly name = 'JVM';
  private readonly pending = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  private nextId = 0;
  private exited: Error | null = null;

  private constructor(private readonly child: ChildProcess) {
    createInterface({ input: child.stdout! }).on('line', (line) => {
      const { id, result, error } = JSON.parse(line);
      const caller = this.pending.get(id)!;
      this.pending.delete(id);
      if (error === undefined) caller.resolve(result as never);
      else caller.reject(new Error(`The Java driver failed: ${error}`));
    });
    child.stdin!.on('error', () => {}); // 'close' follows, and reports it.
    child.on('close', (code) => {
      this.exited = new Error(`The JVM exited with status ${code}`);
      for (const caller of this.pending.values()) caller.reject(this.exited);
    });
  }

  static async start(): Promise<Jvm> {
    requireTool('java', 'Java 17 or later');
    if (needsBuild()) build();
    const classpath = join(PROJECT, 'target', 'classes') + delimiter + readFileSync(CLASSPATH, 'utf8');
    const options = [
      `-Djdk.net.hosts.file=${join(PROJECT, 'hosts')}`, // No name is ever looked up for real.
      '-Duser.language=en',
      '-Duser.country=US',
      '-Duser.timezone=UTC',
      '-XX:+UseSerialGC',
      '-XX:TieredStopAtLevel=1',
    ];
    const jvm = new Jvm(spawn('java', [...options, '-cp', classpath, 'oracle.Main'], { stdio: ['pipe', 'pipe', 2] }));
    const specs = CERTIFICATES.map((spec) => {
      const { publicKey, privateKey } = keyPair(spec.name);
      return {
        ...spec,
        publicKey: publicKey.export({ type: 'spki', format: 'der' }).toString('base64'),
        privateKey: privateKey.export({ type: 'pkcs8', format: 'der' }).toString('base64'),
      };
    });
    await jvm.send('issueCertificates', 0, { specs });
    return jvm;
  }

  async startServer(server: Server): Promise<RunningServer> {
    const handle = this.nextId++;
    return {
      port: await this.send('startServer', handle, { server }),
      wait: (wait) => this.send('wait', handle, wait),
      close: () => this.send('closeServer', handle),
    };
  }

  async openClient(settings: Settings, network: Network, cacheDirectory: string): Promise<RunningClient> {
    const handle = this.nextId++;
    await this.send('openClient', handle, { settings, network, cacheDirectory });
    return {
      run: (step) => this.send('url' in step ? 'call' : 'step', handle, { step }),
      close: () => this.send('closeClient', handle),
    };
  }

  evaluate(programs: Program[]): Promise<Transcript[]> {
    return this.send('evaluate', 0, { programs });
  }

  close(): void {
    this.child.stdin!.end();
  }

  private send<T>(command: string, handle: number, fields: object = {}): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.exited !== null) throw this.exited;
      const id = this.nextId++;
      this.pending.set(id, { resolve, reject });
      this.child.stdin!.write(`${JSON.stringify({ id, command, handle, ...fields })}\n`);
    });
  }
}

// Maven is a batch file on Windows, which only a shell can start.
const shell = process.platform === 'win32';

function requireTool(command: string, name: string): void {
  if (spawnSync(command, ['-version'], { shell }).status === 0) return;
  throw new SetupError(
    `This command runs the real OkHttp, so it needs ${name}, and \`${command}\` is not on the PATH.\n` +
      '`npm run parity` compares the port with recordings of the real OkHttp, and needs only Node.',
  );
}

function needsBuild(): boolean {
  const sources = join(PROJECT, 'src', 'oracle');
  const inputs = [join(PROJECT, 'pom.xml'), ...readdirSync(sources).map((name) => join(sources, name))];
  const builtAt = statSync(CLASSPATH, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return inputs.some((file) => statSync(file).mtimeMs > builtAt);
}

function build(): void {
  requireTool('mvn', 'Maven');
  console.error('Building the Java driver with Maven.');
  rmSync(CLASSPATH, { force: true });
  const { status } = spawnSync('mvn', ['--quiet', '--batch-mode', 'compile'], {
    cwd: PROJECT,
    shell,
    stdio: [0, 2, 2],
  });
  if (status !== 0) throw new SetupError('Maven could not build the Java driver. It needs a JDK, 17 or later.');
}
