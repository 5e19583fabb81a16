import type { Side } from '../Side';
import { Client } from './Client';
import { evaluate } from './interpreter';
import { startServer } from './server';

/** The port, driven from source in this process. */
export const PORT: Side = {
  name: 'port',
  startServer,
  openClient: async (settings, network, cacheDirectory) => new Client(settings, network, cacheDirectory),
  async evaluate(programs) {
    const transcripts = [];
    for (const program of programs) transcripts.push(await evaluate(program));
    return transcripts;
  },
};
