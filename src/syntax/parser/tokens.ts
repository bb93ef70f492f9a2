/** mvdan-sh numbers its tokens in this order. The operators of `[[ ]]` follow, and are read from the source. */
const TOKENS = `illegal EOF Newl Lit LitWord LitRedir ' " \` & && || | |& $ $' $" \${ $[ $( $(( [ [[ ( (( } ] ) )) ;
  ;; ;& ;;& ;| ! ~ ++ -- * ** == != <= >= += -= *= /= %= &= |= ^= <<= >>= > >> < <> <& >& >| << <<- <<< &> &>> <( >(
  + :+ - :- ? :? = := % %% # ## ^ ^^ , ,, @ / // :`.split(/\s+/);

export function tokenText(token: number): string {
  return TOKENS[token] ?? "";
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
export const SINGLE_QUOTE = TOKENS.indexOf("'");
export const DOUBLE_QUOTE = TOKENS.indexOf('"');
export const BACKTICK = TOKENS.indexOf("`");
export const AMPERSAND = TOKENS.indexOf("&");
export const AND = TOKENS.indexOf("&&");
export const OR = TOKENS.indexOf("||");
export const PIPE = TOKENS.indexOf("|");
export const DOLLAR = TOKENS.indexOf("$");
export const DOLLAR_SINGLE_QUOTE = TOKENS.indexOf("$'");
export const DOLLAR_DOUBLE_QUOTE = TOKENS.indexOf('$"');
export const DOLLAR_BRACE = TOKENS.indexOf("${");
export const DOLLAR_BRACKET = TOKENS.indexOf("$[");
export const DOLLAR_PAREN = TOKENS.indexOf("$(");
export const DOLLAR_DOUBLE_PAREN = TOKENS.indexOf("$((");
export const LEFT_PAREN = TOKENS.indexOf("(");
export const DOUBLE_LEFT_PAREN = TOKENS.indexOf("((");
export const RIGHT_PAREN = TOKENS.indexOf(")");
export const SEMICOLON = TOKENS.indexOf(";");
export const FALL_THROUGH_TESTING = TOKENS.indexOf(";;&");
export const BANG = TOKENS.indexOf("!");
export const HERE_DOCUMENT_TABS = TOKENS.indexOf("<<-");
export const PROCESS_IN = TOKENS.indexOf("<(");
export const PROCESS_OUT = TOKENS.indexOf(">(");
/** The start of a pattern with parentheses. It has the number of `?(`, and stands for all of its kind. */
export const PATTERN = 128;

/** The lexer's modes, which mvdan-sh calls quote states. */
export const IN_SCRIPT = 1 << 0;
export const IN_PARENTHESES = 1 << 1;
export const IN_DELIMITER = 1 << 4;
export const IN_ARITHMETIC = 1 << 7;
export const IN_TEST = 1 << 11;
export const IN_CASE_ARM = 1 << 13;
/** Ours: the caller scans the text itself, so nothing after a word part may be read. */
export const IN_SCAN = 1 << 20;
export const COMMAND_MODES = IN_SCRIPT | IN_PARENTHESES | IN_DELIMITER | IN_TEST | IN_CASE_ARM;

export const BASH_VARIANT = 0;
export const POSIX_VARIANT = 1;
export const BATS_VARIANT = 3;
