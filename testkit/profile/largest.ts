type Sized<Unit extends string> = { name: string } & Record<Unit, number>;

/** The first `count` of parts that are in order of size, and the rest as one, so that they add up. */
export function largest<Unit extends string>(
  parts: Sized<Unit>[],
  unit: Unit,
  count = 8,
): Sized<Unit>[] {
  if (parts.length <= count + 1) return parts;
  const rest = parts.slice(count);
  const size = rest.reduce((sum, part) => sum + part[unit], 0);
  return [...parts.slice(0, count), { name: `${rest.length} more`, [unit]: size } as Sized<Unit>];
}
