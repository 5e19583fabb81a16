// The clients of a round share the machine in short turns, so that a change in its load affects them all alike.
import { type ChildProcess, spawn } from 'node:child_process';
import fs from 'node:fs';
import type { Duplex } from 'node:stream';

const TURN_MILLIS = 100;
/** A byte either way hands the turn over. Some libraries make standard input unfit for a blocking read. */
const CHANNEL = 3;
const TURN_LIMIT_MILLIS = 300_000;

export interface Command {
  file: string;
  args: string[];
  env: NodeJS.ProcessEnv;
}

/** A measured process's clock. It stands still, as does the process, during the others' turns. */
export class TurnClock {
  private paused = 0;
  private turnStart = performance.now();

  now(): number {
    return performance.now() - this.paused;
  }

  endTurnIfDue(): void {
    if (performance.now() - this.turnStart >= TURN_MILLIS) this.endTurn();
  }

  /** Blocks until the next turn. Calls stay under way, so no client sees its connections go idle. */
  endTurn(): void {
    const end = performance.now();
    fs.writeSync(CHANNEL, '.');
    fs.readSync(CHANNEL, Buffer.alloc(1));
    this.turnStart = performance.now();
    this.paused += this.turnStart - end;
  }
}

class Player {
  output = '';
  done = false;
  private child: ChildProcess | null = null;
  private channel: Duplex | null = null;
  private endTurn: (failure?: Error) => void = () => {};

  constructor(private readonly command: Command) {}

  play(): Promise<void> {
    return new Promise((resolve, reject) => {
      const limit = setTimeout(() => this.stop(), TURN_LIMIT_MILLIS);
      this.endTurn = (failure) => {
        clearTimeout(limit);
        if (failure === undefined) resolve();
        else reject(failure);
      };
      if (this.channel === null) this.start();
      else this.channel.write('.');
    });
  }

  private start(): void {
    const { file, args, env } = this.command;
    this.child = spawn(file, args, { env, stdio: ['ignore', 'pipe', 'inherit', 'pipe'] });
    this.child.stdout!.setEncoding('utf8').on('data', (text: string) => (this.output += text));
    this.channel = (this.child.stdio[CHANNEL] as Duplex).on('data', () => this.endTurn());
    this.channel.on('error', (e) => this.endTurn(e));
    this.child.on('error', (e) => this.endTurn(e));
    this.child.on('close', (code, signal) => {
      this.done = true;
      this.endTurn(code === 0 ? undefined : new Error(`${file} ${args.join(' ')} ended with ${code ?? signal}`));
    });
  }

  stop(): void {
    this.child?.kill('SIGKILL');
  }
}

/** Runs one of `commands` at a time until all have ended, and returns what each printed. */
export async function takeTurns(commands: Command[]): Promise<string[]> {
  const players = commands.map((it) => new Player(it));
  try {
    while (players.some((it) => !it.done)) {
      for (const player of players) if (!player.done) await player.play();
    }
    return players.map((it) => it.output);
  } finally {
    for (const player of players) player.stop();
  }
}
