import type { BufferedSink, BufferedSource, ByteString } from '@okhttp-ts/okio';
import { forEachParameter, SOURCE_FACTORIES } from './fixtures';

/** A fresh source, and the means to supply it. */
export interface Session {
  source: BufferedSource;
  sink: BufferedSink;
  oneByte: boolean;
  feed(...contents: (string | ByteString | Uint8Array)[]): Promise<void>;
}

export type SourceTest = (name: string, body: (session: Session) => Promise<unknown>) => void;

export function forEachSource(define: (it: SourceTest, factoryName: string) => void) {
  forEachParameter(SOURCE_FACTORIES, (it, factory, factoryName) => {
    const start = (): Session => {
      const { sink, source } = factory.pipe();
      const feed: Session['feed'] = async (...contents) => {
        for (const content of contents) {
          if (typeof content === 'string') sink.writeUtf8(content);
          else await sink.write(content);
        }
        await sink.emit();
      };
      return { source, sink, oneByte: factory.oneByte, feed };
    };
    define((name, body) => it(name, () => body(start())), factoryName);
  });
}
