/** Lines and columns are 1-based; columns count UTF-16 units, and the end is exclusive. */
export interface Location {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** One replacement. The range counts UTF-16 units of the decoded text, without a byte-order mark. */
export interface Fix {
  range: [number, number];
  text: string;
}

export interface Suggestion {
  desc: string;
  fix: Fix;
}

export interface RelatedLocation extends Location {
  message: string;
  /** Set when the place is in another file. */
  filePath?: string;
}

/** One thing that speaks for or against a finding. */
export interface Reason {
  /** The name of the signal, such as `dead-handler`. Signals come and go between releases. */
  signal: string;
  /** One sentence. */
  message: string;
  against?: true;
}

export interface LintMessage extends Location {
  /** Null for text that does not parse. */
  ruleId: string | null;
  /** 1 is a warning, 2 an error. */
  severity: 1 | 2;
  message: string;
  fatal?: true;
  /** One sentence on what to do. */
  advice?: string;
  /** Of findings about shell code: `certain` is an error, `likely` a warning, and `possible` needs `strict`. */
  confidence?: "certain" | "likely" | "possible";
  /** Those for the finding, the strongest first, and then those against it. */
  reasons?: Reason[];
  fix?: Fix;
  /** What `fix` does, in words. */
  fixDescription?: string;
  suggestions?: Suggestion[];
  related?: RelatedLocation[];
}

export interface LintResult {
  filePath: string;
  messages: LintMessage[];
  errorCount: number;
  fatalErrorCount: number;
  warningCount: number;
  fixableErrorCount: number;
  fixableWarningCount: number;
  /** The text that positions refer to; present only when there are messages. */
  source?: string;
}
