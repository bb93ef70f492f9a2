// The first use of the global `performance` loads a dozen of Node's modules.
export function millisecondsNow() {
  return Number(process.hrtime.bigint()) / 1e6;
}
