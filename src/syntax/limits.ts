/** The input is refused as a whole, because checking it could exhaust the stack, the memory or the user's patience. */
export class LimitError extends Error {
  override name = "LimitError";
}

/** Each command, expansion or operator inside another is one level. Lists, pipelines and `elif` chains are flat. */
export const MAX_NESTING = 200;

export function nestedTooDeeply(): LimitError {
  return new LimitError(`commands or expressions are nested too deeply (the limit is ${MAX_NESTING} levels)`);
}
