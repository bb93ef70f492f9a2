/** mvdan-sh numbers its tokens in this order. The operators of `[[ ]]` follow, and are read from the source. */
const TOKENS = `illegal EOF Newl Lit LitWord LitRedir ' " \` & && || | |& $ $' $" \${ $[ $( $(( [ [[ ( (( } ] ) )) ;
  ;; ;& ;;& ;| ! ~ ++ -- * ** == != <= >= += -= *= /= %= &= |= ^= <<= >>= > >> < <> <& >& >| << <<- <<< &> &>> <( >(
  + :+ - :- ? :? = := % %% # ## ^ ^^ , ,, @ / // :`.split(/\s+/);

export function tokenText(token: number): string {
  return TOKENS[token] ?? "";
}

export function tokenOf(text: string): number {
  return TOKENS.indexOf(text);
}

export const NO_TOKEN = 0;
export const END_OF_FILE = 1;
export const NEWLINE = 2;
/** Plain text that the rest of a word follows. */
export const LITERAL = 3;
/** Plain text that ends a word. Only this can be a reserved word. */
export const LITERAL_WORD = 4;
/** The `2` of `2>file`. */
export const DESCRIPTOR = 5;
export const SINGLE_QUOTE = tokenOf("'");
export const DOUBLE_QUOTE = tokenOf('"');
export const BACKTICK = tokenOf("`");
export const AMPERSAND = tokenOf("&");
export const AND = tokenOf("&&");
export const OR = tokenOf("||");
export const PIPE = tokenOf("|");
export const DOLLAR = tokenOf("$");
export const DOLLAR_SINGLE_QUOTE = tokenOf("$'");
export const DOLLAR_DOUBLE_QUOTE = tokenOf('$"');
export const DOLLAR_BRACE = tokenOf("${");
export const DOLLAR_BRACKET = tokenOf("$[");
export const DOLLAR_PAREN = tokenOf("$(");
export const DOLLAR_DOUBLE_PAREN = tokenOf("$((");
export const LEFT_PAREN = tokenOf("(");
export const DOUBLE_LEFT_PAREN = tokenOf("((");
export const RIGHT_PAREN = tokenOf(")");
export const SEMICOLON = tokenOf(";");
export const BANG = tokenOf("!");
export const HERE_DOCUMENT_TABS = tokenOf("<<-");
export const PROCESS_IN = tokenOf("<(");
export const PROCESS_OUT = tokenOf(">(");
/** The start of a pattern with parentheses. It has the number of `?(`, and stands for all of its kind. */
export const PATTERN = 122;

/** The lexer's modes, which mvdan-sh calls quote states. */
export const IN_SCRIPT = 1 << 0;
export const IN_PARENTHESES = 1 << 1;
export const IN_DELIMITER = 1 << 4;
export const IN_ARITHMETIC = 1 << 7;
export const IN_TEST = 1 << 11;
export const IN_REGEX = 1 << 12;
export const IN_CASE_ARM = 1 << 13;
/** Ours: the caller scans the text itself, so nothing after a word part may be read. */
export const IN_SCAN = 1 << 20;
export const COMMAND_MODES = IN_SCRIPT | IN_PARENTHESES | IN_DELIMITER | IN_TEST | IN_REGEX | IN_CASE_ARM;

export const BASH_VARIANT = 0;
export const POSIX_VARIANT = 1;
export const BATS_VARIANT = 3;
