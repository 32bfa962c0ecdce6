export interface GasFigures {
  calls: number;
  total: number;
  min: number;
  max: number;
}

/** By `Contract.method`. It is plain data, so that it can leave a worker. */
export type GasByMethod = Record<string, GasFigures>;

/** In the place of a method's name. No method can be called this. */
export const DEPLOY = "(deploy)";

export class GasTally {
  readonly methods: GasByMethod = {};

  record(contract: string, method: string, gasUsed: bigint): void {
    const gas = Number(gasUsed);
    this.merge({ [`${contract}.${method}`]: { calls: 1, total: gas, min: gas, max: gas } });
  }

  merge(others: GasByMethod): void {
    for (const [name, other] of Object.entries(others)) {
      const own = this.methods[name] ?? { ...other, calls: 0, total: 0 };
      this.methods[name] = {
        calls: own.calls + other.calls,
        total: own.total + other.total,
        min: Math.min(own.min, other.min),
        max: Math.max(own.max, other.max),
      };
    }
  }
}
