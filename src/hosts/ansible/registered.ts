const MENTION = /(\bregister:[ \t]*["']?)?\b([A-Za-z_]\w*)((?:\.|\[["'])std(?:out|err))?/g;

/** What a file does with the variables that its tasks register. */
export class RegisteredResults {
  /** For each word of the file, whether every mention asks for its output. */
  private onlyOutput: Map<string, boolean> | undefined;

  constructor(private readonly text: string) {}

  /** A result that the file never mentions again is there for another file. */
  statusMayBeRead(variable: string | undefined): boolean {
    if (variable === undefined) return false;
    if (!this.onlyOutput) {
      this.onlyOutput = new Map();
      for (const [, registers, name = "", output] of this.text.matchAll(MENTION)) {
        if (!registers) this.onlyOutput.set(name, output !== undefined && this.onlyOutput.get(name) !== false);
      }
    }
    return !this.onlyOutput.get(variable);
  }
}
