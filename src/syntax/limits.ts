/** The input is refused as a whole, because checking it could exhaust the stack, the memory or the user's patience. */
export class LimitError extends Error {
  override name = "LimitError";
}

/** Each command, expansion or parenthesis inside another is one level. Lists, pipelines and `elif` chains are flat. */
export const MAX_NESTING = 200;

/** What an operator of `[[ ]]` or arithmetic counts for. Its chains are deep in the tree, but light on the stack. */
export const OPERATOR_LEVELS = 1 / 8;

export function nestedTooDeeply(): LimitError {
  return new LimitError(`commands or expressions are nested too deeply (the limit is ${MAX_NESTING} levels)`);
}
