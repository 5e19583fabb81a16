import type { Call, Callback, HttpUrl, IOException, Response } from '@okhttp-ts/okhttp';
import { RecordedResponse } from './RecordedResponse';
import { eventually } from './waiting';

/** Reads each response in full, and keeps it for the test to collect. */
export class RecordingCallback implements Callback {
  private readonly responses: RecordedResponse[] = [];

  onFailure(call: Call, e: IOException): void {
    this.responses.push(new RecordedResponse(call.request(), null, null, e));
  }

  async onResponse(call: Call, response: Response): Promise<void> {
    this.responses.push(new RecordedResponse(call.request(), response, await response.body.string(), null));
  }

  /** Takes the outcome of the call to `url`. */
  async await(url: HttpUrl): Promise<RecordedResponse> {
    const index = () => this.responses.findIndex((it) => it.request.url.equals(url));
    await eventually(() => index() !== -1, `a response to ${url.toString()}`);
    return this.responses.splice(index(), 1)[0];
  }
}
