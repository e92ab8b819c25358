import type { Plan } from '#tables';

/** The plan, applied to what `prepare` makes of each value. */
export function planAfter(prepare: (value: string) => string, plan: Plan): Plan {
  return {
    measures: plan.measures.map((measure) => (value) => measure(prepare(value))),
    choose(maxima) {
      const conversion = plan.choose(maxima);
      return { ...conversion, convert: (value) => conversion.convert(prepare(value)) };
    },
  };
}
