// The clients of a round share the machine in short turns, so that a change in its load affects them all alike.
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import fs from 'node:fs';
import type { Readable, Writable } from 'node:stream';

const TURN_MILLIS = 100;
const TURN_OVER = '\n';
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
    fs.writeSync(1, TURN_OVER);
    fs.readSync(0, Buffer.alloc(1));
    this.turnStart = performance.now();
    this.paused += this.turnStart - end;
  }
}

class Player {
  output = '';
  done = false;
  private child: ChildProcessByStdio<Writable, Readable, null> | null = null;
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
      if (this.child === null) this.start();
      else this.child.stdin.write(TURN_OVER);
    });
  }

  private start(): void {
    const { file, args, env } = this.command;
    this.child = spawn(file, args, { env, stdio: ['pipe', 'pipe', 'inherit'] });
    this.child.stdout.setEncoding('utf8').on('data', (text: string) => {
      if (text === TURN_OVER && this.output === '') this.endTurn();
      else this.output += text;
    });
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
