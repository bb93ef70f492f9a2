import type { Analysis, Input } from "./protocol.js";

declare const ENGINE_SOURCE: string;

/** Analyses one input at a time, and reports only on the latest. */
export class Analyser {
  // A page that is opened from disk may start a worker only from a blob.
  private readonly worker = new Worker(URL.createObjectURL(new Blob([ENGINE_SOURCE], { type: "text/javascript" })));
  private running: Input | undefined;
  private latest: Input | undefined;

  constructor(private readonly show: (analysis: Analysis) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<Analysis>) => this.finish(data);
    this.worker.onerror = ({ message }) =>
      this.finish({ messages: [], commands: [], notes: [`The analysis failed: ${message}`] });
  }

  request(input: Input): void {
    this.latest = input;
    if (!this.running) this.worker.postMessage((this.running = input));
  }

  private finish(analysis: Analysis): void {
    const { running, latest } = this;
    this.running = undefined;
    if (latest && latest !== running) this.request(latest);
    else this.show(analysis);
  }
}
