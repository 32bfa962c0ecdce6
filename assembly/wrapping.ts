/**
 * Turns off the overflow checks of the operators written between its parentheses, so that they wrap
 * around. Division by zero still fails the call.
 *
 * @example const next = wrapping(seed * 6364136223846793005 + 1);
 */
export function wrapping<T>(expression: T): T {
  return expression;
}
