/** A message that stays, on standard error. */
export function log(message: string): void {
  console.error(`ledloom: ${message}`);
}
